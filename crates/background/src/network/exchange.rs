//! One request and its response, with no redirect followed.

use js_sys::{Array, Date, Promise, Uint8Array};
use serde_json::json;
use speclens_browser::{
    Error, Subscription, api, host_permission, web_origin,
    wire::{Failure, MAX_RESPONSE_BYTES, PIECE_BYTES, Purpose, ResponseHead, SendEvent, WireHeader, WireRequest},
};
use speclens_settings::Options;
use url::Url;
use wasm_bindgen::prelude::*;
use web_sys::{
    AbortController, ReferrerPolicy, Request, RequestCache, RequestCredentials, RequestInit, RequestMode,
    RequestRedirect,
};

use super::{
    causes,
    cookies::Jar,
    firefox::Withheld,
    header_rule::{self, Changes},
    observer::Observer,
    offscreen, redirect,
};
use crate::sender::Viewer;

/// A response's body, still to be read. Dropping it closes the connection.
pub struct Body {
    /// A `ReadableStream`, or `null`.
    stream: JsValue,
    connection: Connection,
}

/// What a request takes from the browser's own stores.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ambient {
    CookiesAndLogin,
    /// The HTTP login alone.
    Login,
    Nothing,
}

impl Ambient {
    pub fn allowed_by(options: &Options) -> Self {
        if options.send_cookies { Self::CookiesAndLogin } else { Self::Login }
    }
}

pub async fn start(
    viewer: &Viewer,
    request: &WireRequest,
    ambient: Ambient,
    emit: &dyn Fn(SendEvent),
) -> Result<(ResponseHead, Body), Failure> {
    let mut url = request.url.clone();
    url.set_fragment(None);
    // `fetch` refuses a URL with a login. The browser sends the one that it knows, along with its cookies.
    let _ = (url.set_username(""), url.set_password(None));
    let jar = if ambient == Ambient::CookiesAndLogin { Jar::of(viewer, &url) } else { None };
    let credentials = Credentials::choose(viewer, &url, ambient).await;
    let withheld = Withheld { all_cookies: credentials != Credentials::All, site_state: viewer.private };
    let observer = Observer::start(withheld).await?;
    let controller = AbortController::new().map_err(Error::from)?;
    let outgoing = build(viewer, request, &format!("{url}#{}", observer.tag), credentials, &controller)?;

    let mut headers = request.headers.clone();
    if let Some(jar) = &jar {
        headers.splice(..0, jar.missing_cookies().await);
    }
    let SortedHeaders { by_rule, unsent } = set_headers(&outgoing, &headers)?;
    let changes = Changes {
        headers: by_rule,
        removes_cookies: matches!(credentials, Credentials::CertificateOnly | Credentials::LoginOnly),
        removes_login: credentials == Credentials::CertificateOnly && !has_header(request, "authorization"),
        hides_location: outgoing.redirect() == RequestRedirect::Error,
    };
    // A GET has no `Origin` to remove, so a spec's thousands of files need no rules.
    let needs_rule = request.method != "GET" || changes != Changes::default();
    let _rule = if needs_rule { Some(header_rule::add(&observer.tag, &changes).await?) } else { None };

    emit(SendEvent::Sent);
    if request.purpose == Purpose::Api {
        emit(SendEvent::Cookies(if let Some(jar) = &jar { jar.names().await } else { Vec::new() }));
    }
    let abort = Subscription::new(move || controller.abort());
    let mut connection = Connection { url, observer, _abort: abort, _offscreen: None };
    let wants_hidden_headers = request.purpose != Purpose::Document || jar.is_some();
    let (mut head, stream) = connection.send(&outgoing, request.body.as_deref(), wants_hidden_headers).await?;
    head.unsent_headers = unsent;
    if let Some(jar) = &jar {
        jar.store(&head).await;
    }
    Ok((head, Body { stream, connection }))
}

pub fn has_header(request: &WireRequest, name: &str) -> bool {
    request.headers.iter().any(|header| header.name.eq_ignore_ascii_case(name))
}

impl Body {
    pub async fn read(mut self, emit: &dyn Fn(SendEvent)) -> Result<(), Failure> {
        if !self.stream.is_object() {
            return Ok(());
        }
        let (reader, mut total) = (api::invoke(&self.stream, "getReader", &[])?, 0);
        loop {
            let chunk = match api::settle(api::invoke(&reader, "read", &[])?).await {
                Ok(chunk) if api::property(&chunk, "done").is_truthy() => return Ok(()),
                Ok(chunk) => api::property(&chunk, "value").unchecked_into::<Uint8Array>(),
                Err(error) => return Err(self.connection.explain(error).await),
            };
            total += chunk.length() as usize;
            if total > MAX_RESPONSE_BYTES {
                return Err(Failure::TooLarge);
            }
            chunk.to_vec().chunks(PIECE_BYTES).for_each(|piece| emit(SendEvent::Chunk(piece.to_vec())));
        }
    }
}

/// What the browser adds by itself, from the background's own stores.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Credentials {
    All,
    /// Chromium sends an HTTP login only along with cookies, so a rule takes those out again.
    LoginOnly,
    /// Firefox presents a client certificate only along with cookies and logins, so a rule takes those out again.
    CertificateOnly,
    /// Chromium still presents a client certificate.
    None,
}

impl Credentials {
    async fn choose(viewer: &Viewer, url: &Url, ambient: Ambient) -> Self {
        let with_cookies = ambient == Ambient::CookiesAndLogin;
        if with_cookies && viewer.cookie_store.is_none() {
            return Self::All;
        }
        // Without access to the host, no rule would apply.
        if ambient == Ambient::Login && !api::is_firefox() && has_host_permission(url).await {
            return Self::LoginOnly;
        }
        // The certificate is the one chosen in ordinary windows, and would name a private window's user.
        let may_identify = !viewer.private || with_cookies;
        if api::is_firefox() && url.scheme() == "https" && may_identify && has_host_permission(url).await {
            return Self::CertificateOnly;
        }
        Self::None
    }
}

struct Connection {
    url: Url,
    observer: Observer,
    _abort: Subscription,
    _offscreen: Option<Subscription>,
}

impl Connection {
    /// Gives the head and the body's stream.
    async fn send(
        &mut self,
        outgoing: &Request,
        body: Option<&[u8]>,
        wants_hidden_headers: bool,
    ) -> Result<(ResponseHead, JsValue), Failure> {
        let mut started = Date::now();
        let mut result = api::settle(fetch(outgoing).into()).await;
        // The handshake failed, so nothing has been sent yet.
        if result.is_err() && !api::is_firefox() && self.observer.has_certificate_error().await {
            let document = offscreen::Document::open().await?;
            self.observer.forget_error();
            started = Date::now();
            result = document.fetch(outgoing, body).await;
            self._offscreen = Some(Subscription::new(move || drop(document)));
        }
        let milliseconds = (Date::now() - started) as u32;
        let (head, stream) = match result {
            Ok(response) => self.read_head(&response, wants_hidden_headers).await?,
            Err(error) => {
                let failure = self.explain(error).await;
                // Chromium fails at a redirect that no header caused, as for HSTS.
                (self.observer.redirect_so_far().ok_or(failure)?, JsValue::NULL)
            }
        };
        Ok((ResponseHead { url: self.url.clone(), milliseconds, ..head }, stream))
    }

    async fn read_head(
        &mut self,
        response: &JsValue,
        wants_hidden_headers: bool,
    ) -> Result<(ResponseHead, JsValue), Failure> {
        let field = |name| api::property(response, name);
        if field("type") == "opaqueredirect" {
            let hidden = || Failure::Other("The server redirected, and the browser did not say where to.".to_owned());
            let head = self.observer.head(redirect::is_redirect).await.ok_or_else(hidden)?;
            return Ok((head, self.observer.copied_body()));
        }
        let status = field("status").as_f64().unwrap_or_default() as u16;
        let mut head = ResponseHead::new(self.url.clone(), status);
        head.status_text = field("statusText").as_string().unwrap_or_default();
        head.headers = serde_json::from_value(api::from_js(&Array::from(&field("headers")))).unwrap_or_default();
        if wants_hidden_headers && let Some(observed) = self.observer.head(|other| other == status).await {
            let is_hidden = |name: &str| HIDDEN_HEADERS.contains(&name);
            head.headers.retain(|(name, _)| !is_hidden(name));
            head.headers.extend(observed.headers.into_iter().filter(|(name, _)| is_hidden(name)));
        }
        Ok((head, field("body")))
    }

    async fn explain(&mut self, error: Error) -> Failure {
        let Some(origin) = web_origin(&self.url) else {
            let cause = "The file could not be read. It is missing, or file access is not allowed.";
            return Failure::Other(cause.to_owned());
        };
        if !has_host_permission(&self.url).await {
            return Failure::Other(format!(
                "The browser does not let Speclens reach {origin}. Allow it access to the site."
            ));
        }
        causes::explain(&self.observer.error_code().await.unwrap_or(error.0), &self.url)
    }
}

/// The response headers that `fetch` hides, or that are taken out before it sees them.
const HIDDEN_HEADERS: [&str; 4] = ["alt-svc", "location", "set-cookie", "strict-transport-security"];

/// These frame the message or manage the connection. A wrong value would corrupt other requests that share it.
const BROWSER_OWNED_HEADERS: [&str; 8] =
    ["connection", "content-length", "expect", "keep-alive", "te", "trailer", "transfer-encoding", "upgrade"];

/// Chromium's `Request` accepts these, and the browser then sends its own.
const OVERWRITTEN_HEADERS: [&str; 2] = ["origin", "user-agent"];

#[derive(Default)]
struct SortedHeaders {
    by_rule: Vec<(String, String)>,
    unsent: Vec<String>,
}

fn build(
    viewer: &Viewer,
    request: &WireRequest,
    url: &str,
    credentials: Credentials,
    abort: &AbortController,
) -> Result<Request, Failure> {
    let method = request.method.to_ascii_uppercase();
    if matches!(method.as_str(), "CONNECT" | "TRACE" | "TRACK") {
        return Err(Failure::Other(format!("Browsers cannot send {method} requests. Use a snippet instead.")));
    }
    if matches!(method.as_str(), "GET" | "HEAD") && request.body.is_some() {
        return Err(Failure::Other(format!("Browsers cannot send a body with {method}. Use a snippet instead.")));
    }
    let is_document = request.purpose == Purpose::Document;
    let init = RequestInit::new();
    init.set_method(&request.method);
    // `Manual` hides a redirect's body. Under `Error`, Chromium gives it once a rule has taken `Location` out.
    init.set_redirect(if is_document || api::is_firefox() { RequestRedirect::Manual } else { RequestRedirect::Error });
    init.set_referrer_policy(ReferrerPolicy::NoReferrer);
    let is_anonymous = credentials == Credentials::None;
    init.set_credentials(if is_anonymous { RequestCredentials::Omit } else { RequestCredentials::Include });
    if credentials == Credentials::CertificateOnly {
        // Refuses the hosts that Firefox closes to extensions, where no rule would take the cookies out.
        init.set_mode(RequestMode::SameOrigin);
    }
    // In Firefox the background's cache is that of ordinary windows, and is on disk.
    let may_cache = is_document && !viewer.private && viewer.cookie_store.is_none();
    init.set_cache(if may_cache { RequestCache::NoCache } else { RequestCache::NoStore });
    init.set_signal(Some(&abort.signal()));
    if let Some(body) = &request.body {
        init.set_body(&Uint8Array::from(body.as_slice()));
    }
    Ok(Request::new_with_str_and_init(url, &init).map_err(Error::from)?)
}

/// Sets what `fetch` accepts. It drops a forbidden header silently, which is how those are found.
fn set_headers(outgoing: &Request, headers: &[WireHeader]) -> Result<SortedHeaders, Failure> {
    let (accepted, mut sorted) = (outgoing.headers(), SortedHeaders::default());
    for header in headers {
        let name = header.name.to_ascii_lowercase();
        // `fetch` takes a value as one character to each byte; other clients send UTF-8.
        let bytes: String = header.value.bytes().map(char::from).collect();
        accepted.append(&header.name, &bytes).map_err(|_| {
            Failure::Other(format!("The header {:?} has a character that HTTP does not allow.", header.name))
        })?;
        // Firefox's rules take bytes in the same way, and Chromium's take text.
        let for_rule = if api::is_firefox() { &bytes } else { &header.value };
        let is_forbidden = OVERWRITTEN_HEADERS.contains(&name.as_str()) || !accepted.has(&name).unwrap_or_default();
        if BROWSER_OWNED_HEADERS.contains(&name.as_str()) || name.starts_with("proxy-") {
            sorted.unsent.push(header.name.clone());
        } else if let Some((_, value)) = sorted.by_rule.iter_mut().find(|(other, _)| *other == name) {
            value.extend([if name == "cookie" { "; " } else { ", " }, for_rule]);
        } else if is_forbidden {
            sorted.by_rule.push((name, for_rule.clone()));
        }
    }
    Ok(sorted)
}

async fn has_host_permission(url: &Url) -> bool {
    let access = json!({ "origins": [host_permission(url)] });
    !api::call("permissions.contains", &[access]).await.is_ok_and(|granted| granted == false)
}

#[wasm_bindgen]
extern "C" {
    fn fetch(request: &Request) -> Promise;
}
