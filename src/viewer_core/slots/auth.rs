//! The components of the Authorize dialog, under Swagger UI's names, and what other plugins can ask of it.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_client::{
    Pending,
    auth::{CredentialKey, HeldCredential},
    wire::ResponseHead,
};
use speclens_openapi::{
    Operation,
    auth::{Scheme, Secret},
};

use crate::viewer_core::registry::{Hook, Slot};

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

/// Saves a secret for the scheme of this name, for the origin of the chosen server.
pub const PREAUTHORIZE: Hook<(String, Secret), Pending<Result<(), String>>> = Hook::new("auth.preauthorize");
/// Forgets what is held for the scheme of this name.
pub const LOG_OUT: Hook<String, Pending<Result<(), String>>> = Hook::new("auth.logOut");
/// Takes Swagger UI's `initOAuth` object.
pub const INIT_OAUTH: Hook<serde_json::Value, Result<(), String>> = Hook::new("auth.initOAuth");
/// The names of the schemes for which something is held. Reactive.
pub const AUTHORIZED: Hook<(), Vec<String>> = Hook::new("auth.authorized");
/// Opens or closes the dialog.
pub const SHOW_AUTH_DIALOG: Hook<bool, ()> = Hook::new("auth.showDialog");

/// What to offer under a live response: a way to authorize after a 401, or to use a token that it holds.
pub const RESPONSE_OFFERS: Hook<ReceivedResponse, AnyView> = Hook::new("auth.responseOffers");

#[derive(Clone)]
pub struct ReceivedResponse {
    pub operation: Operation,
    pub head: ResponseHead,
    /// The names of the browser's cookies that went with the request.
    pub cookies: Vec<String>,
    /// The body, if it is text.
    pub text: Option<Arc<String>>,
}

#[derive(Clone)]
pub struct SchemeProps {
    pub scheme: Arc<Scheme>,
    pub place: CredentialKey,
    pub held: Memo<Option<HeldCredential>>,
    pub draft: CredentialDraft,
    /// Saves the drafts of all schemes. Run it on a real gesture only.
    pub save: Callback<()>,
}

/// What has been typed for a scheme and not yet saved.
#[derive(Clone, Copy, Default)]
pub struct CredentialDraft {
    pub username: RwSignal<String>,
    /// The key, token or password.
    pub secret: RwSignal<String>,
    /// Why the last action on the scheme failed.
    pub error: RwSignal<Option<String>>,
}
