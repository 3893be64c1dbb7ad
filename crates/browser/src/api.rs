//! The `chrome.*` APIs, called by name. Firefox offers the same namespace, promises included.

use serde_json::Value;
pub use speclens_client::js::{from_js, invoke, property, random_id, settle, sleep, to_js, within};
use wasm_bindgen::prelude::*;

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

/// The object or value at a dotted path under `chrome`, or `undefined`.
pub fn lookup(path: &str) -> JsValue {
    let root = CHROME.with(Clone::clone).map_or(JsValue::UNDEFINED, JsValue::from);
    path.split('.').fold(root, |object, name| property(&object, name))
}

// Named bare: in a Firefox content script, `self` and `window` are the page's and have no `chrome`.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_name = chrome)]
    static CHROME: Option<js_sys::Object>;
}
