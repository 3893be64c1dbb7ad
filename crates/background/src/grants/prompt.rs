//! The window that asks for a grant. It is the extension's own, so no page can script, cover or frame it.

use std::{cell::RefCell, collections::HashMap};

use futures::{
    FutureExt,
    channel::oneshot,
    future::{LocalBoxFuture, Shared},
};
use serde_json::{Value, json};
use speclens_browser::{
    Error, api,
    grant::{Answer, Subject},
};

use crate::{lifetime::keep_awake, sender::Viewer};

/// Waits until the question is answered. Closing its window denies. Requests that need the same grant share a window.
pub async fn ask(viewer: &Viewer, subject: Subject) -> Result<Answer, Error> {
    let (same, count) = OPEN.with_borrow(|open| {
        let own = || open.values().filter(|prompt| prompt.asker.spec == viewer.spec);
        let is_same =
            |prompt: &&Prompt| prompt.asker.private == viewer.private && is_same_subject(&prompt.subject, &subject);
        (own().find(is_same).map(|prompt| prompt.closed.clone()), own().count())
    });
    if let Some(closed) = same {
        return closed.await;
    }
    if count >= MAX_PROMPTS_PER_SPEC {
        return Err(Error::new("Answer the open Speclens prompts first."));
    }
    let id = api::random_id();
    let (close, closing) = oneshot::channel();
    let closed = show(id.clone(), viewer.clone(), closing).boxed_local().shared();
    let prompt = Prompt { subject, asker: viewer.clone(), closed: closed.clone(), close };
    OPEN.with_borrow_mut(|open| open.insert(id, prompt));
    // The window outlives a request that is cancelled meanwhile, and its answer still counts.
    wasm_bindgen_futures::spawn_local(closed.clone().map(drop));
    closed.await
}

pub fn subject(id: &str) -> Result<Subject, Error> {
    read(id, |prompt| prompt.subject.clone())
}

pub fn asker(id: &str) -> Result<Viewer, Error> {
    read(id, |prompt| prompt.asker.clone())
}

pub fn close(id: &str, answer: Answer) {
    if let Some(prompt) = OPEN.with_borrow_mut(|open| open.remove(id)) {
        let _ = prompt.close.send(answer);
    }
}

const MAX_PROMPTS_PER_SPEC: usize = 3;
const WIDTH: i64 = 480;
const HEIGHT: i64 = 520;

struct Prompt {
    subject: Subject,
    asker: Viewer,
    closed: Shared<LocalBoxFuture<'static, Result<Answer, Error>>>,
    close: oneshot::Sender<Answer>,
}

thread_local! {
    static OPEN: RefCell<HashMap<String, Prompt>> = RefCell::default();
}

fn is_same_subject(one: &Subject, other: &Subject) -> bool {
    match (one, other) {
        (Subject::Access(one), Subject::Access(other)) => one.origin == other.origin && one.preset == other.preset,
        _ => one == other,
    }
}

fn read<T>(id: &str, get: impl FnOnce(&Prompt) -> T) -> Result<T, Error> {
    OPEN.with_borrow(|open| open.get(id).map(get)).ok_or_else(|| Error::new("This question is no longer open."))
}

async fn show(id: String, viewer: Viewer, closing: oneshot::Receiver<Answer>) -> Result<Answer, Error> {
    let _awake = keep_awake();
    let shown = async {
        let window = open_window(&id, &viewer).await?;
        let (own_window, own_id) = (window.clone(), id.clone());
        let _listening = api::listen("windows.onRemoved", &[], move |[removed, ..]| {
            if removed == own_window {
                close(&own_id, Answer::Deny);
            }
        })?;
        // It may have been closed before the listener was added.
        if api::call("windows.get", std::slice::from_ref(&window)).await.is_err() {
            return Ok(Answer::Deny);
        }
        let answer = closing.await.unwrap_or(Answer::Deny);
        let _ = api::call("windows.remove", &[window]).await;
        Ok(answer)
    };
    let result = shown.await;
    close(&id, Answer::Deny);
    result
}

/// Opens the prompt over the middle of the window that asked, and gives its ID.
async fn open_window(id: &str, viewer: &Viewer) -> Result<Value, Error> {
    let url = format!("{}?id={id}", api::extension_url("grant.html"));
    let plain = json!({ "url": url, "type": "popup", "width": WIDTH, "height": HEIGHT, "incognito": viewer.private });
    let parent = api::call("windows.getLastFocused", &[]).await.unwrap_or_default();
    let middle = |start: &str, size: &str, own: i64| Some(parent[start].as_i64()? + (parent[size].as_i64()? - own) / 2);
    let mut centred = plain.clone();
    centred["left"] = json!(middle("left", "width", WIDTH));
    centred["top"] = json!(middle("top", "height", HEIGHT));
    // Chromium refuses a position that is mostly off screen.
    let window = match api::call("windows.create", &[centred]).await {
        Ok(window) => window,
        Err(_) => api::call("windows.create", &[plain]).await?,
    };
    Ok(window["id"].clone())
}
