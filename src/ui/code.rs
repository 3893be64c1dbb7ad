//! Highlighted code.

use leptos::prelude::*;
use speclens_openapi::highlight::{Language, Token, highlight};
use wasm_bindgen::JsValue;
use web_sys::{Element, Node};

/// Longer code is shown in one colour, since every run is an element.
const MAX_HIGHLIGHTED_BYTES: usize = 60_000;

/// Makes `block` follow `code`. Only the runs that change are replaced, so that a keystroke costs little.
pub fn keep_filled(block: Element, code: Signal<String>, language: Language) {
    // The view may hand over an element that it has used before.
    block.set_text_content(None);
    let effect = RenderEffect::new(move |before: Option<Vec<(Token, String)>>| {
        let before = before.unwrap_or_default();
        let code = code.get();
        let now: Vec<_> = runs(&code, language).into_iter().map(|(token, text)| (token, text.to_owned())).collect();
        let _ = replace_runs(&block, &before, &now);
        now
    });
    StoredValue::new_local(effect);
}

/// Replaces `element`'s content with `code`, as text nodes and coloured spans.
pub fn fill_with_code(element: &Element, code: &str, language: Language) -> Result<(), JsValue> {
    element.set_text_content(None);
    for (token, text) in runs(code, language) {
        element.append_with_node_1(&run_node(token, text)?)?;
    }
    Ok(())
}

fn runs(code: &str, language: Language) -> Vec<(Token, &str)> {
    highlight(code, if code.len() > MAX_HIGHLIGHTED_BYTES { Language::Plain } else { language })
}

/// `element` has one child for each run of `before`.
fn replace_runs(element: &Element, before: &[(Token, String)], now: &[(Token, String)]) -> Result<(), JsValue> {
    let same_at_start = before.iter().zip(now).take_while(|(old, new)| old == new).count();
    let ends = before.iter().skip(same_at_start).rev().zip(now.iter().skip(same_at_start).rev());
    let same_at_end = ends.take_while(|(old, new)| old == new).count();
    let mut next = element.child_nodes().item(same_at_start as u32);
    for _ in same_at_start..before.len() - same_at_end {
        let Some(old) = next else { break };
        next = old.next_sibling();
        element.remove_child(&old)?;
    }
    for (token, text) in now.get(same_at_start..now.len() - same_at_end).unwrap_or_default() {
        element.insert_before(&run_node(*token, text)?, next.as_ref())?;
    }
    Ok(())
}

fn run_node(token: Token, text: &str) -> Result<Node, JsValue> {
    let class = match token {
        Token::Plain => return Ok(document().create_text_node(text).into()),
        Token::Key => "sl-key",
        Token::String => "sl-string",
        Token::Number => "sl-number",
        Token::Keyword => "sl-keyword",
        Token::Comment => "sl-comment",
    };
    let span = document().create_element("span")?;
    span.set_class_name(class);
    span.set_text_content(Some(text));
    Ok(span.into())
}
