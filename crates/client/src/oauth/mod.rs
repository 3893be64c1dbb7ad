//! Credentials, OAuth flows and refresh, for any host.
//!
//! This runs where the host keeps its secrets, which in the extension is not the viewer's page. A host supplies the
//! traits below, and its [`crate::host::Login`] calls an [`Authorizer`].

mod credential;
mod exchange;
mod presets;
mod redirect;
mod refresh;
mod services;
mod sign_in;

use std::rc::Rc;

use speclens_openapi::auth::{Login, Secret};
use url::Url;

pub use self::{
    credential::Credential,
    services::{Answer, CredentialStore, LoginWindow, Permissions, Runtime, SignInStore, TokenHttp, TokenInterceptor},
    sign_in::PendingSignIn,
};
use self::{presets::Presets, refresh::Refreshes, sign_in::Waits};
use crate::{
    auth::{CredentialKey, HeldCredentials, Outcome, Task},
    host::LoginError,
    web_origin,
};

/// Does the jobs of [`crate::host::Login`] for one viewer. It holds no state of its own, so a host may make one for
/// each job.
#[derive(Clone)]
pub struct Authorizer {
    pub spec_url: Url,
    pub credentials: Rc<dyn CredentialStore>,
    pub sign_in: Rc<dyn SignInStore>,
    pub http: Rc<dyn TokenHttp>,
    pub window: Rc<dyn LoginWindow>,
    pub permissions: Rc<dyn Permissions>,
    pub runtime: Rc<dyn Runtime>,
    pub interceptor: Option<Rc<dyn TokenInterceptor>>,
    /// The same for all of a host's viewers.
    pub in_flight: Rc<InFlight>,
}

/// The refreshes and sign-ins that are under way. Nothing is lost with it that a new one cannot take up.
#[derive(Default)]
pub struct InFlight {
    refreshes: Refreshes,
    waits: Waits,
}

impl Authorizer {
    /// What is held for an API origin, without refresh tokens and client secrets.
    pub async fn held_for(&self, origin: &str) -> Result<HeldCredentials, LoginError> {
        let stored = self.credentials.read().await?.into_iter().filter(|credential| credential.key.origin == origin);
        let mut held = HeldCredentials {
            held: stored.map(Credential::into_held).collect(),
            offered: Vec::new(),
            can_remember: self.credentials.can_remember(),
        };
        Presets::of(self).await?.add_to(&mut held, origin);
        Ok(held)
    }

    pub async fn save(&self, key: CredentialKey, secret: Secret, remember: bool) -> Result<(), LoginError> {
        check_origin(&key.origin)?;
        self.credentials.put(Credential::entered(key, secret, remember, self.runtime.now())).await
    }

    /// Saves the secret from the settings, unless the user refuses.
    pub async fn use_preset(&self, key: CredentialKey, remember: bool) -> Result<(), LoginError> {
        match Presets::of(self).await?.confirmed_secret(&key).await? {
            Some(secret) => self.save(key, secret, remember).await,
            None => Ok(()),
        }
    }

    pub async fn remember(&self, origin: &str, remember: bool) -> Result<(), LoginError> {
        let mark = |credentials: &mut Vec<Credential>| {
            for credential in credentials.iter_mut().filter(|credential| credential.key.origin == origin) {
                credential.remembered = remember;
            }
        };
        self.credentials.update(&mark).await
    }

    pub async fn log_out(&self, key: &CredentialKey) -> Result<(), LoginError> {
        self.credentials.remove(key).await
    }

    pub async fn run(&self, task: Task) -> Result<Outcome, LoginError> {
        match task {
            Task::SignIn { place: key, setup, login, remember } => {
                check_origin(&key.origin)?;
                sign_in::start(self, key, *setup, &login, None, remember).await
            }
            Task::SignInWithRedirect { place: key, setup, redirect, remember } => {
                check_origin(&key.origin)?;
                sign_in::start(self, key, *setup, &Login::default(), Some(redirect), remember).await
            }
            Task::Finish => sign_in::finish(self).await,
            Task::Refresh { place: key, refused } => {
                refresh::ensure_fresh(self, key, refused).await?;
                Ok(Outcome::Done)
            }
        }
    }

    /// Forgets the viewer's unfinished sign-in, if it has one, and closes its window.
    pub async fn cancel(&self) -> Result<(), LoginError> {
        sign_in::cancel(self).await
    }
}

fn check_origin(origin: &str) -> Result<(), LoginError> {
    match Url::parse(origin).ok().and_then(|url| web_origin(&url)) {
        Some(found) if found == origin => Ok(()),
        _ => Err(LoginError::NoServer),
    }
}
