//! Messages about credentials and signing in.
//!
//! A viewer gets back only what goes into its requests. Refresh tokens and client secrets stay in the background.

use serde::{Deserialize, Serialize};
use speclens_openapi::auth::{Claims, Login, Secret, Setup, TokenRequest};
use url::Url;

use crate::{SpecId, wire::ResponseHead};

/// The same in every browser and installation. The `.invalid` domain is reserved, so nobody can ever serve it.
pub const DEFAULT_REDIRECT_URI: &str = "https://speclens.invalid/oauth2-redirect";

/// The last two are from the extension's own pages, and the rest from a viewer about its own spec.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum AuthMessage {
    /// Replies with the [`Holdings`] for an API origin.
    Read {
        origin: String,
    },
    Save {
        place: Place,
        secret: Secret,
        remember: bool,
    },
    /// Asks the user whether a secret from the settings may be used here, and if so saves it.
    UsePreset {
        place: Place,
        remember: bool,
    },
    /// Moves all that is held for an origin to the disk, or off it.
    Remember {
        origin: String,
        remember: bool,
    },
    LogOut(Place),
    /// Replies with a [`Step`]. With `intercepted`, each token request and response passes through the viewer.
    Run {
        task: Box<Task>,
        intercepted: bool,
    },
    /// Answers a [`Step::Intercept`], and replies with the next step.
    Resume {
        id: String,
        changed: Result<Box<Passing>, String>,
    },
    /// Ends this tab's unfinished sign-in.
    Cancel,
    /// Replies with a `Vec<StoredCredential>`.
    List,
    Remove(StoredCredential),
}

/// What a credential is for, within one spec.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// The API's.
    pub origin: String,
    pub scheme: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Holdings {
    pub held: Vec<Held>,
    /// The schemes that have a secret in the settings which needs [`AuthMessage::UsePreset`] here.
    pub offered: Vec<String>,
    /// False in a private window and for pasted text.
    pub can_remember: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Held {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Keeping {
    Session,
    Remembered,
    /// In the settings.
    Preset,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Task {
    /// An empty client secret is filled in from the last sign-in or the settings. `login` is for the password flow.
    SignIn { place: Place, setup: Box<Setup>, login: Login, remember: bool },
    /// Follows [`Outcome::AwaitsUser`], and waits for the user. It can be sent again if the background is stopped.
    Finish,
    /// Gets a new token if the held one is about to expire, or is still the `refused` one.
    Refresh { place: Place, refused: Option<Secret> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Step {
    Intercept { id: String, passing: Box<Passing> },
    Ended(Result<Outcome, String>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Passing {
    Request(TokenRequest),
    Response(ResponseHead, String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outcome {
    Done,
    Cancelled,
    /// The user is to log in: with this code in the device flow, and otherwise in a window that `Finish` opens.
    AwaitsUser(Option<UserCode>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UserCode {
    pub code: String,
    pub url: Url,
}

/// A credential without its value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredCredential {
    pub spec: SpecId,
    pub origin: String,
    pub scheme: String,
    /// Kept on disk, rather than until the browser closes.
    pub remembered: bool,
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
