//! What is typed in the Authorize dialog. It outlives the spec, but holds secrets, so it stays out of the Session and
//! is forgotten when the dialog closes.

use std::collections::{HashMap, HashSet};

use leptos::prelude::*;
use speclens_client::auth::CredentialKey;
use speclens_openapi::auth::FlowKind;

use crate::viewer_core::{Viewer, slots::CredentialDraft};

#[derive(Clone, Copy, Default)]
pub struct Drafts {
    credentials: StoredValue<HashMap<CredentialKey, CredentialDraft>>,
    sign_ins: StoredValue<HashMap<CredentialKey, SignInDraft>>,
}

/// One OAuth scheme's form. All its flows share it.
#[derive(Clone, Copy, Default)]
pub struct SignInDraft {
    pub flow: StoredValue<Option<FlowKind>>,
    pub client_id: RwSignal<String>,
    pub client_secret: RwSignal<String>,
    /// Whether the secret goes in a header, once the user has said.
    pub secret_in_header: RwSignal<Option<bool>>,
    /// The redirect URI, once the user has changed it.
    pub redirect_uri: RwSignal<Option<String>>,
    /// Whether token requests carry an `Origin`, once the user has said.
    pub sends_origin: RwSignal<Option<bool>>,
    pub username: RwSignal<String>,
    pub password: RwSignal<String>,
    pub scopes: RwSignal<HashSet<String>>,
    pub other_scopes: RwSignal<String>,
}

impl Drafts {
    pub fn credential(self, viewer: Viewer, key: &CredentialKey) -> CredentialDraft {
        *self.credentials.write_value().entry(key.clone()).or_insert_with(|| viewer.lasting(CredentialDraft::default))
    }

    /// `client_id` and `scopes` are what a new form starts with.
    pub fn sign_in(
        self,
        viewer: Viewer,
        key: &CredentialKey,
        client_id: String,
        scopes: HashSet<String>,
    ) -> SignInDraft {
        let make = || {
            let draft = viewer.lasting(SignInDraft::default);
            draft.client_id.set(client_id);
            draft.scopes.set(scopes);
            draft
        };
        *self.sign_ins.write_value().entry(key.clone()).or_insert_with(make)
    }

    pub fn forget_sign_in(self, key: &CredentialKey) {
        if let Some(draft) = self.sign_ins.write_value().remove(key) {
            draft.forget_secrets();
        }
    }

    /// Empties the signals rather than dispose of them, because the dialog may still be drawn.
    pub fn forget(self) {
        for (_, draft) in self.credentials.write_value().drain() {
            draft.secret.set(String::new());
        }
        for (_, draft) in self.sign_ins.write_value().drain() {
            draft.forget_secrets();
        }
    }
}

impl SignInDraft {
    pub fn forget_secrets(self) {
        self.client_secret.set(String::new());
        self.password.set(String::new());
    }
}
