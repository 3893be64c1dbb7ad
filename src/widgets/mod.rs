//! Small parts that every feature uses. Their looks are in `styles/base.css` and `styles/widgets.css`.

mod choice;
mod code_block;
mod copy;
mod deferred;
mod dialog;
mod extensions;
mod fold;
pub mod icons;
mod link;
mod markdown;
mod places;
mod safe_html;
mod slices;
mod source_view;
mod timing;
mod with_files;

use leptos::prelude::*;
pub use speclens_browser::api::sleep;

pub use self::{
    choice::{Select, Tabs},
    code_block::{CodeBlock, fill_with_code, keep_filled},
    copy::{CopyButton, copy_text},
    deferred::{Deferred, afresh, afresh_on, in_parts},
    dialog::Dialog,
    extensions::Extensions,
    fold::FoldButton,
    icons::Icon,
    link::{ExternalLink, PlaceLink},
    markdown::{LongMarkdown, Markdown},
    places::{CLOSED_ROW_HEIGHT, NAV_ROW_HEIGHT, copy_link_button, nav_branch, nav_link, place_toggle},
    safe_html::safe_image,
    slices::{parse_in_slices, run_slice},
    source_view::SourceView,
    timing::{after_paint, next_frame, next_task},
    with_files::{FilesProgress, WithFiles},
};

/// An HTTP method in its colour.
#[component]
pub fn MethodBadge(method: &'static str) -> impl IntoView {
    view! { <span class="sl-method" data-method=method>{method}</span> }
}

/// A flag as the text that ARIA attributes take.
pub fn aria(flag: bool) -> &'static str {
    if flag { "true" } else { "false" }
}

/// Moves the focus without scrolling.
pub fn focus_in_place(element: &web_sys::HtmlElement) {
    let options = web_sys::FocusOptions::new();
    options.set_prevent_scroll(true);
    let _ = element.focus_with_options(&options);
}
