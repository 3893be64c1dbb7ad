//! Messages about credentials and signing in.
//!
//! A viewer gets back only what goes into its requests. Refresh tokens and client secrets stay in the background.

use serde::{Deserialize, Serialize};
pub use speclens_client::auth::{
    CredentialKey, DEFAULT_REDIRECT_URI, HeldCredential, HeldCredentials, Intercepted, Keeping, Outcome, Task,
    UserCode, now, redirect_uri,
};
// The names under which these were first released.
pub use speclens_client::auth::{
    CredentialKey as Place, HeldCredential as Held, HeldCredentials as Holdings, Intercepted as Passing,
};
use speclens_openapi::auth::Secret;
use url::Url;

use crate::SpecId;

/// The last two are from the extension's own pages, and the rest from a viewer about its own spec.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum AuthMessage {
    /// Asks what is held for an API origin.
    Read {
        origin: String,
    },
    /// Asks which of the browser's cookies a request would carry.
    CookieNames {
        url: Url,
    },
    Save {
        place: CredentialKey,
        secret: Secret,
        remember: bool,
    },
    /// Asks the user whether a secret from the settings may be used here, and if so saves it.
    UsePreset {
        place: CredentialKey,
        remember: bool,
    },
    /// Moves all that is held for an origin to the disk, or off it.
    Remember {
        origin: String,
        remember: bool,
    },
    LogOut(CredentialKey),
    /// With `intercepted`, each token request and response passes through the viewer.
    Run {
        task: Box<Task>,
        intercepted: bool,
    },
    /// Answers a [`Step::Intercept`].
    Resume {
        id: String,
        changed: Result<Box<Intercepted>, String>,
    },
    /// Ends this tab's unfinished sign-in.
    Cancel,
    List,
    Remove(StoredCredential),
}

/// How far a task has got.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Step {
    Intercept { id: String, passing: Box<Intercepted> },
    Ended(Result<Outcome, String>),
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
