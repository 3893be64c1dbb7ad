//! A description: CommonMark with tables and safe inline HTML.

use leptos::prelude::*;
use speclens_openapi::markup::{is_plain_paragraph, markdown_to_unsafe_html};
use wasm_bindgen::JsCast;
use web_sys::{Element, MouseEvent};

use super::{link::is_plain_click, safe_html::fill_with_safe_html};
use crate::{ui::FoldButton, viewer_core::Viewer};

#[component]
pub fn Markdown(
    viewer: Viewer,
    text: &'static str,
    /// The level of the heading that the text stands under; its own headings go below that.
    #[prop(default = 4)]
    under_level: u8,
) -> impl IntoView {
    let fill = move |element: Element| {
        let is_filled = !is_plain_paragraph(text.trim_end())
            && fill_with_safe_html(viewer, &element, &markdown_to_unsafe_html(text), under_level).is_ok();
        if !is_filled {
            element.set_text_content(Some(text.trim_end()));
        }
    };
    let on_click = move |event| {
        follow_fragment_link(viewer, &event);
    };
    view! { <div class="sl-markdown" dir="auto" use:fill on:click=on_click /> }
}

/// A description that is cut short until asked for, so that it does not push the operations out of sight.
#[component]
pub fn LongMarkdown(
    viewer: Viewer,
    text: &'static str,
    under_level: u8,
    /// About how many lines are shown at first.
    lines: usize,
) -> impl IntoView {
    const CHARACTERS_IN_A_LINE: usize = 100;
    let estimate: usize = text.lines().map(|line| line.len().div_ceil(CHARACTERS_IN_A_LINE)).sum();
    if estimate <= lines * 3 / 2 {
        return view! { <Markdown viewer text under_level /> }.into_any();
    }
    let is_whole = RwSignal::new(false);
    view! {
        <div
            class:sl-clamped=move || !is_whole.get()
            style=("--sl-lines", lines.to_string())
            on:focusin=move |_| is_whole.set(true)
        >
            <Markdown viewer text under_level />
        </div>
        <FoldButton is_open=is_whole class="sl-more">
            {move || if is_whole.get() { "Show less" } else { "Show more" }}
        </FoldButton>
    }
    .into_any()
}

fn follow_fragment_link(viewer: Viewer, event: &MouseEvent) -> Option<()> {
    if !is_plain_click(event) {
        return None;
    }
    let link = event.target()?.unchecked_into::<Element>().closest("a[data-fragment]").ok()??;
    event.prevent_default();
    viewer.follow_link(&link.get_attribute("data-fragment")?, link.closest(".sl-markdown").ok()?.as_ref());
    Some(())
}
