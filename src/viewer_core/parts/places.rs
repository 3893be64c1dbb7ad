//! What tags, operations and schemas share as places: their headings, and their entries in the sidebar.

use leptos::prelude::*;
use speclens_openapi::Target;

use super::link::follow_place_link;
use crate::{
    ui::{CopyButton, aria, icons},
    viewer_core::Viewer,
};

/// The height of a closed `.sl-operation`.
pub const CLOSED_ROW_HEIGHT: f64 = 45.0;
/// The height of `.sl-nav-row`.
pub const NAV_ROW_HEIGHT: f64 = 30.0;

/// The button in a place's heading, which opens and closes it.
pub fn place_toggle(viewer: Viewer, target: Target, content: AnyView) -> AnyView {
    let is_open = move || aria(viewer.is_open(target));
    view! {
        <button type="button" class="sl-chevron" aria-expanded=is_open on:click=move |_| viewer.toggle(target)>
            {content}
        </button>
    }
    .into_any()
}

pub fn copy_link_button(viewer: Viewer, target: Target, label: &'static str) -> AnyView {
    view! { <CopyButton label action="copy-link" icon=icons::LINK text=move || viewer.link_to(target) /> }.into_any()
}

/// A sidebar's link, which is marked while its place is being read.
pub fn nav_link(viewer: Viewer, target: Target, title: Option<String>, content: AnyView) -> AnyView {
    let current = move || (viewer.current_place() == Some(target)).then_some("location");
    let follow = move |event| follow_place_link(viewer, target, &event);
    view! {
        <a href=viewer.link_to(target) title=title aria-current=current on:click=follow>
            {content}
        </a>
    }
    .into_any()
}

/// A sidebar's row with a button that unfolds `entries`. It follows `unfolds_itself` until the reader uses the button.
pub fn nav_branch(
    link: AnyView,
    button_label: String,
    unfolds_itself: Signal<bool>,
    entries: Box<dyn Fn() -> AnyView + Send + Sync>,
) -> AnyView {
    let chosen = RwSignal::new(None);
    let is_unfolded = Memo::new(move |_| chosen.get().unwrap_or_else(|| unfolds_itself.get()));
    view! {
        <div class="sl-nav-row">
            {link}
            <button
                type="button"
                class="sl-nav-fold sl-chevron"
                aria-label=button_label
                aria-expanded=move || aria(is_unfolded.get())
                on:click=move |_| chosen.set(Some(!is_unfolded.get_untracked()))
            />
        </div>
        <div class="sl-nav-children">{move || is_unfolded.get().then(|| untrack(&entries))}</div>
    }
    .into_any()
}
