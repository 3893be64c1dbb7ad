//! What `fetch` hides and `webRequest` shows: a redirect's target, `Set-Cookie`, and the cause of a failure.
//!
//! Each request carries a tag in its URL's fragment, which the browser's APIs see and the server does not. The
//! listeners exist only while a request does, so that other traffic never wakes the background.

use std::{
    cell::RefCell,
    collections::HashMap,
    rc::{Rc, Weak},
};

use futures::{
    StreamExt,
    channel::mpsc::{UnboundedReceiver, UnboundedSender, unbounded},
};
use serde_json::{Value, json};
use speclens_browser::{Error, Subscription, api};

/// Every tag starts with this.
pub const TAG_PREFIX: &str = "speclens-";

/// Watches one request.
pub struct Observer {
    pub tag: String,
    events: UnboundedReceiver<Value>,
    _listeners: Rc<[Subscription; 3]>,
}

pub struct ObservedHead {
    pub status: u16,
    pub status_text: String,
    /// Names are in lower case.
    pub headers: Vec<(String, String)>,
}

impl Observer {
    pub async fn start() -> Result<Self, Error> {
        let listeners = LISTENERS.with_borrow(Weak::upgrade).map_or_else(listen, Ok)?;
        let tag = format!("{TAG_PREFIX}{}", api::random_id());
        let (sender, events) = unbounded();
        WATCHED.with_borrow_mut(|watched| watched.insert(tag.clone(), sender));
        let observer = Self { tag, events, _listeners: listeners };
        // Listeners are added in another process. Once it has answered a later call, they are in place.
        api::call("runtime.getPlatformInfo", &[]).await?;
        Ok(observer)
    }

    pub async fn head(&mut self) -> Option<ObservedHead> {
        let details = self.next_with("statusCode").await?;
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let mut headers = Vec::new();
        for header in details["responseHeaders"].as_array().into_iter().flatten() {
            // Firefox joins repeated headers with line breaks.
            let name = text(&header["name"]).to_ascii_lowercase();
            headers.extend(text(&header["value"]).split('\n').map(|value| (name.clone(), value.to_owned())));
        }
        let mut status = details["statusCode"].as_u64()?.try_into().ok()?;
        // The browser redirects by itself, with no response, for HSTS.
        if let Some(target) = details["redirectUrl"].as_str() {
            headers.insert(0, ("location".to_owned(), target.to_owned()));
            status = if (300..400).contains(&status) { status } else { 307 };
        }
        let status_text = text(&details["statusLine"]).splitn(3, ' ').nth(2).unwrap_or_default().to_owned();
        Some(ObservedHead { status, status_text, headers })
    }

    pub async fn error_code(&mut self) -> Option<String> {
        self.next_with("error").await?["error"].as_str().map(str::to_owned)
    }

    /// Events can trail the `fetch` that they are about.
    async fn next_with(&mut self, field: &str) -> Option<Value> {
        let mut matching = self.events.by_ref().filter(|details| std::future::ready(!details[field].is_null()));
        api::within(MAX_LAG_MILLISECONDS, matching.next()).await?
    }
}

impl Drop for Observer {
    fn drop(&mut self) {
        WATCHED.with_borrow_mut(|watched| watched.remove(&self.tag));
    }
}

const MAX_LAG_MILLISECONDS: u64 = 2000;

thread_local! {
    static LISTENERS: RefCell<Weak<[Subscription; 3]>> = RefCell::default();
    static WATCHED: RefCell<HashMap<String, UnboundedSender<Value>>> = RefCell::default();
}

fn listen() -> Result<Rc<[Subscription; 3]>, Error> {
    let filter = json!({ "urls": ["*://*/*"], "types": ["xmlhttprequest"], "tabId": -1 });
    // Chromium leaves out `Set-Cookie` without `extraHeaders`, which Firefox does not know.
    let headers =
        if api::is_firefox() { json!(["responseHeaders"]) } else { json!(["responseHeaders", "extraHeaders"]) };
    let listeners = Rc::new([
        api::listen("webRequest.onHeadersReceived", &[filter.clone(), headers], deliver)?,
        api::listen("webRequest.onBeforeRedirect", std::slice::from_ref(&filter), deliver)?,
        api::listen("webRequest.onErrorOccurred", &[filter], deliver)?,
    ]);
    LISTENERS.set(Rc::downgrade(&listeners));
    Ok(listeners)
}

fn deliver([details, ..]: [Value; 3]) {
    let tag = details["url"].as_str().and_then(|url| url.rsplit_once('#')).map(|(_, tag)| tag);
    if let Some(watcher) = WATCHED.with_borrow(|watched| watched.get(tag?).cloned()) {
        let _ = watcher.unbounded_send(details);
    }
}
