//! What the flows need from a host.

use futures::future::LocalBoxFuture;
use speclens_openapi::auth::Challenge;
use speclens_settings::Resolved;
use url::Url;

use super::{Credential, PendingSignIn};
use crate::{
    Pending,
    auth::{CredentialKey, Intercepted},
    host::LoginError,
    wire::{WireRequest, WireResponse},
};

/// The result of a job, on its way.
pub type Answer<'a, T> = LocalBoxFuture<'a, Result<T, LoginError>>;

/// One spec's credentials.
pub trait CredentialStore {
    /// Equal for stores that hold the same credentials, whose viewers then share each refresh.
    fn id(&self) -> String;

    /// Whether a credential can outlast the browser.
    fn can_remember(&self) -> bool;

    fn read(&self) -> Answer<'_, Vec<Credential>>;

    /// Reads, changes and writes as one step, then tells the spec's viewers. Nothing is written unless every
    /// credential passes [`Credential::check_size`].
    fn update<'a>(&'a self, change: &'a dyn Fn(&mut Vec<Credential>)) -> Answer<'a, ()>;
}

impl dyn CredentialStore {
    pub async fn get(&self, key: &CredentialKey) -> Result<Option<Credential>, LoginError> {
        Ok(self.read().await?.into_iter().find(|credential| credential.key == *key))
    }

    pub async fn put(&self, credential: Credential) -> Result<(), LoginError> {
        let replace = |credentials: &mut Vec<Credential>| {
            credentials.retain(|other| other.key != credential.key);
            credentials.push(credential.clone());
        };
        self.update(&replace).await
    }

    pub async fn remove(&self, key: &CredentialKey) -> Result<(), LoginError> {
        self.update(&|credentials| credentials.retain(|credential| credential.key != *key)).await
    }
}

/// One viewer's unfinished sign-in, kept so that it can be taken up after the host restarts. It holds secrets.
pub trait SignInStore {
    /// Equal for the stores of one viewer.
    fn id(&self) -> String;

    fn read(&self) -> Answer<'_, Option<PendingSignIn>>;

    /// Reads, changes and writes as one step. Gives the sign-in that was stored before.
    fn update<'a>(&'a self, change: &'a dyn Fn(&mut Option<PendingSignIn>)) -> Answer<'a, Option<PendingSignIn>>;
}

/// The way to the provider's endpoints.
pub trait TokenHttp {
    /// Sends a request and reads the whole response, whatever its status.
    fn fetch(&self, request: WireRequest) -> Answer<'_, WireResponse>;
}

/// A window in which the user logs in. Its ID stays valid when the host restarts.
pub trait LoginWindow {
    /// Opens an empty window, and gives its ID.
    fn open(&self) -> Answer<'_, i64>;

    /// Shows `login_page` if the window is still empty, and gives the redirect that answers `challenge`, or `None` if
    /// the user closes the window first.
    fn wait_for_redirect<'a>(
        &'a self,
        window: i64,
        login_page: &'a Url,
        challenge: &'a Challenge,
    ) -> Answer<'a, Option<Url>>;

    /// Does nothing if the window is closed already.
    fn close(&self, window: i64) -> Pending<()>;
}

/// What the user has set and allowed. None of it may come from the spec or its page.
pub trait Permissions {
    fn settings(&self) -> Answer<'_, Resolved>;

    /// Whether the spec may reach `url`. The user is asked if they have not said.
    fn may_reach<'a>(&'a self, url: &'a Url) -> Answer<'a, bool>;

    /// Asks the user whether the secret in the settings that `label` describes may go to `origin`.
    fn may_send_preset(&self, origin: String, label: String) -> Answer<'_, bool>;

    /// Asks the user whether the spec may receive what the provider sends to `uri`, which is on another origin.
    fn may_redirect_to(&self, uri: String) -> Answer<'_, bool>;

    /// Makes `uri` the site's `oauth2RedirectUrl`, where the host keeps settings for this spec.
    fn save_redirect_uri(&self, uri: String) -> Answer<'_, ()>;
}

/// Time and randomness.
pub trait Runtime {
    /// Seconds since 1970.
    fn now(&self) -> u64;

    fn sleep(&self, seconds: u64) -> Pending<()>;

    /// 128 unpredictable bits, in hexadecimal.
    fn random_id(&self) -> String;
}

/// The way to the viewer's [`crate::Interceptors`].
pub trait TokenInterceptor {
    /// What they make of a request or response. `None` if the viewer does not answer.
    fn intercept(&self, intercepted: Intercepted) -> Answer<'_, Option<Intercepted>>;
}
