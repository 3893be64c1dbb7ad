//! Highlighted code.

use leptos::prelude::*;
use speclens_openapi::highlight::{Language, Token, highlight};
use wasm_bindgen::JsValue;
use web_sys::Element;

use crate::viewer::Viewer;

/// Longer code is shown in one colour, since every run is an element.
const MAX_HIGHLIGHTED_BYTES: usize = 60_000;

/// For code of up to a few hundred kilobytes; `SourceView` takes any size.
#[component]
pub fn CodeBlock(
    viewer: Viewer,
    code: String,
    language: Language,
    /// What a screen reader calls the block.
    label: &'static str,
    /// The `data-part` hook.
    #[prop(optional)]
    part: Option<&'static str>,
) -> impl IntoView {
    let language = if viewer.options().syntax_highlight_activate { language } else { Language::Plain };
    let fill = move |element: Element| fill_with_code(&element, &code, language).unwrap_or_default();
    view! { <pre class="sl-code" data-part=part role="group" aria-label=label tabindex="0" use:fill /> }
}

/// Replaces `element`'s content with `code`, as text nodes and coloured spans.
pub fn fill_with_code(element: &Element, code: &str, language: Language) -> Result<(), JsValue> {
    element.set_text_content(None);
    let page = document();
    for (token, text) in highlight(code, if code.len() > MAX_HIGHLIGHTED_BYTES { Language::Plain } else { language }) {
        let class = match token {
            Token::Plain => {
                element.append_with_str_1(text)?;
                continue;
            }
            Token::Key => "sl-key",
            Token::String => "sl-string",
            Token::Number => "sl-number",
            Token::Keyword => "sl-keyword",
            Token::Comment => "sl-comment",
        };
        let span = page.create_element("span")?;
        span.set_class_name(class);
        span.set_text_content(Some(text));
        element.append_child(&span)?;
    }
    Ok(())
}
