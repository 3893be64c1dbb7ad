//! The small print under a field: limits, default, pattern, examples and allowed values.

use leptos::prelude::*;
use speclens_openapi::{
    Node, Value,
    schema::{MAX_OFFERED_VALUES, NamedValue, Schema},
    shorten,
};

use crate::{
    ui::FoldButton,
    viewer_core::{
        Viewer,
        parts::{Markdown, in_parts},
    },
};

const MAX_VALUE_CHARACTERS: usize = 160;
const MAX_EXAMPLES: usize = 5;
/// How many allowed values are listed before the rest is asked for.
const VALUES_AT_FIRST: usize = 10;
const DESCRIBED_VALUE_HEIGHT: f64 = 26.0;

/// Words, followed by values in code style.
#[derive(Clone)]
pub struct Fact {
    pub words: String,
    pub values: Vec<String>,
}

impl Fact {
    pub fn words(words: impl Into<String>) -> Fact {
        Fact { words: words.into(), values: Vec::new() }
    }

    pub fn value(words: &str, value: impl Into<String>) -> Fact {
        Fact { words: words.to_owned(), values: vec![value.into()] }
    }
}

pub fn limits(schema: &Schema) -> Vec<Fact> {
    let patterns = schema.patterns().map(|pattern| Fact::value("matches", pattern));
    schema.constraints().into_iter().map(Fact::words).chain(patterns).collect()
}

pub fn default_of(schema: &Schema) -> Option<Fact> {
    schema.default_value().map(|value| Fact::value("default", short_text_of(&schema.meant(value.to_value()))))
}

/// The names that references reach the schema by.
pub fn identifiers(schema: &Schema) -> Vec<Fact> {
    let fact = |keyword| Some(Fact::value(keyword, schema.identity()?.str(keyword)?));
    ["$id", "$anchor", "$dynamicAnchor"].into_iter().filter_map(fact).collect()
}

/// Only scalars and lists of them: an object's example is in the example panel.
pub fn examples_of(schema: &Schema) -> Option<Fact> {
    let is_simple = |example: &Node| !example.is_object() && example.items().all(Node::is_empty);
    let values: Vec<_> = schema.examples().into_iter().filter(is_simple).take(MAX_EXAMPLES).map(short_text).collect();
    if values.is_empty() || schema.lists_values() {
        return None;
    }
    let words = if values.len() > 1 { "examples" } else { "example" };
    Some(Fact { words: words.to_owned(), values })
}

/// A string without quotes, unless it would then be invisible; anything else as JSON.
pub fn short_text(value: Node) -> String {
    short_text_of(&value.to_value())
}

fn short_text_of(value: &Value) -> String {
    let is_blank = value.as_str().is_some_and(|text| text.trim().is_empty());
    shorten(&if is_blank { value.to_json() } else { value.to_text() }, MAX_VALUE_CHARACTERS)
}

pub fn fact_line(facts: Vec<Fact>) -> Option<AnyView> {
    if facts.is_empty() {
        return None;
    }
    let fact = |Fact { words, values }| view! { <span>{words} {values.into_iter().map(code).collect_view()}</span> };
    Some(view! { <p class="sl-facts">{facts.into_iter().map(fact).collect_view()}</p> }.into_any())
}

pub fn allowed_values(viewer: Viewer, schema: &Schema) -> Option<AnyView> {
    let (schema, values) = (schema.clone(), schema.first_values());
    let count = values.len();
    let words = match count {
        0 => return None,
        1 => "always",
        _ => "one of",
    };
    let is_described = values.iter().any(|allowed| allowed.description.is_some());
    // Hiding only a few would save no room.
    let is_long = count > VALUES_AT_FIRST + VALUES_AT_FIRST / 2;
    let is_whole = RwSignal::new(!is_long);
    let list = move || {
        let shown =
            if is_whole.get() { schema.named_values() } else { values.iter().take(VALUES_AT_FIRST).cloned().collect() };
        if !is_described {
            return shown.iter().map(named).collect_view().into_any();
        }
        let length = shown.len();
        let row = move |index: usize| shown.get(index).map(|allowed| described(viewer, allowed)).into_any();
        untrack(|| in_parts(viewer, length, DESCRIBED_VALUE_HEIGHT, |range| range.start == 0, row))
    };
    let more = is_long.then(|| match count {
        ..=MAX_OFFERED_VALUES => more_button(is_whole, count - VALUES_AT_FIRST).into_any(),
        _ => fold_button(is_whole, "Show all".to_owned()).into_any(),
    });
    let values = view! {
        <div class="sl-values" data-part="allowed-values">
            <span>{words}</span>
            {list}
            {more}
        </div>
    };
    Some(values.into_any())
}

/// The button under a list whose last `hidden` entries are left out at first.
pub fn more_button(is_whole: RwSignal<bool>, hidden: usize) -> impl IntoView {
    fold_button(is_whole, format!("{hidden} more"))
}

fn fold_button(is_whole: RwSignal<bool>, unfold: String) -> impl IntoView {
    let label = move || if is_whole.get() { "Show fewer".to_owned() } else { unfold.clone() };
    view! {
        <FoldButton is_open=is_whole class="sl-more">
            {label}
        </FoldButton>
    }
}

fn described(viewer: Viewer, allowed: &NamedValue) -> AnyView {
    let description = allowed.description.map(|text| view! { <Markdown viewer text /> });
    view! { <div class="sl-described-value">{named(allowed)} {description}</div> }.into_any()
}

fn named(allowed: &NamedValue) -> AnyView {
    let value = code(short_text_of(&allowed.value));
    let Some(name) = allowed.name else { return value.into_any() };
    view! { <span class="sl-named-value">{value} " " <span dir="auto">{name}</span></span> }.into_any()
}

/// The space keeps values apart in copied text and for screen readers.
fn code(text: String) -> impl IntoView {
    view! {
        " "
        <code dir="auto">{text}</code>
    }
}
