//! Runs a task that may need the viewer's interceptors on its way.
//!
//! The background cannot call a viewer, so each call is the reply to one message, and its result is the next message.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use futures::{
    StreamExt,
    channel::{
        mpsc::{UnboundedReceiver, UnboundedSender, unbounded},
        oneshot,
    },
};
use speclens_browser::{
    Error, api,
    auth::{Intercepted, Outcome, Step, Task},
    message::Refusal,
};
use speclens_client::{
    host::LoginError,
    oauth::{Answer, Authorizer, TokenInterceptor},
};

use crate::{lifetime::keep_awake, sender::Viewer};

/// How long a viewer, which may have been closed, has to give a request or response back.
const TIMEOUT_MILLISECONDS: u64 = 20_000;

/// Runs the task until it ends or first needs the viewer.
pub async fn start(
    viewer: &Viewer,
    mut authorizer: Authorizer,
    task: Task,
    intercepted: bool,
) -> Result<Step, LoginError> {
    let (sender, progress) = unbounded();
    if intercepted {
        authorizer.interceptor = Some(Rc::new(Relay(sender.clone())));
    }
    wasm_bindgen_futures::spawn_local(async move {
        let _awake = keep_awake();
        let _ = sender.unbounded_send(Progress::Ended(authorizer.run(task).await));
    });
    next_step(viewer, progress).await
}

pub async fn resume(viewer: &Viewer, id: &str, changed: Changed) -> Result<Step, Refusal> {
    let paused = match PAUSED.with_borrow_mut(|paused| paused.remove(id)) {
        Some(paused) if paused.viewer == *viewer => paused,
        // Not a failure of the task: the background was restarted, and the viewer may run the task again.
        _ => return Err(Error::new("The request was interrupted. Try again.").into()),
    };
    let _ = paused.answer.send(changed);
    Ok(next_step(viewer, paused.progress).await?)
}

/// The task's way to the viewer.
struct Relay(UnboundedSender<Progress>);

impl TokenInterceptor for Relay {
    fn intercept(&self, intercepted: Intercepted) -> Answer<'_, Option<Intercepted>> {
        let (answer, answered) = oneshot::channel();
        let _ = self.0.unbounded_send(Progress::Needs(Box::new(intercepted), answer));
        Box::pin(async {
            match api::within(TIMEOUT_MILLISECONDS, answered).await {
                Some(Ok(changed)) => changed.map(|changed| Some(*changed)).map_err(LoginError::Interceptor),
                _ => Ok(None),
            }
        })
    }
}

type Changed = Result<Box<Intercepted>, String>;

enum Progress {
    Needs(Box<Intercepted>, oneshot::Sender<Changed>),
    Ended(Result<Outcome, LoginError>),
}

struct Paused {
    viewer: Viewer,
    answer: oneshot::Sender<Changed>,
    progress: UnboundedReceiver<Progress>,
}

thread_local! {
    static PAUSED: RefCell<HashMap<String, Paused>> = RefCell::default();
}

async fn next_step(viewer: &Viewer, mut progress: UnboundedReceiver<Progress>) -> Result<Step, LoginError> {
    match progress.next().await.unwrap_or(Progress::Ended(Ok(Outcome::Cancelled))) {
        Progress::Needs(intercepted, answer) => {
            let id = api::random_id();
            PAUSED.with_borrow_mut(|paused| {
                paused.retain(|_, other| !other.answer.is_canceled());
                paused.insert(id.clone(), Paused { viewer: viewer.clone(), answer, progress });
            });
            Ok(Step::Intercept { id, passing: intercepted })
        }
        Progress::Ended(outcome) => Ok(Step::Ended(Ok(outcome?))),
    }
}
