//! The button that shows or hides a part.

use leptos::prelude::*;

use super::aria;

#[component]
pub fn FoldButton(
    is_open: RwSignal<bool>,
    #[prop(default = "sl-chevron")] class: &'static str,
    /// The `data-action` hook.
    #[prop(optional)]
    action: Option<&'static str>,
    children: Children,
) -> impl IntoView {
    let toggle = move |_| is_open.update(|is_open| *is_open = !*is_open);
    view! {
        <button type="button" class=class data-action=action aria-expanded=move || aria(is_open.get()) on:click=toggle>
            {children()}
        </button>
    }
}
