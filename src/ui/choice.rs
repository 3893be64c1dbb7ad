//! Choosing one of several labels, by its index.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlSelectElement, KeyboardEvent};

use super::aria;

/// A row of tabs, moved through with the arrow keys.
#[component]
pub fn Tabs(
    /// What a screen reader calls the row.
    label: &'static str,
    choices: Vec<String>,
    #[prop(into)] selected: Signal<usize>,
    #[prop(into)] on_select: Callback<(usize,)>,
) -> impl IntoView {
    let count = choices.len().max(1);
    let on_key = move |event: KeyboardEvent| {
        let next = match event.key().as_str() {
            "ArrowRight" => (selected.get_untracked() + 1) % count,
            "ArrowLeft" => (selected.get_untracked() + count - 1) % count,
            "Home" => 0,
            "End" => count - 1,
            _ => return,
        };
        event.prevent_default();
        on_select.run((next,));
        let tab = event.current_target().and_then(|row| row.unchecked_into::<Element>().children().item(next as u32));
        if let Some(tab) = tab {
            let _ = tab.unchecked_into::<HtmlElement>().focus();
        }
    };
    let tab = move |(index, choice): (usize, String)| {
        view! {
            <button
                type="button"
                role="tab"
                aria-selected=move || aria(selected.get() == index)
                tabindex=move || if selected.get() == index { "0" } else { "-1" }
                on:click=move |_| on_select.run((index,))
            >
                {choice}
            </button>
        }
    };
    view! {
        <div class="sl-tabs" role="tablist" aria-label=label on:keydown=on_key>
            {choices.into_iter().enumerate().map(tab).collect_view()}
        </div>
    }
}

#[component]
pub fn Select(
    /// What a screen reader calls the list.
    label: &'static str,
    choices: Vec<String>,
    #[prop(into)] selected: Signal<usize>,
    #[prop(into)] on_select: Callback<(usize,)>,
) -> impl IntoView {
    let on_change = move |event| {
        if let Ok(index) = usize::try_from(event_target::<HtmlSelectElement>(&event).selected_index()) {
            on_select.run((index,));
        }
    };
    let option = move |(index, choice): (usize, String)| {
        view! { <option prop:selected=move || selected.get() == index>{choice}</option> }
    };
    view! {
        <select class="sl-select" aria-label=label on:change=on_change>
            {choices.into_iter().enumerate().map(option).collect_view()}
        </select>
    }
}
