//! Component tests. They run in headless Chromium: `cargo xtask test components`.
#![cfg(target_arch = "wasm32")]
// Clippy does not know `wasm_bindgen_test`, and would take these for product code.
#![allow(clippy::panic, clippy::unwrap_used)]

mod hosted;
mod plugins;
mod reference;
mod requests;
mod search;
mod session;
mod support;

wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);
