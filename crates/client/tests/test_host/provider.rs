//! A provider behind a test host, and short ways to drive it.

use std::{collections::HashMap, rc::Rc};

use futures::{FutureExt, executor::LocalPool, future::RemoteHandle, task::LocalSpawnExt};
use serde_json::Value;
use speclens_client::{
    Pending,
    auth::{CredentialKey, HeldCredential, Outcome, Task},
    host::{Login, LoginError},
    testing::TestHost,
    wire::{ResponseHead, WireRequest, WireResponse},
};
use speclens_openapi::auth::{self, Client, Endpoints, FlowKind, Setup};

pub const SPEC: &str = "https://docs.example/spec";
pub const API: &str = "https://api.example";

pub type Ending = Result<Outcome, LoginError>;

pub struct World {
    pub host: Rc<TestHost>,
    pub login: Rc<dyn Login>,
    pool: LocalPool,
}

impl World {
    pub fn new() -> Self {
        let host = TestHost::new(SPEC.parse().unwrap());
        Self { login: host.host().login, host, pool: LocalPool::new() }
    }

    /// The provider answers each request with the next of these bodies.
    pub fn answer_with(&self, bodies: &[Value]) {
        let bodies = std::cell::RefCell::new(Vec::from(bodies));
        self.host.serve(move |request| json_response(request, &bodies.borrow_mut().remove(0)));
    }

    /// Starts a job without running it yet.
    pub fn spawn<T: 'static>(&self, job: Pending<T>) -> RemoteHandle<T> {
        self.pool.spawner().spawn_local_with_handle(job).unwrap()
    }

    /// Lets `seconds` pass, one at a time, with all jobs running.
    pub fn wait(&mut self, seconds: u64) {
        self.pool.run_until_stalled();
        for _ in 0..seconds {
            self.host.advance_clock(1);
            self.pool.run_until_stalled();
        }
    }

    /// Runs a job that must end with no time passing.
    pub fn complete<T: 'static>(&mut self, job: Pending<T>) -> T {
        let handle = self.spawn(job);
        self.wait(0);
        handle.now_or_never().expect("the job is still waiting")
    }

    pub fn run(&mut self, task: Task) -> Ending {
        self.complete(self.login.run(task, None))
    }

    pub fn held(&mut self) -> Option<HeldCredential> {
        self.complete(self.login.credentials(API)).unwrap().held.pop()
    }

    pub fn token(&mut self) -> Option<String> {
        Some(self.held()?.secret.text()?.to_owned())
    }

    pub fn last_form(&self) -> HashMap<String, String> {
        form(self.host.requests().last().unwrap())
    }
}

pub fn key() -> CredentialKey {
    CredentialKey { origin: API.to_owned(), scheme: "oauth".to_owned() }
}

pub fn sign_in(flow: FlowKind, client_secret: &str) -> Task {
    let url = |path: &str| format!("https://id.example/{path}").parse().unwrap();
    let setup = Setup {
        flow,
        endpoints: Endpoints { start: url("start"), token: url("token"), refresh: None, issuer: None },
        client: Client { id: "app".to_owned(), secret: client_secret.to_owned(), in_header: false },
        scopes: vec!["read".to_owned()],
        scope_separator: " ".to_owned(),
        parameters: Vec::new(),
        uses_pkce: true,
        token_name: None,
    };
    let login = auth::Login { username: "ada".to_owned(), password: "pass".to_owned() };
    Task::SignIn { place: key(), setup: Box::new(setup), login, remember: false }
}

pub fn form(request: &WireRequest) -> HashMap<String, String> {
    url::form_urlencoded::parse(request.body.as_deref().unwrap_or_default()).into_owned().collect()
}

pub fn json_response(request: &WireRequest, body: &Value) -> WireResponse {
    let status = if body["error"].is_null() { 200 } else { 400 };
    WireResponse { head: ResponseHead::new(request.url.clone(), status), body: body.to_string().into_bytes() }
}
