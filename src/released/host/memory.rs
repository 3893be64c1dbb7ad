//! A host with no browser behind it, for component tests.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use futures::{
    StreamExt,
    channel::mpsc::{UnboundedSender, unbounded},
    future::ready,
    stream::LocalBoxStream,
};
use serde_json::Value;
use speclens_browser::{
    Notice, ToBackground,
    message::{Reply, ViewerMessage},
};
use speclens_client::{
    Error, Watchers,
    wire::{Failure, ResponseHead, SendEvent, WireRequest, WireResponse},
};
use speclens_settings::Resolved;
use url::Url;

use super::{Host, Pending, Subscription};

/// A test fills in the public fields to play the world, and reads them to see what the viewer did.
pub struct MemoryHost {
    /// Every fragment so far; the last is the current one.
    pub history: RefCell<Vec<String>>,
    /// Documents by URL, and assets by path. Any other is a 404.
    pub files: RefCell<HashMap<String, Result<String, Failure>>>,
    pub records: RefCell<HashMap<String, Value>>,
    /// Every message but those about records.
    pub messages: RefCell<Vec<ToBackground>>,
    /// Answers those messages; with `null` at first.
    pub background: RefCell<Background>,
    /// Each request, with the channel on which to respond. The channel closes when the viewer cancels.
    pub requests: RefCell<Vec<(WireRequest, UnboundedSender<SendEvent>)>>,
    url: Url,
    fragment_watchers: Watchers<String>,
    notice_watchers: Watchers<Notice>,
    settings_watchers: Watchers<Resolved>,
}

type Background = Box<dyn Fn(&ToBackground) -> Reply>;

impl MemoryHost {
    /// The URL's fragment becomes the current one.
    pub fn new(mut url: Url) -> Rc<Self> {
        let history = RefCell::new(vec![url.fragment().unwrap_or_default().to_owned()]);
        url.set_fragment(None);
        Rc::new(Self {
            history,
            files: RefCell::default(),
            records: RefCell::default(),
            messages: RefCell::default(),
            background: RefCell::new(Box::new(|_| Ok(Value::Null))),
            requests: RefCell::default(),
            url,
            fragment_watchers: Watchers::default(),
            notice_watchers: Watchers::default(),
            settings_watchers: Watchers::default(),
        })
    }

    /// Acts as the user editing the address.
    pub fn navigate(&self, fragment: &str) {
        self.push_fragment(fragment);
        self.fragment_watchers.call(&fragment.to_owned());
    }

    pub fn notify(&self, notice: &Notice) {
        self.notice_watchers.call(notice);
    }

    pub fn change_settings(&self, settings: &Resolved) {
        self.settings_watchers.call(settings);
    }

    fn file(&self, name: &str) -> Result<String, Failure> {
        self.files.borrow().get(name).cloned().unwrap_or(Err(Failure::Status(404)))
    }
}

impl Host for MemoryHost {
    fn spec_url(&self) -> Url {
        self.url.clone()
    }

    fn fragment(&self) -> String {
        self.history.borrow().last().cloned().unwrap_or_default()
    }

    fn push_fragment(&self, fragment: &str) {
        if self.fragment() != fragment {
            self.history.borrow_mut().push(fragment.to_owned());
        }
    }

    fn watch_fragment(&self, listener: Box<dyn Fn(String)>) -> Subscription {
        self.fragment_watchers.add(listener)
    }

    fn watch_notices(&self, listener: Box<dyn Fn(Notice)>) -> Subscription {
        self.notice_watchers.add(listener)
    }

    fn watch_settings(&self, listener: Box<dyn Fn(Resolved)>) -> Subscription {
        self.settings_watchers.add(listener)
    }

    fn ask_value(&self, message: ToBackground) -> Pending<Reply> {
        Box::pin(ready(match message {
            ToBackground::Viewer(ViewerMessage::ReadRecord { name }) => {
                Ok(self.records.borrow().get(&name).cloned().unwrap_or_default())
            }
            ToBackground::Viewer(ViewerMessage::WriteRecord { name, value }) => {
                self.records.borrow_mut().insert(name, value);
                Ok(Value::Null)
            }
            message => {
                let reply = self.background.borrow()(&message);
                self.messages.borrow_mut().push(message);
                reply
            }
        }))
    }

    fn send(&self, request: WireRequest) -> LocalBoxStream<'static, SendEvent> {
        let (respond, events) = unbounded();
        self.requests.borrow_mut().push((request, respond));
        events.boxed_local()
    }

    fn fetch_document(&self, url: &Url) -> Pending<Result<WireResponse, Failure>> {
        let head = ResponseHead::new(url.clone(), 200);
        Box::pin(ready(self.file(url.as_str()).map(|text| WireResponse { head, body: text.into_bytes() })))
    }

    fn asset_url(&self, path: &str) -> String {
        format!("/{path}")
    }

    fn read_asset(&self, path: &str) -> Pending<Result<String, Error>> {
        Box::pin(ready(self.file(path).map_err(Error::from)))
    }
}
