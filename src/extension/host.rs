//! The host in a real tab: the spec's own page, or the viewer page.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use futures::{
    FutureExt, StreamExt,
    future::{Shared, ready},
    stream::{self, LocalBoxStream},
};
use js_sys::Promise;
use leptos::prelude::{document, window};
use speclens_browser::{
    ToBackground, api,
    background::BackgroundClient,
    kept,
    message::{self, Reply},
    port::Port,
    viewer_page::Address,
    wire::ToNetwork,
};
use speclens_client::{
    Error, LOCAL_SCHEME, Pending, SpecId, Subscription, Watchers, blob,
    host::{Assets, DocsPage, Host, Http, Page, SettingsSource, Tabs},
    text, web_origin,
    wire::{Failure, PIECE_BYTES, Purpose, ResponseHead, SendEvent, WireHeader, WireRequest, WireResponse},
};
use speclens_settings::Resolved;
use url::Url;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::EventTarget;

use super::{
    docs_page::{self, OriginalPage},
    own_origin,
    records::Records,
};
use crate::ui::after_paint;

pub struct ExtensionHost {
    url: Url,
    /// The header with which the user got past a 401. It goes with the spec's other files, to its own origin only.
    pub document_header: RefCell<Option<WireHeader>>,
    /// `sendCookies`. Without it every file goes by the background, which leaves the cookies out.
    pub sends_cookies: Cell<bool>,
    pub settings_watchers: Watchers<Resolved>,
    pub background: Rc<BackgroundClient>,
    pub records: Rc<Records>,
}

impl ExtensionHost {
    pub fn new(mut url: Url) -> Rc<Self> {
        url.set_fragment(None);
        // On a reload the first screen waits for saved work, so no message can wait for it.
        let first_paint = if is_revisit() { ready(()).boxed_local() } else { after_paint().boxed_local() }.shared();
        let spec = SpecId::of(&url);
        let background = BackgroundClient::new(
            Rc::new(move |message| ask_after(first_paint.clone(), message)),
            Rc::new(move |listener| message::watch_notices(Some(spec.clone()), listener).unwrap_or_default()),
        );
        let records = Records::new(&url, background.clone());
        Rc::new(Self {
            url,
            records,
            document_header: RefCell::default(),
            sends_cookies: Cell::new(true),
            settings_watchers: Watchers::default(),
            background,
        })
    }

    pub fn client(self: &Rc<Self>) -> Host {
        Host {
            page: self.clone(),
            http: self.clone(),
            storage: self.records.clone(),
            login: self.background.clone(),
            assets: self.clone(),
            grants: Some(self.background.clone()),
            settings: Some(self.clone()),
            tabs: Some(self.clone()),
        }
    }

    /// Sets the toolbar icon, and registers the tab for notices. The reference works without either.
    pub fn announce(&self, title: &str) {
        spawn_local(self.background.opened(title).map(drop));
    }
}

impl Page for ExtensionHost {
    fn spec_url(&self) -> Url {
        self.url.clone()
    }

    fn fragment(&self) -> String {
        current_fragment()
    }

    fn push_fragment(&self, fragment: &str) {
        if current_fragment() == fragment {
            return;
        }
        let address = document().url().unwrap_or_default();
        let page = address.split('#').next().unwrap_or_default();
        let address = if fragment.is_empty() { page.to_owned() } else { format!("{page}#{fragment}") };
        // Browsers refuse a flood of entries. Only the address is then behind.
        let _ = window().history().and_then(|history| history.push_state_with_url(&JsValue::NULL, "", Some(&address)));
    }

    fn watch_fragment(&self, listener: Box<dyn Fn(String)>) -> Subscription {
        on_window("hashchange", move |_| listener(current_fragment()))
    }

    fn is_whole_page(&self) -> bool {
        true
    }

    fn is_revisit(&self) -> bool {
        is_revisit()
    }

    fn docs_page(&self) -> Option<Rc<dyn DocsPage>> {
        Some(OriginalPage::current()?)
    }
}

impl Tabs for ExtensionHost {
    fn open_spec(&self, url: Url) -> Pending<Result<(), Error>> {
        // Another of the docs page's specs keeps the way back to it.
        if OriginalPage::current().is_some() && SpecId::of(&self.url).owns(&url) {
            let address = docs_page::page_for(&Address { spec: url, kept: None });
            return Box::pin(ready(window().location().assign(&address).map_err(Error::from)));
        }
        self.background.open_spec(url)
    }
}

impl SettingsSource for ExtensionHost {
    fn watch(&self, listener: Box<dyn Fn(Resolved)>) -> Subscription {
        self.settings_watchers.add(listener)
    }

    fn open_page(&self) -> Pending<Result<(), Error>> {
        self.background.open_settings()
    }
}

impl Http for ExtensionHost {
    fn send(&self, request: WireRequest) -> LocalBoxStream<'static, SendEvent> {
        let events = stream::once(async move {
            match open_request(request).await {
                Ok(port) => stream::unfold(Some(port), next_event).left_stream(),
                Err(failure) => stream::iter([SendEvent::Failed(failure)]).right_stream(),
            }
        });
        events.flatten().boxed_local()
    }

    fn fetch_document(&self, url: &Url) -> Pending<Result<WireResponse, Failure>> {
        let mut request = WireRequest::get(url.clone(), Purpose::Document);
        let is_own = SpecId::of(&self.url).owns(url);
        if is_own {
            if url.scheme() == LOCAL_SCHEME {
                return Box::pin(read_local_file(request.url));
            }
            request.headers.extend(self.document_header.borrow().clone());
        }
        // The spec itself goes by the background, where a 401 opens no login dialog of the browser's.
        let is_plain_part = is_own && web_origin(url).is_some() && *url != self.url && request.headers.is_empty();
        let is_direct = is_plain_part && self.sends_cookies.get();
        let (url, events) = (url.clone(), self.send(request));
        Box::pin(async move {
            let direct = if is_direct { own_origin::fetch(&url).await } else { None };
            let response = match direct {
                Some(response) => response?,
                None => WireResponse::collect(events).await?,
            };
            match response.head.status {
                200..300 => Ok(response),
                status => Err(Failure::Status(status)),
            }
        })
    }
}

impl Assets for ExtensionHost {
    fn url(&self, path: &str) -> String {
        api::extension_url(path)
    }

    /// In Chromium an asset's URL has another origin than the extension's own pages, whose CSP would refuse it.
    fn module_url(&self, path: &str) -> String {
        if is_extension_page() { format!("/{path}") } else { api::extension_url(path) }
    }

    fn read(&self, path: &str) -> Pending<Result<String, Error>> {
        let response = fetch(&api::extension_url(path));
        Box::pin(async move {
            let response = api::settle(response.into()).await?;
            Ok(text::from_pieces(&js_sys::Array::of1(&api::settle(api::invoke(&response, "text", &[])?).await?)))
        })
    }
}

/// The first message starts the background's process, which would slow the first screen. Later ones leave at once, as
/// they must while the page unloads.
fn ask_after(first_paint: Shared<Pending<()>>, message: ToBackground) -> Pending<Reply> {
    let mut reply = Box::pin(first_paint.then(|()| message::ask_value(message)));
    match reply.as_mut().now_or_never() {
        Some(reply) => Box::pin(ready(reply)),
        None => reply,
    }
}

pub fn on_window(event: &'static str, listener: impl Fn(JsValue) + 'static) -> Subscription {
    listen(window().into(), event, listener)
}

pub fn listen(target: EventTarget, event: &'static str, listener: impl Fn(JsValue) + 'static) -> Subscription {
    let listener = Closure::<dyn Fn(JsValue)>::new(listener).into_js_value();
    let _ = target.add_event_listener_with_callback(event, listener.unchecked_ref());
    Subscription::new(move || {
        let _ = target.remove_event_listener_with_callback(event, listener.unchecked_ref());
    })
}

pub fn is_extension_page() -> bool {
    window().location().protocol().is_ok_and(|protocol| protocol.ends_with("-extension:"))
}

/// How the page was reached: `navigate`, `reload` or `back_forward`.
pub fn navigation_type() -> String {
    let Some(performance) = window().performance() else { return String::new() };
    api::property(&performance.get_entries_by_type("navigation").get(0), "type").as_string().unwrap_or_default()
}

fn is_revisit() -> bool {
    matches!(navigation_type().as_str(), "reload" | "back_forward")
}

fn current_fragment() -> String {
    window().location().hash().unwrap_or_default().chars().skip(1).collect()
}

async fn open_request(mut request: WireRequest) -> Result<Port, Failure> {
    let mut port = Port::connect("request")?;
    port.receive::<()>().await.ok_or_else(Failure::interrupted)?;
    let post = port.poster();
    if let Some(body) = request.body.take() {
        // An empty body is not the same as none.
        for piece in body.chunks(PIECE_BYTES).chain(body.is_empty().then_some(&[][..])) {
            post(ToNetwork::Body(piece.to_vec()))?;
        }
    }
    post(ToNetwork::Send(request))?;
    Ok(port)
}

async fn next_event(port: Option<Port>) -> Option<(SendEvent, Option<Port>)> {
    let mut port = port?;
    let event = port.receive().await.unwrap_or_else(|| SendEvent::Failed(Failure::interrupted()));
    let is_last = matches!(event, SendEvent::End | SendEvent::Failed(_));
    Some((event, (!is_last).then_some(port)))
}

async fn read_local_file(url: Url) -> Result<WireResponse, Failure> {
    let file = kept::get(url.host_str().unwrap_or_default(), url.path()).await?.ok_or_else(|| {
        Failure::Other(format!("{} is not among the files that were opened. Drop their whole folder.", url.path()))
    })?;
    Ok(WireResponse { body: blob::read(&file).await?, head: ResponseHead::new(url, 200) })
}

// The content script's own `fetch`. In Firefox, `window.fetch` is the page's.
#[wasm_bindgen]
extern "C" {
    pub fn fetch(url: &str) -> Promise;
}
