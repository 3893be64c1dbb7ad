//! The jobs of a host that the background does, as a viewer calls them.

use std::rc::Rc;

use futures::{FutureExt, future::ready};
use serde_json::Value;
use speclens_client::{
    Interceptors, Pending,
    host::{Grants, Login, LoginError, SessionEntry, Storage, StorageError, Tabs},
    js,
};
use speclens_openapi::auth::Secret;
use url::Url;

use crate::{
    Error, Notice, Subscription, ToBackground,
    auth::{CredentialKey, HeldCredentials, Outcome, Step, Task},
    calls::{self, Call},
    message::{Refusal, Reply},
    wire::Purpose,
};

/// Sends a message to the background.
pub type Ask = Rc<dyn Fn(ToBackground) -> Pending<Reply>>;

/// Listens to the background's notices for one spec.
pub type WatchNotices = Rc<dyn Fn(Box<dyn Fn(Notice)>) -> Subscription>;

/// Implements [`Storage`], [`Login`], [`Grants`] and [`Tabs`] through messages.
#[derive(Clone)]
pub struct BackgroundClient {
    ask: Ask,
    watch_notices: WatchNotices,
}

impl BackgroundClient {
    pub fn new(ask: Ask, watch_notices: WatchNotices) -> Rc<Self> {
        Rc::new(Self { ask, watch_notices })
    }

    /// Opens the options page at this spec's site.
    pub fn open_settings(&self) -> Pending<Result<(), Error>> {
        self.call(calls::OpenSettings {})
    }

    /// Reports that the spec is on screen.
    pub fn opened(&self, title: &str) -> Pending<Result<(), Error>> {
        self.call(calls::Opened { title: title.to_owned() })
    }

    /// Sends the message at once, so that messages leave in the order of the calls, and even while the page unloads.
    fn call<C: Call, E: From<Refusal> + 'static>(&self, call: C) -> Pending<Result<C::Reply, E>> {
        let mut answer = exchange(self.ask.clone(), call.into()).boxed_local();
        if let Some(early) = (&mut answer).now_or_never() {
            answer = ready(early).boxed_local();
        }
        Box::pin(async move {
            let reply = serde_json::from_value(answer.await?);
            Ok(reply.map_err(|error| Refusal::Other(error.into()))?)
        })
    }

    fn watch_for(&self, wanted: Notice, listener: Box<dyn Fn()>) -> Subscription {
        (self.watch_notices)(Box::new(move |notice| {
            if notice == wanted {
                listener();
            }
        }))
    }

    /// Runs a task to its end, and the interceptors whenever it pauses for them.
    async fn run_once(&self, task: &Task, interceptors: Option<&dyn Interceptors>) -> Result<Outcome, Refusal> {
        let start = calls::RunTask { task: Box::new(task.clone()), intercepted: interceptors.is_some() };
        let mut next = self.call::<_, Refusal>(start);
        loop {
            match next.await? {
                Step::Ended(Ok(outcome)) => return Ok(outcome),
                Step::Ended(Err(sentence)) => return Err(LoginError::Host(Error(sentence)).into()),
                Step::Intercept { id, passing } => {
                    let changed = match interceptors {
                        Some(interceptors) => passing.pass_through(interceptors).await.map(Box::new),
                        None => Ok(passing),
                    };
                    next = self.call(calls::ResumeTask { id, changed });
                }
            }
        }
    }
}

impl Storage for BackgroundClient {
    fn read_record(&self, name: &str) -> Pending<Result<Value, StorageError>> {
        self.call(calls::ReadRecord { name: name.to_owned() })
    }

    fn write_record(&self, name: &str, value: Value) -> Pending<Result<(), StorageError>> {
        self.call(calls::WriteRecord { name: name.to_owned(), value })
    }

    fn load_session(&self) -> Pending<Result<Vec<SessionEntry>, StorageError>> {
        self.call(calls::LoadSession {}).map(|entries| entries.map(Option::unwrap_or_default)).boxed_local()
    }

    fn save_session(&self, entries: Vec<SessionEntry>) -> Pending<Result<(), StorageError>> {
        self.call(calls::SaveSession { entries })
    }
}

impl Login for BackgroundClient {
    fn credentials(&self, origin: &str) -> Pending<Result<HeldCredentials, LoginError>> {
        self.call(calls::ReadCredentials { origin: origin.to_owned() })
    }

    fn browser_cookies(&self, url: &Url) -> Pending<Result<Vec<String>, LoginError>> {
        self.call(calls::ReadCookieNames { url: url.clone() })
    }

    fn save(&self, key: CredentialKey, secret: Secret, remember: bool) -> Pending<Result<(), LoginError>> {
        self.call(calls::SaveCredential { key, secret, remember })
    }

    fn use_preset(&self, key: CredentialKey, remember: bool) -> Pending<Result<(), LoginError>> {
        self.call(calls::UsePreset { key, remember })
    }

    fn remember(&self, origin: &str, remember: bool) -> Pending<Result<(), LoginError>> {
        self.call(calls::Remember { origin: origin.to_owned(), remember })
    }

    fn log_out(&self, key: CredentialKey) -> Pending<Result<(), LoginError>> {
        self.call(calls::LogOut { key })
    }

    fn run(&self, task: Task, interceptors: Option<Rc<dyn Interceptors>>) -> Pending<Result<Outcome, LoginError>> {
        let client = self.clone();
        Box::pin(async move {
            let mut restarts = if matches!(task, Task::Finish) { MAX_RESTARTS } else { 0 };
            loop {
                match client.run_once(&task, interceptors.as_deref()).await {
                    Err(Refusal::Other(_)) if restarts > 0 => restarts -= 1,
                    outcome => return Ok(outcome?),
                }
                js::sleep(RESTART_PAUSE_MILLISECONDS).await;
            }
        })
    }

    fn cancel(&self) -> Pending<Result<(), LoginError>> {
        self.call(calls::CancelSignIn {})
    }

    fn watch(&self, listener: Box<dyn Fn()>) -> Subscription {
        self.watch_for(Notice::CredentialsChanged, listener)
    }
}

impl Grants for BackgroundClient {
    fn request(&self, origin: &str, purpose: Purpose) -> Pending<Result<bool, Error>> {
        self.call(calls::RequestGrant { origin: origin.to_owned(), purpose })
    }

    fn request_csrf(&self) -> Pending<Result<(), Error>> {
        self.call(calls::RequestCsrf {})
    }

    fn watch(&self, listener: Box<dyn Fn()>) -> Subscription {
        self.watch_for(Notice::GrantsChanged, listener)
    }
}

impl Tabs for BackgroundClient {
    fn open_spec(&self, url: Url) -> Pending<Result<(), Error>> {
        self.call(calls::OpenSpec { url })
    }
}

/// The browser may stop the background while the user logs in. Asking again starts a new one, which takes over.
const MAX_RESTARTS: usize = 20;
const RESTART_PAUSE_MILLISECONDS: u64 = 250;

async fn exchange(ask: Ask, message: ToBackground) -> Result<Value, Refusal> {
    let answer = ask(ToBackground::Typed(Box::new(message.clone()))).await?;
    match serde_json::from_value(answer) {
        Ok(result) => result,
        // A stand-in for the background may know only the plain messages.
        Err(_) => Ok(ask(message).await?),
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use futures::executor::block_on;
    use serde_json::json;

    use super::*;
    use crate::message::{ViewerMessage, reply};

    fn client(answer: impl Fn(ToBackground) -> Reply + 'static) -> Rc<BackgroundClient> {
        let answer = Rc::new(answer);
        // Like the real one, this sends nothing until it is polled.
        let ask = move |message| {
            let answer = answer.clone();
            async move { answer(message) }.boxed_local()
        };
        BackgroundClient::new(Rc::new(ask), Rc::new(|_| Subscription::default()))
    }

    #[test]
    fn a_failure_keeps_its_cause() {
        let refusing = |refusal: Refusal| client(move |_| reply(Err::<Value, _>(&refusal)));
        let newer = refusing(StorageError::NewerFormat.into());
        assert_eq!(block_on(newer.read_record("history")), Err(StorageError::NewerFormat));
        let expired = refusing(LoginError::DeviceCodeExpired.into());
        assert_eq!(block_on(expired.run(Task::Finish, None)), Err(LoginError::DeviceCodeExpired));
        let stopped = client(|_| Err(Error::new("Gone.")));
        assert_eq!(block_on(stopped.load_session()), Err(StorageError::Unavailable("Gone.".to_owned())));
    }

    #[test]
    fn a_stand_in_needs_only_the_plain_messages() {
        let client = client(|message| match message {
            ToBackground::Viewer(ViewerMessage::ReadRecord { name }) => Ok(json!(name)),
            _ => Ok(Value::Null),
        });
        assert_eq!(block_on(client.read_record("history")), Ok(json!("history")));
        assert_eq!(block_on(client.load_session()), Ok(Vec::new()));
    }

    #[test]
    fn a_save_is_sent_even_if_nobody_waits_for_it() {
        let sent = Rc::new(RefCell::new(Vec::new()));
        let log = sent.clone();
        let client = client(move |message| {
            log.borrow_mut().push(json!(message));
            reply(Ok::<_, Refusal>(()))
        });
        drop(client.save_session(Vec::new()));
        assert_eq!(*sent.borrow(), [json!({ "Typed": { "Session": { "Save": { "entries": [] } } } })]);
    }
}
