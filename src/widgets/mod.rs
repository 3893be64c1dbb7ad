//! Small parts that every feature uses. Their looks are in `styles/base.css` and `styles/widgets.css`.

mod choice;
mod code_block;
mod copy;
mod deferred;
mod dialog;
mod extensions;
pub mod icons;
mod link;
mod markdown;
mod safe_html;
mod save;
mod source_view;
mod timing;
mod with_files;

use leptos::prelude::*;

pub use self::{
    choice::{Select, Tabs},
    code_block::{CodeBlock, fill_with_code},
    copy::{CopyButton, copy_text},
    deferred::{Deferred, afresh, in_parts},
    dialog::Dialog,
    extensions::Extensions,
    icons::Icon,
    link::{ExternalLink, PlaceLink},
    markdown::{LongMarkdown, Markdown},
    safe_html::safe_image,
    save::save_file,
    source_view::SourceView,
    timing::{next_frame, next_task, sleep},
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
