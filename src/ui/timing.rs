//! Waiting, so that long work can be cut into short tasks.

use futures::channel::oneshot;
use leptos::prelude::*;
use speclens_client::{Subscription, js};

use super::sleep;

/// A hidden tab draws no frames, and must still get on.
const LONGEST_FRAME_MILLISECONDS: u64 = 100;

/// Lets the browser handle input and draw. A message is used because timers are slowed down, most of all in a
/// hidden tab.
pub async fn next_task() {
    let Ok(channel) = web_sys::MessageChannel::new() else { return sleep(0).await };
    let (wake, woken) = oneshot::channel();
    let listener = wasm_bindgen::closure::Closure::once_into_js(move || wake.send(()).unwrap_or_default());
    channel.port1().set_onmessage(Some(wasm_bindgen::JsCast::unchecked_ref(&listener)));
    // An open port would keep its listener, and with it this WASM instance, even if the task is dropped.
    let port = channel.port1();
    let _closes_port = Subscription::new(move || port.close());
    if channel.port2().post_message(&wasm_bindgen::JsValue::NULL).is_ok() {
        let _ = woken.await;
    }
}

/// Ends just before the next frame is drawn.
pub async fn next_frame() {
    let (wake, woken) = oneshot::channel();
    request_animation_frame(move || wake.send(()).unwrap_or_default());
    js::within(LONGEST_FRAME_MILLISECONDS, woken).await;
}

/// Ends once the next frame has been drawn.
pub async fn after_paint() {
    next_frame().await;
    next_task().await;
}
