use std::rc::Rc;

use serde::{Deserialize, Serialize};
use speclens_openapi::auth::{OAuthError, Secret};
use url::Url;

use super::StorageError;
use crate::{
    Error, Interceptors, Pending, Subscription,
    auth::{CredentialKey, HeldCredentials, Outcome, Task},
    wire::Failure,
};

/// This spec's credentials, and signing in. With `remember`, a credential outlasts the browser where it can.
pub trait Login {
    /// What is held for an API origin.
    fn credentials(&self, origin: &str) -> Pending<Result<HeldCredentials, LoginError>>;

    /// The names of the browser's cookies that a request to `url` would carry.
    fn browser_cookies(&self, url: &Url) -> Pending<Result<Vec<String>, LoginError>>;

    /// Saves a secret that the user entered.
    fn save(&self, key: CredentialKey, secret: Secret, remember: bool) -> Pending<Result<(), LoginError>>;

    /// Asks the user whether the secret in the settings may be used for `key`, and if so saves it.
    fn use_preset(&self, key: CredentialKey, remember: bool) -> Pending<Result<(), LoginError>>;

    /// Moves all that is held for an origin to the disk, or off it.
    fn remember(&self, origin: &str, remember: bool) -> Pending<Result<(), LoginError>>;

    /// Removes a credential.
    fn log_out(&self, key: CredentialKey) -> Pending<Result<(), LoginError>>;

    /// Signs in, finishes a sign-in, or refreshes. Each token request and response passes through `interceptors`.
    fn run(&self, task: Task, interceptors: Option<Rc<dyn Interceptors>>) -> Pending<Result<Outcome, LoginError>>;

    /// Ends this viewer's unfinished sign-in.
    fn cancel(&self) -> Pending<Result<(), LoginError>>;

    /// Reports that the spec's credentials have changed, here or in another viewer.
    fn watch(&self, listener: Box<dyn Fn()>) -> Subscription;
}

/// Why a credential could not be read, saved or obtained.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum LoginError {
    #[error("Choose a server with an http or https address first.")]
    NoServer,
    #[error("{0} is not an http or https address.")]
    InvalidEndpoint(String),
    /// Holds a whole sentence.
    #[error("{0}")]
    InvalidRedirectUri(String),
    /// The request failed, or had no grant.
    #[error(transparent)]
    Network(#[from] Failure),
    /// The provider refused, or its reply was refused. `code` is its `error`, such as `invalid_grant`, or empty.
    #[error("{message}")]
    Provider { code: String, message: String },
    #[error("The provider did not answer in {seconds} seconds.")]
    ProviderTimedOut { seconds: u64 },
    #[error("The login took too long. Try again.")]
    LoginTimedOut,
    /// A provider shows its own error page for a redirect URI that it does not know, and never redirects.
    #[error(
        "The window closed before the sign-in ended. If it showed an error, the provider may have refused the \
         redirect URI {redirect_uri}. Enter one that is registered for this client."
    )]
    WindowClosed { redirect_uri: String },
    #[error("The redirect URI {0} was not allowed.")]
    RedirectUriRefused(String),
    #[error("The code expired before it was entered. Try again.")]
    DeviceCodeExpired,
    /// There is no sign-in to finish.
    #[error("The sign-in was interrupted. Try again.")]
    Interrupted,
    #[error("The settings no longer have this secret.")]
    PresetRemoved,
    #[error("The client secret in your settings was not allowed to go to {origin}.")]
    ClientSecretRefused { origin: String },
    /// A plugin failed, or did what it may not. Holds a whole sentence.
    #[error("{0}")]
    Interceptor(String),
    #[error("The page did not run its plugins' request interceptors in time.")]
    InterceptorTimedOut,
    #[error(transparent)]
    Storage(#[from] StorageError),
    /// The host itself failed.
    #[error(transparent)]
    Host(#[from] Error),
}

impl From<OAuthError> for LoginError {
    fn from(OAuthError { code, message }: OAuthError) -> Self {
        Self::Provider { code, message }
    }
}
