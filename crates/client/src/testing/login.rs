use std::{cell::RefCell, rc::Rc};

use futures::{FutureExt, future::ready};
use speclens_openapi::auth::Secret;
use speclens_settings::Resolved;
use url::Url;

use super::{clock::TestClock, network::TestNetwork, page::TestPage};
use crate::{
    Interceptors, Pending, Subscription, Watchers,
    auth::{CredentialKey, HeldCredentials, Intercepted, Outcome, Task},
    host::{Login, LoginError, Page},
    oauth::{
        Answer, Authorizer, Credential, CredentialStore, PendingSignIn, Permissions, SignInStore, TokenInterceptor,
    },
};

/// The real flows, over stores in memory.
pub struct TestLogin {
    authorizer: Authorizer,
    credentials: Rc<MemoryCredentials>,
}

impl TestLogin {
    pub fn new(page: Rc<TestPage>, network: Rc<TestNetwork>, clock: Rc<TestClock>) -> Self {
        let credentials = Rc::new(MemoryCredentials::default());
        let authorizer = Authorizer {
            spec_url: page.spec_url(),
            credentials: credentials.clone(),
            sign_in: Rc::new(MemorySignIn::default()),
            http: network.clone(),
            window: network,
            permissions: page,
            runtime: clock,
            interceptor: None,
            in_flight: Rc::default(),
        };
        Self { authorizer, credentials }
    }
}

impl Login for TestLogin {
    fn credentials(&self, origin: &str) -> Pending<Result<HeldCredentials, LoginError>> {
        let (authorizer, origin) = (self.authorizer.clone(), origin.to_owned());
        Box::pin(async move { authorizer.held_for(&origin).await })
    }

    /// A test host's requests carry none.
    fn browser_cookies(&self, _url: &Url) -> Pending<Result<Vec<String>, LoginError>> {
        ready(Ok(Vec::new())).boxed_local()
    }

    fn save(&self, key: CredentialKey, secret: Secret, remember: bool) -> Pending<Result<(), LoginError>> {
        let authorizer = self.authorizer.clone();
        Box::pin(async move { authorizer.save(key, secret, remember).await })
    }

    fn use_preset(&self, key: CredentialKey, remember: bool) -> Pending<Result<(), LoginError>> {
        let authorizer = self.authorizer.clone();
        Box::pin(async move { authorizer.use_preset(key, remember).await })
    }

    fn remember(&self, origin: &str, remember: bool) -> Pending<Result<(), LoginError>> {
        let (authorizer, origin) = (self.authorizer.clone(), origin.to_owned());
        Box::pin(async move { authorizer.remember(&origin, remember).await })
    }

    fn log_out(&self, key: CredentialKey) -> Pending<Result<(), LoginError>> {
        let authorizer = self.authorizer.clone();
        Box::pin(async move { authorizer.log_out(&key).await })
    }

    fn run(&self, task: Task, interceptors: Option<Rc<dyn Interceptors>>) -> Pending<Result<Outcome, LoginError>> {
        let mut authorizer = self.authorizer.clone();
        if let Some(interceptors) = interceptors {
            authorizer.interceptor = Some(Rc::new(DirectInterceptor(interceptors)));
        }
        Box::pin(async move { authorizer.run(task).await })
    }

    fn cancel(&self) -> Pending<Result<(), LoginError>> {
        let authorizer = self.authorizer.clone();
        Box::pin(async move { authorizer.cancel().await })
    }

    fn watch(&self, listener: Box<dyn Fn()>) -> Subscription {
        self.credentials.watchers.add(Box::new(move |()| listener()))
    }
}

#[derive(Default)]
struct MemoryCredentials {
    credentials: RefCell<Vec<Credential>>,
    watchers: Watchers<()>,
}

impl CredentialStore for MemoryCredentials {
    /// A test host has one store.
    fn id(&self) -> String {
        String::new()
    }

    fn can_remember(&self) -> bool {
        true
    }

    fn read(&self) -> Answer<'_, Vec<Credential>> {
        ready(Ok(self.credentials.borrow().clone())).boxed_local()
    }

    fn update<'a>(&'a self, change: &'a dyn Fn(&mut Vec<Credential>)) -> Answer<'a, ()> {
        Box::pin(async move {
            let mut credentials = self.credentials.borrow().clone();
            change(&mut credentials);
            credentials.iter().try_for_each(Credential::check_size)?;
            self.credentials.replace(credentials);
            self.watchers.call(&());
            Ok(())
        })
    }
}

#[derive(Default)]
struct MemorySignIn(RefCell<Option<PendingSignIn>>);

impl SignInStore for MemorySignIn {
    /// A test host has one viewer at a time.
    fn id(&self) -> String {
        String::new()
    }

    fn read(&self) -> Answer<'_, Option<PendingSignIn>> {
        ready(Ok(self.0.borrow().clone())).boxed_local()
    }

    fn update<'a>(&'a self, change: &'a dyn Fn(&mut Option<PendingSignIn>)) -> Answer<'a, Option<PendingSignIn>> {
        let before = self.0.borrow().clone();
        change(&mut self.0.borrow_mut());
        ready(Ok(before)).boxed_local()
    }
}

impl Permissions for TestPage {
    fn settings(&self) -> Answer<'_, Resolved> {
        ready(Ok(TestPage::settings(self))).boxed_local()
    }

    fn may_reach<'a>(&'a self, _url: &'a Url) -> Answer<'a, bool> {
        ready(Ok(true)).boxed_local()
    }

    fn may_send_preset(&self, _origin: String, _label: String) -> Answer<'_, bool> {
        ready(Ok(true)).boxed_local()
    }

    fn may_redirect_to(&self, _uri: String) -> Answer<'_, bool> {
        ready(Ok(true)).boxed_local()
    }

    /// Only a test changes a test host's settings.
    fn save_redirect_uri(&self, _uri: String) -> Answer<'_, ()> {
        ready(Ok(())).boxed_local()
    }
}

struct DirectInterceptor(Rc<dyn Interceptors>);

impl TokenInterceptor for DirectInterceptor {
    fn intercept(&self, intercepted: Intercepted) -> Answer<'_, Option<Intercepted>> {
        Box::pin(async { intercepted.pass_through(&*self.0).await.map(Some).map_err(LoginError::Interceptor) })
    }
}
