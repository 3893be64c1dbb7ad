//! Credentials and signing in, as a viewer sees them.
//!
//! A viewer gets only what goes into its requests. Refresh tokens and client secrets stay with its host.

use serde::{Deserialize, Serialize};
use speclens_openapi::auth::{Claims, Login, Secret, Setup, TokenRequest};
use url::Url;

use crate::wire::ResponseHead;

/// The same in every browser and installation. The `.invalid` domain is reserved, so nobody can ever serve it.
pub const DEFAULT_REDIRECT_URI: &str = "https://speclens.invalid/oauth2-redirect";

/// What a credential is for, within one spec.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct CredentialKey {
    /// The API's.
    pub origin: String,
    pub scheme: String,
}

/// The credentials that a spec has for one API origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct HeldCredentials {
    pub held: Vec<HeldCredential>,
    /// The schemes that have a secret in the settings which needs [`crate::host::Login::use_preset`] here.
    pub offered: Vec<String>,
    /// False in a private window and for pasted text.
    pub can_remember: bool,
}

/// A credential as a viewer may see it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HeldCredential {
    pub scheme: String,
    pub secret: Secret,
    pub keeping: Keeping,
    /// In seconds since 1970.
    pub expires_at: Option<u64>,
    /// `None` where they are not known, as for a pasted token.
    pub scopes: Option<Vec<String>>,
    /// Of the ID token.
    pub identity: Option<Claims>,
    /// The OAuth client that got the token.
    pub client_id: Option<String>,
    pub can_refresh: bool,
}

/// Where a credential is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Keeping {
    Session,
    Remembered,
    /// In the settings.
    Preset,
}

/// A job that may need the provider's endpoints.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Task {
    /// An empty client secret is filled in from the last sign-in or the settings. `login` is for the password flow.
    SignIn { place: CredentialKey, setup: Box<Setup>, login: Login, remember: bool },
    /// `SignIn` for a flow with a login window, with the user's `redirect` in place of the one in the settings.
    SignInWithRedirect { place: CredentialKey, setup: Box<Setup>, redirect: Redirect, remember: bool },
    /// Follows [`Outcome::AwaitsUser`], and waits for the user. It can be run again after an interruption.
    Finish,
    /// Gets a new token if the held one is about to expire, or is still the `refused` one.
    Refresh { place: CredentialKey, refused: Option<Secret> },
}

/// Where the provider sends the user after the login.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Redirect {
    /// May be relative to the spec.
    pub uri: String,
    /// Whether a client without a secret sends the URI's origin as `Origin`, as a single-page app would.
    pub sends_origin: bool,
}

/// One half of a token exchange, with placeholders for its long-lived secrets.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Intercepted {
    Request(TokenRequest),
    Response(ResponseHead, String),
}

/// How a [`Task`] ended, unless it failed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outcome {
    Done,
    Cancelled,
    /// The user is to log in: with this code in the device flow, and otherwise in a window that `Finish` opens.
    AwaitsUser(Option<UserCode>),
}

/// What the user enters in the device flow, and where.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UserCode {
    pub code: String,
    pub url: Url,
}

/// Seconds since 1970.
pub fn now() -> u64 {
    (js_sys::Date::now() / 1000.0) as u64
}

/// The redirect URI for `oauth2RedirectUrl`, which may be relative to the spec.
pub fn redirect_uri(configured: Option<&str>, spec: &Url) -> Result<String, String> {
    let Some(configured) = configured.map(str::trim) else { return Ok(DEFAULT_REDIRECT_URI.to_owned()) };
    let url = speclens_openapi::markup::web_url(configured, Some(spec))
        .ok_or_else(|| format!("The redirect URL \"{configured}\" is not an http or https address."))?;
    // Providers compare it as text, so `https://example.com` must not gain a slash.
    Ok(if Url::parse(configured).is_ok() { configured.to_owned() } else { url.into() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn redirect_uris() {
        let check = |configured, expected: Option<&str>| {
            let found = redirect_uri(configured, &"https://docs.example/v1/spec".parse().unwrap());
            assert_eq!(found.ok().as_deref(), expected);
        };
        check(None, Some(DEFAULT_REDIRECT_URI));
        check(Some("https://example.com"), Some("https://example.com"));
        check(Some("/oauth2-redirect.html"), Some("https://docs.example/oauth2-redirect.html"));
        check(Some("app://done"), None);
    }
}
