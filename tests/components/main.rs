//! Component tests. They run in headless Chromium: `cargo xtask test components`.
#![cfg(target_arch = "wasm32")]

mod reference;
mod support;

wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);
