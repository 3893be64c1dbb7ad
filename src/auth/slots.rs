//! The components of the Authorize dialog, under Swagger UI's names.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_browser::auth::{Held, Place};
use speclens_openapi::auth::Scheme;

use crate::plugin::Slot;

/// The button itself, inside `AuthorizeBtnContainer`.
pub const AUTHORIZE_BTN: Slot<()> = Slot::new("authorizeBtn");
pub const AUTHORIZATION_POPUP: Slot<()> = Slot::new("authorizationPopup");
/// One scheme's card. The slots after it are the forms inside.
pub const AUTH_ITEM: Slot<SchemeProps> = Slot::new("AuthItem");
pub const API_KEY_AUTH: Slot<SchemeProps> = Slot::new("apiKeyAuth");
pub const BASIC_AUTH: Slot<SchemeProps> = Slot::new("basicAuth");
/// Bearer and the other HTTP schemes.
pub const HTTP_AUTH: Slot<SchemeProps> = Slot::new("HttpAuth");
pub const OAUTH2: Slot<SchemeProps> = Slot::new("oauth2");

#[derive(Clone)]
pub struct SchemeProps {
    pub scheme: Arc<Scheme>,
    pub place: Place,
    pub held: Memo<Option<Held>>,
    pub draft: Draft,
    /// Saves the drafts of all schemes. Run it on a real gesture only.
    pub save: Callback<()>,
}

/// What has been typed for a scheme and not yet saved.
#[derive(Clone, Copy, Default)]
pub struct Draft {
    pub username: RwSignal<String>,
    /// The key, token or password.
    pub secret: RwSignal<String>,
    /// Why the last action on the scheme failed.
    pub error: RwSignal<Option<String>>,
}
