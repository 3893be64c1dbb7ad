//! One request and its response, with no redirect followed.

use js_sys::{Array, Date, Promise, Uint8Array};
use serde_json::json;
use speclens_browser::{
    Error, Subscription, api, host_permission, web_origin,
    wire::{Failure, MAX_RESPONSE_BYTES, PIECE_BYTES, Purpose, ResponseHead, SendEvent, WireHeader, WireRequest},
};
use url::Url;
use wasm_bindgen::prelude::*;
use web_sys::{
    AbortController, ReferrerPolicy, Request, RequestCache, RequestCredentials, RequestInit, RequestRedirect, Response,
    ResponseType,
};

use super::{causes, header_rule, observer::Observer};

/// A response's body, still to be read. Dropping it closes the connection.
pub struct Body {
    response: Response,
    url: Url,
    observer: Observer,
    _abort: Subscription,
}

pub async fn start(
    request: &WireRequest,
    with_cookies: bool,
    emit: &dyn Fn(SendEvent),
) -> Result<(ResponseHead, Body), Failure> {
    let mut url = request.url.clone();
    url.set_fragment(None);
    // `fetch` refuses a URL with a login. The browser sends the one that it knows, along with its cookies.
    let _ = (url.set_username(""), url.set_password(None));
    let mut observer = Observer::start().await?;
    let controller = AbortController::new().map_err(Error::from)?;
    let outgoing = build(request, &format!("{url}#{}", observer.tag), with_cookies, &controller)?;
    let abort = Subscription::new(move || controller.abort());
    let headers = set_headers(&outgoing, &request.headers)?;
    // A GET has no `Origin` to remove, so a spec's thousands of files need no rules.
    let _rule = match request.method == "GET" && headers.by_rule.is_empty() {
        true => None,
        false => Some(header_rule::add(&observer.tag, &headers.by_rule).await?),
    };

    emit(SendEvent::Sent);
    let started = Date::now();
    let response: Response = match api::settle(fetch(&outgoing).into()).await {
        Ok(response) => response.unchecked_into(),
        Err(error) => return Err(explain(error, &url, &mut observer).await),
    };
    let mut head = ResponseHead::new(url.clone(), response.status());
    head.milliseconds = (Date::now() - started) as u32;
    head.unsent_headers = headers.unsent;
    if response.type_() == ResponseType::Opaqueredirect {
        let hidden = || Failure::Other("The server redirected, and the browser did not say where to.".to_owned());
        let observed = observer.head().await.ok_or_else(hidden)?;
        (head.status, head.status_text, head.headers) = (observed.status, observed.status_text, observed.headers);
    } else {
        head.status_text = response.status_text();
        head.headers = serde_json::from_value(api::from_js(&Array::from(&response.headers()))).unwrap_or_default();
        if request.purpose != Purpose::Document
            && let Some(observed) = observer.head().await
        {
            head.headers.retain(|(name, _)| name != "set-cookie");
            head.headers.extend(observed.headers.into_iter().filter(|(name, _)| name == "set-cookie"));
        }
    }
    Ok((head, Body { response, url, observer, _abort: abort }))
}

impl Body {
    pub async fn read(mut self, emit: &dyn Fn(SendEvent)) -> Result<(), Failure> {
        let Some(stream) = self.response.body() else { return Ok(()) };
        let (reader, mut total) = (stream.get_reader(), 0);
        loop {
            let chunk = match api::settle(api::invoke(&reader, "read", &[])?).await {
                Ok(chunk) if api::property(&chunk, "done").is_truthy() => return Ok(()),
                Ok(chunk) => api::property(&chunk, "value").unchecked_into::<Uint8Array>(),
                Err(error) => return Err(explain(error, &self.url, &mut self.observer).await),
            };
            total += chunk.length() as usize;
            if total > MAX_RESPONSE_BYTES {
                return Err(Failure::TooLarge);
            }
            chunk.to_vec().chunks(PIECE_BYTES).for_each(|piece| emit(SendEvent::Chunk(piece.to_vec())));
        }
    }
}

/// These frame the message or manage the connection. A wrong value would corrupt other requests that share it.
const BROWSER_OWNED_HEADERS: [&str; 8] =
    ["connection", "content-length", "expect", "keep-alive", "te", "trailer", "transfer-encoding", "upgrade"];

#[derive(Default)]
struct SortedHeaders {
    by_rule: Vec<(String, String)>,
    unsent: Vec<String>,
}

fn build(request: &WireRequest, url: &str, with_cookies: bool, abort: &AbortController) -> Result<Request, Failure> {
    let method = request.method.to_ascii_uppercase();
    if matches!(method.as_str(), "CONNECT" | "TRACE" | "TRACK") {
        return Err(Failure::Other(format!("Browsers cannot send {method} requests. Use a snippet instead.")));
    }
    if matches!(method.as_str(), "GET" | "HEAD") && request.body.is_some() {
        return Err(Failure::Other(format!("Browsers cannot send a body with {method}. Use a snippet instead.")));
    }
    let init = RequestInit::new();
    init.set_method(&request.method);
    init.set_redirect(RequestRedirect::Manual);
    init.set_referrer_policy(ReferrerPolicy::NoReferrer);
    init.set_credentials(if with_cookies { RequestCredentials::Include } else { RequestCredentials::Omit });
    init.set_cache(if request.purpose == Purpose::Document { RequestCache::NoCache } else { RequestCache::NoStore });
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
        // Chromium accepts `User-Agent`, and then sends its own.
        let is_forbidden = name == "user-agent" || !accepted.has(&name).unwrap_or_default();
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

async fn explain(error: Error, url: &Url, observer: &mut Observer) -> Failure {
    let Some(origin) = web_origin(url) else {
        return Failure::Other("The file could not be read. It is missing, or file access is not allowed.".to_owned());
    };
    let access = json!({ "origins": [host_permission(url)] });
    if api::call("permissions.contains", &[access]).await.is_ok_and(|granted| granted == false) {
        return Failure::Other(format!(
            "The browser does not let Speclens reach {origin}. Allow it access to the site."
        ));
    }
    causes::explain(&observer.error_code().await.unwrap_or(error.0), url)
}

#[wasm_bindgen]
extern "C" {
    fn fetch(request: &Request) -> Promise;
}
