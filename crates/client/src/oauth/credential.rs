use serde::{Deserialize, Serialize};
use speclens_openapi::auth::{Claims, Secret, Setup, Tokens, claims};

use crate::{
    auth::{CredentialKey, HeldCredential, Keeping},
    host::StorageError,
};

/// The most JSON that one credential may take, so that no provider can fill the storage.
const MAX_CREDENTIAL_BYTES: usize = 128 * 1024;

/// A credential as it is stored, with the secrets that a viewer never sees.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Credential {
    #[serde(rename = "place")]
    pub key: CredentialKey,
    pub secret: Secret,
    pub obtained_at: u64,
    pub expires_at: Option<u64>,
    pub scopes: Option<Vec<String>>,
    pub identity: Option<Claims>,
    /// How the token was obtained. It is kept with the token, so that a changed spec cannot redirect the refresh.
    pub setup: Option<Setup>,
    pub refresh_token: Option<String>,
    /// The `Origin` of the sign-in's token request, which each refresh repeats.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub token_origin: Option<String>,
    /// Follows from where the store holds the credential.
    #[serde(skip)]
    pub remembered: bool,
}

impl Credential {
    pub fn check_size(&self) -> Result<(), StorageError> {
        if serde_json::to_string(self)?.len() > MAX_CREDENTIAL_BYTES {
            return Err(StorageError::TooLarge { limit: MAX_CREDENTIAL_BYTES });
        }
        Ok(())
    }

    /// One that the user typed or pasted.
    pub(super) fn entered(key: CredentialKey, secret: Secret, remembered: bool, now: u64) -> Self {
        Self {
            key,
            expires_at: secret.text().and_then(claims).and_then(|claims| claims.expires_at()),
            secret,
            obtained_at: now,
            scopes: None,
            identity: None,
            setup: None,
            refresh_token: None,
            token_origin: None,
            remembered,
        }
    }

    /// One that a provider issued.
    pub(super) fn issued(key: CredentialKey, setup: Setup, tokens: Tokens, remembered: bool, now: u64) -> Self {
        let mut credential = Self::entered(key, tokens.secret.clone(), remembered, now);
        credential.scopes = Some(setup.scopes.clone());
        credential.setup = Some(setup);
        credential.renew(tokens, now);
        credential
    }

    /// What a provider leaves out of its reply stays as it was.
    pub(super) fn renew(&mut self, tokens: Tokens, now: u64) {
        self.secret = tokens.secret;
        self.obtained_at = now;
        self.expires_at = tokens.expires_at;
        self.scopes = tokens.scopes.or(self.scopes.take());
        self.identity = tokens.identity.or(self.identity.take());
        self.refresh_token = tokens.refresh_token.or(self.refresh_token.take());
    }

    pub(super) fn into_held(self) -> HeldCredential {
        HeldCredential {
            client_id: self.setup.as_ref().map(|setup| setup.client.id.clone()),
            can_refresh: self.setup.is_some_and(|setup| setup.refresh_request(self.refresh_token.as_deref()).is_some()),
            scheme: self.key.scheme,
            secret: self.secret,
            keeping: if self.remembered { Keeping::Remembered } else { Keeping::Session },
            expires_at: self.expires_at,
            scopes: self.scopes,
            identity: self.identity,
        }
    }
}
