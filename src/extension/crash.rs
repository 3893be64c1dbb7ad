//! A panic ends the WASM, so the page is told before it does. `extension/failure.js` draws the message.

use std::cell::{Cell, OnceCell};

use js_sys::Function;
use speclens_client::{Error, js};
use wasm_bindgen::prelude::*;

use super::{host::on_window, instance};

thread_local! {
    static SHOW: OnceCell<Function> = const { OnceCell::new() };
    static SOURCE: Cell<&'static str> = const { Cell::new("") };
}

/// `show` is called with the reason and the spec's text.
pub fn report_to(show: Function) {
    SHOW.with(|slot| slot.set(show).unwrap_or_default());
    std::panic::set_hook(Box::new(|panic| report(&panic.to_string())));
    // Running out of memory or of stack skips the hook.
    for name in ["error", "unhandledrejection"] {
        instance::keep(on_window(name, report_trap));
    }
}

/// From here on, the page's own copy of the text may be gone.
pub fn offer_source(source: &'static str) {
    SOURCE.set(source);
}

pub fn report(reason: &str) {
    web_sys::console::error_1(&reason.into());
    SHOW.with(|show| show.get().map(|show| show.call2(&JsValue::NULL, &reason.into(), &SOURCE.take().into())));
}

fn report_trap(event: JsValue) {
    let mut error = js::property(&event, "error");
    if !error.is_object() {
        error = js::property(&event, "reason");
    }
    if js::property(&error, "name") == "RuntimeError" {
        report(&Error::from(error).0);
    }
}
