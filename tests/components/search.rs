//! The search shortcuts, with two viewers in one page.

use leptos::prelude::document;
use speclens_settings::Resolved;
use wasm_bindgen_test::wasm_bindgen_test;
use web_sys::{HtmlElement, KeyboardEvent, KeyboardEventInit};

use crate::support::Shown;

const INPUT: &str = "[data-part=search]";

#[wasm_bindgen_test]
async fn the_viewer_with_the_focus_answers_the_shortcut() {
    let spec = "openapi: 3.1.0\npaths: {/a: {get: {}}}";
    let (first, second) = (Shown::new(spec, Resolved::default()).await, Shown::new(spec, Resolved::default()).await);
    for shown in [&second, &first] {
        press_slash(&shown.all("[data-operation] button")[0]);
        assert_eq!(document().active_element().as_ref(), Some(&*shown.all(INPUT)[0]));
    }

    first.root.set_hidden(true);
    second.root.scroll_into_view();
    press_slash(&document().body().unwrap());
    assert_eq!(document().active_element().as_ref(), Some(&*second.all(INPUT)[0]), "else the one on screen");
}

fn press_slash(target: &HtmlElement) {
    let init = KeyboardEventInit::new();
    init.set_key("/");
    init.set_bubbles(true);
    init.set_cancelable(true);
    target.dispatch_event(&KeyboardEvent::new_with_keyboard_event_init_dict("keydown", &init).unwrap()).unwrap();
}
