//! Sending a viewer's requests, where CORS does not apply and grants do.

mod causes;
mod cookies;
mod csrf;
mod exchange;
mod firefox;
mod header_rule;
mod observer;
mod offscreen;
mod redirect;
mod set_cookie;
mod site_login;

use std::{borrow::Cow, pin::pin};

use futures::{StreamExt, channel::mpsc::unbounded, future::select};
use speclens_browser::{
    Error, api,
    port::Port,
    web_origin,
    wire::{Failure, Purpose, ResponseHead, SendEvent, ToNetwork, WireRequest, WireResponse},
};
use speclens_settings::Options;
use url::Url;
use wasm_bindgen::prelude::*;

pub use self::site_login::SiteLogin;
use self::{
    cookies::Jar,
    exchange::{Ambient, Body},
};
use crate::{
    grants, library,
    lifetime::keep_awake,
    private,
    sender::{Sender, Viewer},
};

const MAX_REDIRECTS: usize = 20;

/// Sends a request for the viewer's spec and reads the whole response, whatever its status.
pub async fn fetch(viewer: &Viewer, request: WireRequest) -> Result<WireResponse, Failure> {
    let (sender, events) = unbounded();
    send(viewer, request, &move |event| drop(sender.unbounded_send(event))).await;
    WireResponse::collect(events.boxed_local()).await
}

/// The names of the browser's cookies that the viewer's request to `url` would carry.
pub async fn cookie_names(viewer: &Viewer, url: &Url) -> Result<Vec<String>, Error> {
    let options = library::options_for(viewer).await;
    let may_carry = viewer.spec.owns(url) || (options.with_credentials && grants::allows(viewer, url).await?);
    match Jar::of(viewer, url) {
        Some(jar) if options.send_cookies && may_carry => Ok(jar.names().await),
        _ => Ok(Vec::new()),
    }
}

/// Serves the port of one request. The viewer cancels by disconnecting.
#[wasm_bindgen(js_name = onRequestPort)]
pub async fn on_request_port(port: JsValue) {
    // A failure here means that the viewer has gone, or that the port was not a viewer's.
    let _ = serve(port).await;
}

pub async fn update_session_rules(change: serde_json::Value) -> Result<(), Error> {
    api::call("declarativeNetRequest.updateSessionRules", &[change]).await.map(drop)
}

async fn serve(port: JsValue) -> Result<(), Error> {
    let sender = api::property(&port, "sender");
    let mut port = Port::new(port)?;
    let sender = Sender::check(&sender)?;
    let viewer = sender.viewer()?;
    private::admit(&sender).await?;
    port.poster()(())?;
    let mut body: Option<Vec<u8>> = None;
    let request = loop {
        match port.receive().await {
            Some(ToNetwork::Body(piece)) => body.get_or_insert_default().extend(piece),
            Some(ToNetwork::Send(request)) => break WireRequest { body, ..request },
            None => return Ok(()),
        }
    };
    let post = port.poster();
    let sending = async {
        send(viewer, request, &|event| drop(post(event))).await;
        // The viewer hangs up, so that no event is lost.
        std::future::pending::<()>().await;
    };
    select(pin!(sending), pin!(port.receive::<()>())).await;
    Ok(())
}

/// Dropping the future cancels the request.
async fn send(viewer: &Viewer, request: WireRequest, emit: &dyn Fn(SendEvent)) {
    let _awake = keep_awake();
    emit(follow_redirects(viewer, request, emit).await.map_or_else(SendEvent::Failed, |()| SendEvent::End));
}

async fn follow_redirects(viewer: &Viewer, mut request: WireRequest, emit: &dyn Fn(SendEvent)) -> Result<(), Failure> {
    let (mut redirects, mut unsent_headers, mut milliseconds) = (Vec::new(), Vec::new(), 0);
    let (mut previous_origin, mut has_changed_origin) = (None, false);
    let options = library::options_for(viewer).await;
    while redirects.len() <= MAX_REDIRECTS {
        authorize(viewer, &options, &request, previous_origin, emit).await?;
        // Another origin must not be able to steer a signed-in request back to the spec's own.
        let is_own = viewer.spec.owns(&request.url) && !has_changed_origin;
        let (mut head, body) = if is_own {
            start_on_own_origin(viewer, &options, &request, emit).await?
        } else {
            let ambient = if request.with_credentials { Ambient::allowed_by(&options) } else { Ambient::Nothing };
            exchange::start(viewer, &request, ambient, emit).await?
        };
        milliseconds += head.milliseconds;
        unsent_headers.append(&mut head.unsent_headers);
        let Some(target) = redirect::target(&head) else {
            unsent_headers.sort_unstable();
            unsent_headers.dedup();
            (head.redirects, head.unsent_headers, head.milliseconds) = (redirects, unsent_headers, milliseconds);
            emit(SendEvent::Head(head));
            return body.read(emit).await;
        };
        previous_origin = web_origin(&request.url);
        has_changed_origin |= web_origin(&target) != previous_origin;
        unsent_headers.extend(redirect::follow(&mut request, head.status, target)?);
        redirects.push((head.status, head.url));
    }
    Err(Failure::Other(format!("The server redirected more than {MAX_REDIRECTS} times.")))
}

/// Sends the site's login as a browser would: unasked within its folder, and elsewhere in answer to a challenge.
async fn start_on_own_origin(
    viewer: &Viewer,
    options: &Options,
    request: &WireRequest,
    emit: &dyn Fn(SendEvent),
) -> Result<(ResponseHead, Body), Failure> {
    let ambient = Ambient::allowed_by(options);
    // What is added goes on a copy, so that no redirect carries it on.
    let mut request = Cow::Borrowed(request);
    for header in csrf::headers(viewer, options, &request).await {
        request.to_mut().headers.push(header);
    }
    let login = if exchange::has_header(&request, "authorization") { None } else { SiteLogin::of(viewer).await? };
    let Some(login) = login else { return exchange::start(viewer, &request, ambient, emit).await };
    if !login.covers(&request.url) {
        let (head, body) = exchange::start(viewer, &request, ambient, emit).await?;
        if !site_login::is_challenge(&head) {
            return Ok((head, body));
        }
    }
    request.to_mut().headers.push(login.header());
    exchange::start(viewer, &request, ambient, emit).await
}

async fn authorize(
    viewer: &Viewer,
    options: &Options,
    request: &WireRequest,
    redirected_from: Option<String>,
    emit: &dyn Fn(SendEvent),
) -> Result<(), Failure> {
    let url = &request.url;
    let Some(origin) = web_origin(url) else {
        return match url.scheme() {
            "file" if request.purpose == Purpose::Document && viewer.spec.owns(url) => Ok(()),
            "file" if request.purpose == Purpose::Document => {
                Err(Failure::Other("Only a local spec may read local files, and only in its own folder.".to_owned()))
            }
            _ => Err(Failure::Other(format!("{url} is not an http or https address. Enter the server's full URL."))),
        };
    };
    let is_allowed = if grants::allows(viewer, url).await? {
        true
    } else if request.purpose == Purpose::Document {
        is_configured_by_user(viewer, options, request)
    } else {
        emit(SendEvent::AwaitingGrant(origin.clone()));
        grants::request(viewer, url, request.purpose, redirected_from).await?
    };
    if is_allowed { Ok(()) } else { Err(Failure::NotGranted(origin)) }
}

/// A `configUrl` in the settings is the user's own choice, and needs no grant. One from a query string does.
fn is_configured_by_user(viewer: &Viewer, options: &Options, request: &WireRequest) -> bool {
    let configured = options.config_url.as_ref().and_then(|url| viewer.url.join(url).ok());
    configured.is_some_and(|url| *request == WireRequest::get(url, Purpose::Document))
}
