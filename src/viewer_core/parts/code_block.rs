//! A block of code, coloured if the options say so.

use leptos::prelude::*;
use speclens_openapi::highlight::Language;
use web_sys::Element;

use crate::{ui::keep_filled, viewer_core::Viewer};

/// For code of up to a few hundred kilobytes; `SourceView` takes any size.
#[component]
pub fn CodeBlock(
    viewer: Viewer,
    #[prop(into)] code: Signal<String>,
    language: Language,
    /// What a screen reader calls the block.
    label: &'static str,
    /// The `data-part` hook.
    #[prop(optional)]
    part: Option<&'static str>,
) -> impl IntoView {
    let language = if viewer.options().syntax_highlight_activate { language } else { Language::Plain };
    let fill = move |block: Element| keep_filled(block, code, language);
    view! { <pre class="sl-code" data-part=part role="group" aria-label=label tabindex="0" use:fill /> }
}
