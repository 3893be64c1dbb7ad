//! `/` and Ctrl-K or Cmd-K.

use leptos::{ev, html::Input, prelude::*, task::spawn_local};
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

use crate::{ui::focus_in_place, viewer_core::Viewer};

#[derive(Clone, Copy)]
pub struct Shortcuts {
    input: NodeRef<Input>,
    focused_before: StoredValue<Option<HtmlElement>, LocalStorage>,
}

impl Shortcuts {
    /// Listens until the view that calls it is taken away.
    pub fn listen(viewer: Viewer, input: NodeRef<Input>) -> Shortcuts {
        let shortcuts = Shortcuts { input, focused_before: StoredValue::new_local(None) };
        let listener = window_event_listener(ev::keydown, move |event| {
            let target = event.target().and_then(|target| target.dyn_into::<HtmlElement>().ok());
            if is_shortcut(&event, target.as_ref()) && is_meant_for(viewer, target.as_ref()) {
                event.prevent_default();
                shortcuts.focused_before.try_set_value(target);
                viewer.hide_source();
                // At once, so that the next key is not lost, and again once the Raw view has made way.
                shortcuts.focus();
                spawn_local(async move {
                    leptos::task::tick().await;
                    shortcuts.focus();
                });
            }
        });
        on_cleanup(move || listener.remove());
        shortcuts
    }

    /// Leaves the search box for where the shortcut was pressed.
    pub fn give_focus_back(self) {
        if let Some(input) = self.input.get_untracked() {
            let _ = input.blur();
        }
        if let Some(element) = self.focused_before.try_update_value(Option::take).flatten() {
            focus_in_place(&element);
        }
    }

    fn focus(self) {
        let Some(input) = self.input.try_get_untracked().flatten() else { return };
        if document().active_element().as_ref() != Some(&input) {
            focus_in_place(&input);
            input.select();
        }
    }
}

fn is_shortcut(event: &KeyboardEvent, target: Option<&HtmlElement>) -> bool {
    let is_typing =
        target.is_some_and(|it| it.is_content_editable() || it.matches("input, textarea, select") == Ok(true));
    let has_command_key = event.ctrl_key() || event.meta_key();
    // Autofill sends key events that have no key.
    let key = js_sys::Reflect::get(event, &"key".into()).ok().and_then(|key| key.as_string()).unwrap_or_default();
    let is_pressed = match key.as_str() {
        "/" => !has_command_key && !is_typing,
        "k" | "K" => has_command_key && !event.shift_key() && !event.alt_key(),
        _ => false,
    };
    is_pressed && !event.default_prevented() && !matches!(document().query_selector("dialog:modal"), Ok(Some(_)))
}

/// Of several viewers in a page, the one with the focus answers, or else the first that is on screen and may
/// take the page's keys.
fn is_meant_for(viewer: Viewer, target: Option<&HtmlElement>) -> bool {
    let root = viewer.root();
    match target.and_then(|target| target.closest(".sl-root").ok()?) {
        Some(focused_root) => focused_root == *root,
        None if !viewer.client().page.is_whole_page() => false,
        None => {
            let frame = root.get_bounding_client_rect();
            let height = window().inner_height().ok().and_then(|height| height.as_f64());
            frame.bottom() > 0.0 && frame.top() < height.unwrap_or(f64::MAX)
        }
    }
}
