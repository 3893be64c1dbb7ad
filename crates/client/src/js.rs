//! JavaScript values, promises and timers.

use std::pin::pin;

use futures::future::{Either, select};
use js_sys::{Array, Function, JSON, Promise, Reflect};
use serde_json::Value;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::{Error, Subscription};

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

/// 128 random bits, in hexadecimal.
pub fn random_id() -> String {
    let bytes = js_sys::Uint8Array::new_with_length(16);
    get_random_values(&bytes);
    bytes.to_vec().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Waits at most 24 days, which is the longest that a timer can.
pub async fn sleep(milliseconds: u64) {
    let milliseconds = milliseconds.try_into().unwrap_or(i32::MAX);
    let mut timer = JsValue::UNDEFINED;
    let ended = Promise::new(&mut |resolve, _| timer = set_timeout(&resolve, milliseconds));
    // A timer that nobody waits for would keep this WASM instance in memory.
    let _clears_timer = Subscription::new(move || clear_timeout(&timer));
    let _ = JsFuture::from(ended).await;
}

/// `None` if `work` takes longer, and then it is dropped.
pub async fn within<T>(milliseconds: u64, work: impl Future<Output = T>) -> Option<T> {
    match select(pin!(work), pin!(sleep(milliseconds))).await {
        Either::Left((output, _)) => Some(output),
        Either::Right(_) => None,
    }
}

// Named bare: in a Firefox content script, `self` and `window` are the page's.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = setTimeout)]
    fn set_timeout(callback: &Function, milliseconds: i32) -> JsValue;

    #[wasm_bindgen(js_name = clearTimeout)]
    fn clear_timeout(timer: &JsValue);

    #[wasm_bindgen(js_namespace = crypto, js_name = getRandomValues)]
    fn get_random_values(bytes: &js_sys::Uint8Array);
}
