//! Copying to the clipboard.

use std::sync::Arc;

use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use wasm_bindgen_futures::JsFuture;
use web_sys::{ClipboardEvent, HtmlDocument};

use super::{icons, sleep};

const CONFIRMATION_MILLISECONDS: u64 = 1500;

/// An icon button that copies, and says whether it could.
#[component]
pub fn CopyButton(
    /// What a screen reader and the tooltip say.
    label: &'static str,
    /// Called on each real click, so it may give what is masked on screen.
    text: impl Fn() -> String + Send + Sync + 'static,
    #[prop(default = icons::COPY)] icon: &'static str,
    /// The `data-action` hook.
    #[prop(default = "copy")]
    action: &'static str,
) -> impl IntoView {
    copy_button(label, Arc::new(text), icon, action)
}

fn copy_button(
    label: &'static str,
    text: Arc<dyn Fn() -> String + Send + Sync>,
    icon: &'static str,
    action: &'static str,
) -> AnyView {
    let outcome = RwSignal::new(None);
    let copy = move |event: web_sys::MouseEvent| {
        // The text may hold a secret, and a page's script can read what it made us copy.
        if !event.is_trusted() {
            return;
        }
        let text = text();
        spawn_local(async move {
            outcome.try_set(Some(copy_text(&text).await));
            sleep(CONFIRMATION_MILLISECONDS).await;
            outcome.try_set(None);
        });
    };
    let title = move || match outcome.get() {
        None => label,
        Some(true) => "Copied",
        Some(false) => "The browser refused to copy",
    };
    let path = move || match outcome.get() {
        None => icon,
        Some(true) => icons::CHECK,
        Some(false) => icons::ALERT,
    };
    view! {
        <button type="button" class="sl-icon-button" data-action=action title=title on:click=copy>
            <svg class="sl-icon" viewBox="0 0 16 16" aria-hidden="true">
                <path d=path />
            </svg>
        </button>
    }
    .into_any()
}

/// Says whether the browser allowed it. Call it during a click.
pub async fn copy_text(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    let is_available = !JsValue::is_undefined(&clipboard);
    (is_available && JsFuture::from(clipboard.write_text(text)).await.is_ok()) || copy_by_command(text)
}

/// Pages served over plain HTTP have no Clipboard API.
fn copy_by_command(text: &str) -> bool {
    let text = text.to_owned();
    let supply = Closure::<dyn Fn(ClipboardEvent)>::new(move |event: ClipboardEvent| {
        if event.clipboard_data().is_some_and(|data| data.set_data("text/plain", &text).is_ok()) {
            event.prevent_default();
        }
    });
    let page: HtmlDocument = document().unchecked_into();
    let _ = page.add_event_listener_with_callback("copy", supply.as_ref().unchecked_ref());
    let copied = page.exec_command("copy") == Ok(true);
    let _ = page.remove_event_listener_with_callback("copy", supply.as_ref().unchecked_ref());
    copied
}
