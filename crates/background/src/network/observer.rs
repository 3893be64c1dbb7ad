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
use speclens_browser::{Error, Subscription, api, wire::ResponseHead};
use url::Url;
use wasm_bindgen::JsValue;

use super::{
    firefox::{self, BodyCopy, Withheld},
    redirect,
};

/// Every tag starts with this.
pub const TAG_PREFIX: &str = "speclens-";

/// Watches one request.
pub struct Observer {
    pub tag: String,
    events: UnboundedReceiver<Event>,
    /// There are several where the browser answers a 401 by itself.
    heads: Vec<ResponseHead>,
    error_code: Option<String>,
    body_copy: Option<BodyCopy>,
    _listeners: Rc<[Subscription; 3]>,
}

impl Observer {
    pub async fn start(withheld: Withheld) -> Result<Self, Error> {
        let listeners = LISTENERS.with_borrow(Weak::upgrade).map_or_else(listen, Ok)?;
        let tag = format!("{TAG_PREFIX}{}", api::random_id());
        let (sender, events) = unbounded();
        WATCHED.with_borrow_mut(|watched| watched.insert(tag.clone(), Watcher { events: sender, withheld }));
        let observer =
            Self { tag, events, heads: Vec::new(), error_code: None, body_copy: None, _listeners: listeners };
        // Listeners are added in another process. Once it has answered a later call, they are in place.
        api::call("runtime.getPlatformInfo", &[]).await?;
        Ok(observer)
    }

    /// The first head with a status that is wanted.
    pub async fn head(&mut self, is_wanted: impl Fn(u16) -> bool) -> Option<ResponseHead> {
        self.wait_for(|observer| observer.heads.iter().find(|head| is_wanted(head.status)).cloned()).await
    }

    /// Does not wait for more events.
    pub fn redirect_so_far(&self) -> Option<ResponseHead> {
        self.heads.iter().find(|head| redirect::is_redirect(head.status)).cloned()
    }

    /// In Firefox, the stream of a redirect that cannot be followed. Otherwise `null`.
    pub fn copied_body(&self) -> JsValue {
        self.body_copy.as_ref().map_or(JsValue::NULL, |copy| copy.stream.clone())
    }

    pub async fn error_code(&mut self) -> Option<String> {
        self.wait_for(|observer| observer.error_code.clone()).await
    }

    /// Whether Chromium refused the server's certificate.
    pub async fn has_certificate_error(&mut self) -> bool {
        self.error_code().await.is_some_and(|code| code.starts_with("net::ERR_CERT"))
    }

    pub fn forget_error(&mut self) {
        self.error_code = None;
    }

    /// Events can trail the `fetch` that they are about.
    async fn wait_for<T>(&mut self, find: impl Fn(&Self) -> Option<T>) -> Option<T> {
        loop {
            if let Some(found) = find(self) {
                return Some(found);
            }
            match api::within(MAX_LAG_MILLISECONDS, self.events.next()).await?? {
                Event::Head(head) => self.heads.push(head),
                Event::Error(code) => self.error_code = Some(code),
                Event::Body(copy) => self.body_copy = Some(copy),
            }
        }
    }
}

impl Drop for Observer {
    fn drop(&mut self) {
        WATCHED.with_borrow_mut(|watched| watched.remove(&self.tag));
    }
}

const MAX_LAG_MILLISECONDS: u64 = 2000;

enum Event {
    Head(ResponseHead),
    Error(String),
    /// Comes before its head.
    Body(BodyCopy),
}

#[derive(Clone)]
struct Watcher {
    events: UnboundedSender<Event>,
    withheld: Withheld,
}

thread_local! {
    static LISTENERS: RefCell<Weak<[Subscription; 3]>> = RefCell::default();
    static WATCHED: RefCell<HashMap<String, Watcher>> = RefCell::default();
}

fn listen() -> Result<Rc<[Subscription; 3]>, Error> {
    let filter = json!({ "urls": ["*://*/*"], "types": ["xmlhttprequest"], "tabId": -1 });
    // Chromium leaves out `Set-Cookie` without `extraHeaders`. Only Firefox lets a listener change a response.
    let extra = json!(["responseHeaders", if api::is_firefox() { "blocking" } else { "extraHeaders" }]);
    let listen = |event, extra: &[Value]| {
        api::listen_js(&api::lookup(event), extra, |[details, ..]| {
            deliver(&api::from_js(&details)).map_or(JsValue::UNDEFINED, |change| api::to_js(&change))
        })
    };
    let listeners = Rc::new([
        listen("webRequest.onHeadersReceived", &[filter.clone(), extra])?,
        listen("webRequest.onBeforeRedirect", std::slice::from_ref(&filter))?,
        listen("webRequest.onErrorOccurred", &[filter])?,
    ]);
    LISTENERS.set(Rc::downgrade(&listeners));
    Ok(listeners)
}

/// Gives the change that Firefox is to make to the response, if any.
fn deliver(details: &Value) -> Option<Value> {
    let (url, tag) = details["url"].as_str()?.rsplit_once('#')?;
    let Watcher { events, withheld } = WATCHED.with_borrow(|watched| watched.get(tag).cloned())?;
    if let Some(code) = details["error"].as_str() {
        let _ = events.unbounded_send(Event::Error(code.to_owned()));
        return None;
    }
    let head = read_head(url.parse().ok()?, details)?;
    let mut change = None;
    if api::is_firefox() && details["responseHeaders"].is_array() {
        if redirect::is_dead_end(&head)
            && let Ok(copy) = BodyCopy::start(&details["requestId"])
        {
            let _ = events.unbounded_send(Event::Body(copy));
        }
        change = firefox::change_response(&head, withheld);
    }
    let _ = events.unbounded_send(Event::Head(head));
    change
}

fn read_head(url: Url, details: &Value) -> Option<ResponseHead> {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let mut head = ResponseHead::new(url, details["statusCode"].as_u64()?.try_into().ok()?);
    head.status_text = text(&details["statusLine"]).splitn(3, ' ').nth(2).unwrap_or_default().to_owned();
    for header in details["responseHeaders"].as_array().into_iter().flatten() {
        // Firefox joins repeated headers with line breaks.
        let name = text(&header["name"]).to_ascii_lowercase();
        head.headers.extend(text(&header["value"]).split('\n').map(|value| (name.clone(), value.to_owned())));
    }
    // The browser redirects by itself, with no response, for HSTS.
    if let Some(target) = details["redirectUrl"].as_str() {
        head.headers.insert(0, ("location".to_owned(), target.to_owned()));
        if !redirect::is_redirect(head.status) {
            head.status = 307;
        }
    }
    Some(head)
}
