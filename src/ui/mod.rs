//! Widgets that know no spec and no viewer. Their looks are in `styles/base.css` and `styles/widgets.css`.

mod afresh;
mod choice;
mod code;
mod copy;
mod date_picker;
mod dialog;
mod fold;
pub mod icons;
mod mounted_view;
pub mod notices;
mod slices;
mod source_view;
mod timing;

use leptos::prelude::*;
pub use speclens_client::js::sleep;

pub use self::{
    afresh::{afresh, afresh_if, afresh_on},
    choice::{Select, Tabs},
    code::{fill_with_code, keep_filled},
    copy::{CopyButton, copy_text},
    date_picker::{DateFormat, DatePicker},
    dialog::Dialog,
    fold::FoldButton,
    icons::Icon,
    mounted_view::MountedView,
    slices::{parse_decoded, parse_in_slices, run_slice},
    source_view::SourceView,
    timing::{after_paint, next_frame, next_task},
};

/// An HTTP method in its colour.
#[component]
pub fn MethodBadge(method: &'static str) -> impl IntoView {
    view! {
        <span class="sl-method" data-method=method>
            {method}
        </span>
    }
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
