//! What is done to a response in Firefox, before the browser acts on it.
//!
//! Firefox has one background for all containers and private windows, and it belongs to ordinary ones. What a response
//! asks the browser to remember would be remembered there, on disk.

use js_sys::{Object, Reflect, Uint8Array};
use serde_json::{Value, json};
use speclens_browser::{Error, Subscription, api, wire::ResponseHead};
use wasm_bindgen::prelude::*;

use super::{redirect, set_cookie::SetCookie};

/// The response headers that the browser must not act on. The user is still shown them.
#[derive(Clone, Copy)]
pub struct Withheld {
    /// Partitioned cookies always are, because the background would store them unpartitioned.
    pub all_cookies: bool,
    /// HSTS and alternative services, which leave the host's name in the profile.
    pub site_state: bool,
}

/// The answer of a blocking `onHeadersReceived` listener, unless the response may stay as it is.
pub fn change_response(head: &ResponseHead, withheld: Withheld) -> Option<Value> {
    let is_kept = |(name, value): &&(String, String)| match name.as_str() {
        "set-cookie" => !withheld.all_cookies && !SetCookie::parse(value).is_some_and(|cookie| cookie.partitioned),
        "alt-svc" | "strict-transport-security" => !withheld.site_state,
        // With it, Firefox would not read the body.
        "location" => !redirect::is_dead_end(head),
        _ => true,
    };
    let kept: Vec<_> =
        head.headers.iter().filter(is_kept).map(|(name, value)| json!({ "name": name, "value": value })).collect();
    if kept.len() == head.headers.len() { None } else { Some(json!({ "responseHeaders": kept })) }
}

/// The body of a redirect, which `fetch` hides.
pub struct BodyCopy {
    /// A `ReadableStream`.
    pub stream: JsValue,
    _filter: Subscription,
}

impl BodyCopy {
    /// Works only inside a blocking listener.
    pub fn start(request_id: &Value) -> Result<Self, Error> {
        let filter = api::call_now("webRequest.filterResponseData", &[api::to_js(request_id)])?;
        let (source, own_filter) = (Object::new(), filter.clone());
        set_handler(&source, "start", move |controller| forward(&own_filter, &controller));
        let close = move || drop(api::invoke(&filter, "close", &[]));
        Ok(Self { stream: Stream::new(&source).into(), _filter: Subscription::new(close) })
    }
}

fn forward(filter: &JsValue, controller: &JsValue) {
    let own = controller.clone();
    set_handler(filter, "ondata", move |event| {
        let _ = api::invoke(&own, "enqueue", &[Uint8Array::new(&api::property(&event, "data")).into()]);
    });
    let own = controller.clone();
    set_handler(filter, "onstop", move |_| drop(api::invoke(&own, "close", &[])));
    let own = controller.clone();
    set_handler(filter, "onerror", move |event| drop(api::invoke(&own, "error", &[event])));
}

fn set_handler(target: &JsValue, name: &str, handler: impl Fn(JsValue) + 'static) {
    let _ = Reflect::set(target, &name.into(), &Closure::<dyn Fn(JsValue)>::new(handler).into_js_value());
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = ReadableStream)]
    type Stream;

    #[wasm_bindgen(constructor, js_class = "ReadableStream")]
    fn new(source: &Object) -> Stream;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(all_cookies: bool, site_state: bool, expected: &[&str]) {
        let mut head = ResponseHead::new("https://a/".parse().unwrap(), 302);
        let headers = [
            ("location", "/next"),
            ("set-cookie", "a=1"),
            ("set-cookie", "b=1; Secure; Partitioned"),
            ("strict-transport-security", "max-age=1"),
            ("alt-svc", "clear"),
        ];
        head.headers = headers.map(|(name, value)| (name.to_owned(), value.to_owned())).into();
        let change = change_response(&head, Withheld { all_cookies, site_state }).unwrap();
        let kept: Vec<_> = change["responseHeaders"].as_array().unwrap().iter().map(|it| &it["value"]).collect();
        assert_eq!(json!(kept), json!(expected));
    }

    #[test]
    fn the_browser_gets_only_what_belongs_in_ordinary_windows() {
        check(false, false, &["/next", "a=1", "max-age=1", "clear"]);
        check(true, false, &["/next", "max-age=1", "clear"]);
        check(true, true, &["/next"]);
    }
}
