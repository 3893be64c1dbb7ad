//! A value as the text of a media type.

use super::xml::write_xml;
use crate::{
    Spec, Value,
    encoding::{Body, form_body},
    media,
    schema::{Picks, Schema, form_fields, parsed_json},
    spec::MediaType,
};

/// Between the parts of a multipart example. A request that is sent has its own.
const BOUNDARY: &str = "boundary";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Syntax {
    Json,
    /// One JSON value a line, each after this prefix.
    JsonLines(&'static str),
    Events,
    Xml,
    Yaml,
    /// A form. Or it is unknown, and a string is the text itself while anything else is shown as JSON.
    Other,
}

/// In every media type but JSON's, a string is taken for text that is already serialised.
pub fn write(spec: &'static Spec, media_type: &MediaType, value: &Value) -> String {
    match value {
        Value::String(text) if Syntax::of(media_type) != Syntax::Json => text.clone(),
        _ => write_picked(spec, media_type, value, &Picks::default()),
    }
}

pub(super) fn write_picked(spec: &'static Spec, media_type: &MediaType, value: &Value, picks: &Picks) -> String {
    let items = if let Value::Array(items) = value { &items[..] } else { std::slice::from_ref(value) };
    match (Syntax::of(media_type), value) {
        (Syntax::Json, _) => value.to_pretty_json(),
        (Syntax::Xml, Value::String(text)) if text.trim_start().starts_with('<') => text.clone(),
        (Syntax::Xml, _) => write_xml(&schema_of(spec, media_type), value, picks),
        (_, Value::String(text)) => text.clone(),
        (Syntax::JsonLines(prefix), _) => items.iter().map(|item| format!("{prefix}{}\n", item.to_json())).collect(),
        (Syntax::Events, _) => items.iter().map(event).collect(),
        (Syntax::Yaml, _) => value.to_yaml(),
        (Syntax::Other, _) => match form_body(media_type, value) {
            Some(Body::Text(text)) => text,
            Some(parts) => String::from_utf8_lossy(&parts.bytes(BOUNDARY)).replace("\r\n", "\n"),
            None => value.to_pretty_json(),
        },
    }
}

/// An example's value. Specs often give a JSON body or a form as a string that holds its text.
pub(super) fn data_of(spec: &'static Spec, media_type: &MediaType, written: Value) -> Value {
    let is_form = media::is_form(media_type.name);
    let Some(text) = written.as_str().filter(|_| is_form || Syntax::of(media_type) == Syntax::Json) else {
        return written;
    };
    let schema = schema_of(spec, media_type);
    if schema.variants().iter().any(|variant| !variant.types().is_empty()) {
        return schema.meant(written);
    }
    let fields = || if is_form { form_fields(text) } else { None };
    parsed_json(text).or_else(fields).unwrap_or(written)
}

impl Syntax {
    fn of(media_type: &MediaType) -> Syntax {
        let essence = media_type.essence();
        match essence.rsplit(['/', '+']).next().unwrap_or_default().trim_start_matches("x-") {
            "json" => Syntax::Json,
            "jsonl" | "ndjson" | "jsonlines" => Syntax::JsonLines(""),
            "json-seq" => Syntax::JsonLines("\u{1e}"),
            "event-stream" => Syntax::Events,
            "xml" => Syntax::Xml,
            "yaml" => Syntax::Yaml,

            _ => Syntax::Other,
        }
    }
}

fn schema_of(spec: &'static Spec, media_type: &MediaType) -> Schema {
    Schema::any(spec).below(media_type.schema)
}

/// A server-sent event. An item with none of an event's fields is its data.
fn event(item: &Value) -> String {
    let lines = |name: &str, value: &Value| -> String {
        value.to_text().split('\n').map(|line| format!("{name}: {line}\n")).collect()
    };
    if item.get("data").or(item.get("event")).is_none() {
        return lines("data", item) + "\n";
    }
    let fields = ["event", "id", "retry", "data"].into_iter().filter_map(|name| Some(lines(name, item.get(name)?)));
    fields.collect::<String>() + "\n"
}
