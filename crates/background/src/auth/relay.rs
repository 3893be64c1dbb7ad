//! Runs a task that may need the viewer's interceptors on its way.
//!
//! The background cannot call a viewer, so each call is the reply to one message, and its result is the next message.

use std::{cell::RefCell, collections::HashMap};

use futures::{
    StreamExt,
    channel::{
        mpsc::{UnboundedReceiver, UnboundedSender, unbounded},
        oneshot,
    },
};
use speclens_browser::{
    Error, api,
    auth::{Outcome, Passing, Step},
};

use crate::{lifetime::keep_awake, sender::Viewer};

/// How long a viewer, which may have been closed, has to give a request or response back.
const PATIENCE_MILLISECONDS: u64 = 20_000;

/// The task's way to the viewer.
pub struct Relay(UnboundedSender<Progress>);

/// Runs the task until it ends or first needs the viewer.
pub async fn start<F>(viewer: &Viewer, task: impl FnOnce(Relay) -> F) -> Step
where
    F: Future<Output = Result<Outcome, Error>> + 'static,
{
    let (sender, progress) = unbounded();
    let task = task(Relay(sender.clone()));
    wasm_bindgen_futures::spawn_local(async move {
        let _awake = keep_awake();
        let _ = sender.unbounded_send(Progress::Ended(task.await));
    });
    next_step(viewer, progress).await
}

pub async fn resume(viewer: &Viewer, id: &str, changed: Changed) -> Result<Step, Error> {
    let paused = PAUSED.with_borrow_mut(|paused| paused.remove(id));
    let paused = paused
        .filter(|paused| paused.viewer == *viewer)
        .ok_or_else(|| Error::new("The request was interrupted. Try again."))?;
    let _ = paused.answer.send(changed);
    Ok(next_step(viewer, paused.progress).await)
}

impl Relay {
    /// What the interceptors make of `passing`. `None` if the viewer does not answer.
    pub async fn pass(&self, passing: Passing) -> Result<Option<Passing>, Error> {
        let (answer, answered) = oneshot::channel();
        let _ = self.0.unbounded_send(Progress::Needs(Box::new(passing), answer));
        match api::within(PATIENCE_MILLISECONDS, answered).await {
            Some(Ok(changed)) => changed.map(|changed| Some(*changed)).map_err(Error),
            _ => Ok(None),
        }
    }
}

type Changed = Result<Box<Passing>, String>;

enum Progress {
    Needs(Box<Passing>, oneshot::Sender<Changed>),
    Ended(Result<Outcome, Error>),
}

struct Paused {
    viewer: Viewer,
    answer: oneshot::Sender<Changed>,
    progress: UnboundedReceiver<Progress>,
}

thread_local! {
    static PAUSED: RefCell<HashMap<String, Paused>> = RefCell::default();
}

async fn next_step(viewer: &Viewer, mut progress: UnboundedReceiver<Progress>) -> Step {
    match progress.next().await.unwrap_or(Progress::Ended(Ok(Outcome::Cancelled))) {
        Progress::Needs(passing, answer) => {
            let id = api::random_id();
            PAUSED.with_borrow_mut(|paused| {
                paused.retain(|_, other| !other.answer.is_canceled());
                paused.insert(id.clone(), Paused { viewer: viewer.clone(), answer, progress });
            });
            Step::Intercept { id, passing }
        }
        Progress::Ended(outcome) => Step::Ended(outcome.map_err(|error| error.0)),
    }
}
