//! The `chrome.*` APIs, called by name. Firefox offers the same namespace, promises included.

use std::pin::pin;

use futures::future::{Either, select};
use js_sys::{Array, Function, JSON, Promise, Reflect};
use serde_json::Value;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::{Error, Subscription};

/// Calls an API function and waits for its result: `call("tabs.create", &[json!({ "url": url })])`.
pub async fn call(path: &str, arguments: &[Value]) -> Result<Value, Error> {
    let arguments: Vec<_> = arguments.iter().map(to_js).collect();
    Ok(from_js(&call_js(path, &arguments).await?))
}

/// [`call`], for arguments or results that are not JSON.
pub async fn call_js(path: &str, arguments: &[JsValue]) -> Result<JsValue, Error> {
    settle(call_now(path, arguments)?).await
}

/// Calls an API function without waiting, as `permissions.request` needs in order to see the user's gesture.
pub fn call_now(path: &str, arguments: &[JsValue]) -> Result<JsValue, Error> {
    let (owner, name) = path.rsplit_once('.').unwrap_or(("", path));
    invoke(&lookup(owner), name, arguments)
}

/// Listens to an API event, such as `tabs.onUpdated`. The listener gets the event's first three arguments.
/// `extra` are the arguments of `addListener` that follow the listener.
pub fn listen(path: &str, extra: &[Value], listener: impl Fn([Value; 3]) + 'static) -> Result<Subscription, Error> {
    listen_js(&lookup(path), extra, move |arguments| {
        listener(arguments.map(|argument| from_js(&argument)));
        JsValue::UNDEFINED
    })
}

/// [`listen`], on an event object, for listeners that return something or whose arguments are not JSON.
pub fn listen_js(
    event: &JsValue,
    extra: &[Value],
    listener: impl Fn([JsValue; 3]) -> JsValue + 'static,
) -> Result<Subscription, Error> {
    let listener: Box<dyn Fn(JsValue, JsValue, JsValue) -> JsValue> =
        Box::new(move |first, second, third| listener([first, second, third]));
    // Owned by JavaScript, because an event that was already queued may arrive after the listener is removed.
    let listener = Closure::wrap(listener).into_js_value();
    let arguments: Vec<_> = std::iter::once(listener.clone()).chain(extra.iter().map(to_js)).collect();
    invoke(event, "addListener", &arguments)?;
    let event = event.clone();
    Ok(Subscription::new(move || drop(invoke(&event, "removeListener", &[listener]))))
}

/// The URL of a file in the extension's package.
pub fn extension_url(path: &str) -> String {
    call_now("runtime.getURL", &[path.into()]).ok().and_then(|url| url.as_string()).unwrap_or_default()
}

pub fn is_firefox() -> bool {
    extension_url("").starts_with("moz-extension:")
}

/// Whether this page, or this copy of the background, belongs to a private window.
pub fn is_private() -> bool {
    lookup("extension.inIncognitoContext").is_truthy()
}

/// 128 random bits, in hexadecimal.
pub fn random_id() -> String {
    let bytes = js_sys::Uint8Array::new_with_length(16);
    get_random_values(&bytes);
    bytes.to_vec().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Waits at most 24 days, which is the longest that a timer can.
pub async fn sleep(milliseconds: u64) {
    let milliseconds = milliseconds.try_into().unwrap_or(i32::MAX);
    let timer = Promise::new(&mut |resolve, _| set_timeout(&resolve, milliseconds));
    let _ = JsFuture::from(timer).await;
}

/// `None` if `work` takes longer, and then it is dropped.
pub async fn within<T>(milliseconds: u64, work: impl Future<Output = T>) -> Option<T> {
    match select(pin!(work), pin!(sleep(milliseconds))).await {
        Either::Left((output, _)) => Some(output),
        Either::Right(_) => None,
    }
}

/// The object or value at a dotted path under `chrome`, or `undefined`.
pub fn lookup(path: &str) -> JsValue {
    let root = CHROME.with(Clone::clone).map_or(JsValue::UNDEFINED, JsValue::from);
    path.split('.').fold(root, |object, name| property(&object, name))
}

/// A property of anything, or `undefined`.
pub fn property(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or(JsValue::UNDEFINED)
}

/// Calls a method of anything.
pub fn invoke(object: &JsValue, method: &str, arguments: &[JsValue]) -> Result<JsValue, Error> {
    let function = property(object, method);
    if !function.is_function() {
        return Err(Error(format!("The browser does not offer {method} here.")));
    }
    Ok(function.unchecked_ref::<Function>().apply(object, &arguments.iter().collect::<Array>())?)
}

/// Waits for a value that may be a promise.
pub async fn settle(value: JsValue) -> Result<JsValue, Error> {
    Ok(JsFuture::from(Promise::resolve(&value)).await?)
}

pub fn to_js(value: &Value) -> JsValue {
    JSON::parse(&value.to_string()).unwrap_or(JsValue::UNDEFINED)
}

/// What JSON cannot hold becomes `null`.
pub fn from_js(value: &JsValue) -> Value {
    let text = JSON::stringify(value).ok().and_then(|text| text.as_string());
    text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
}

// Named bare: in a Firefox content script, `self` and `window` are the page's and have no `chrome`.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_name = chrome)]
    static CHROME: Option<js_sys::Object>;

    #[wasm_bindgen(js_name = setTimeout)]
    fn set_timeout(callback: &Function, milliseconds: i32);

    #[wasm_bindgen(js_namespace = crypto, js_name = getRandomValues)]
    fn get_random_values(bytes: &js_sys::Uint8Array);
}
