//! A panic ends the WASM, so the page is told before it does. `extension/failure.js` draws the message.

use std::cell::{Cell, OnceCell};

use js_sys::Function;
use wasm_bindgen::prelude::*;

/// `show` is called with the reason and the spec's text.
#[wasm_bindgen(js_name = onCrash)]
pub fn on_crash(show: Function) {
    if SHOW.with(|slot| slot.set(show)).is_err() {
        return;
    }
    std::panic::set_hook(Box::new(|panic| report(&panic.to_string())));
    // Running out of memory or of stack skips the hook.
    let on_error = Closure::<dyn Fn(JsValue)>::new(|event: JsValue| {
        let property = speclens_browser::api::property;
        let error = Some(property(&event, "error")).filter(JsValue::is_object).unwrap_or(property(&event, "reason"));
        if property(&error, "name") == "RuntimeError" {
            report(&speclens_browser::Error::from(error).0);
        }
    });
    let on_error = on_error.into_js_value();
    for name in ["error", "unhandledrejection"] {
        let _ = leptos::prelude::window().add_event_listener_with_callback(name, on_error.unchecked_ref());
    }
}

/// From here on, the page's own copy of the text may be gone.
pub fn offer_source(source: &'static str) {
    SOURCE.set(source);
}

thread_local! {
    static SHOW: OnceCell<Function> = const { OnceCell::new() };
    static SOURCE: Cell<&'static str> = const { Cell::new("") };
}

fn report(reason: &str) {
    web_sys::console::error_1(&reason.into());
    SHOW.with(|show| show.get().map(|show| show.call2(&JsValue::NULL, &reason.into(), &SOURCE.take().into())));
}
