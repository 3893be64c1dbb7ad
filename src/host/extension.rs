//! The host in a real tab: the spec's own page, or the viewer page.

use std::{cell::RefCell, rc::Rc};

use futures::{FutureExt, StreamExt, future::Shared, stream, stream::LocalBoxStream};
use js_sys::Promise;
use leptos::prelude::{document, window};
use speclens_browser::{
    Error, LOCAL_SCHEME, Notice, SpecId, ToBackground, api, blob, kept,
    message::{self, Reply},
    port::Port,
    text, web_origin,
    wire::{Failure, PIECE_BYTES, Purpose, ResponseHead, SendEvent, ToNetwork, WireHeader, WireRequest, WireResponse},
};
use speclens_settings::Resolved;
use url::Url;
use wasm_bindgen::prelude::*;

use super::{Host, Pending, Subscription, own_origin, watchers::Watchers};
use crate::widgets::after_paint;

pub struct ExtensionHost {
    url: Url,
    /// The header with which the user got past a 401. It goes with the spec's other files, to its own origin only.
    pub document_header: RefCell<Option<WireHeader>>,
    pub settings_watchers: Watchers<Resolved>,
    /// Messages wait for this. The first one starts the background's process, which would slow the first screen.
    first_paint: Shared<Pending<()>>,
}

impl ExtensionHost {
    pub fn new(mut url: Url) -> Rc<Self> {
        url.set_fragment(None);
        let first_paint = after_paint().boxed_local().shared();
        Rc::new(Self { url, document_header: RefCell::default(), settings_watchers: Watchers::default(), first_paint })
    }
}

impl Host for ExtensionHost {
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

    fn watch_notices(&self, listener: Box<dyn Fn(Notice)>) -> Subscription {
        message::watch_notices(Some(SpecId::of(&self.url)), listener).unwrap_or_default()
    }

    fn watch_settings(&self, listener: Box<dyn Fn(Resolved)>) -> Subscription {
        self.settings_watchers.add(listener)
    }

    fn ask_value(&self, message: ToBackground) -> Pending<Reply> {
        Box::pin(self.first_paint.clone().then(|()| message::ask_value(message)))
    }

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
        let (url, events) = (url.clone(), self.send(request));
        Box::pin(async move {
            let direct = if is_plain_part { own_origin::fetch(&url).await } else { None };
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

    fn asset_url(&self, path: &str) -> String {
        api::extension_url(path)
    }

    fn read_asset(&self, path: &str) -> Pending<Result<String, Error>> {
        let response = fetch(&self.asset_url(path));
        Box::pin(async move {
            let response = api::settle(response.into()).await?;
            Ok(text::from_pieces(&js_sys::Array::of1(&api::settle(api::invoke(&response, "text", &[])?).await?)))
        })
    }
}

pub fn on_window(event: &'static str, listener: impl Fn(JsValue) + 'static) -> Subscription {
    let listener = Closure::<dyn Fn(JsValue)>::new(listener).into_js_value();
    let _ = window().add_event_listener_with_callback(event, listener.unchecked_ref());
    Subscription::new(move || drop(window().remove_event_listener_with_callback(event, listener.unchecked_ref())))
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
