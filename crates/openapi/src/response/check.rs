//! Where a response differs from what its operation documents.

use super::{Framing, Item};
use crate::{
    Document, Format, Node, Operation, Value,
    request::{located, media, read_value},
    schema::{Schema, Type},
    spec::{MediaType, Parameter, Response},
    validate::{Direction, Validator},
};

/// A longer body is not compared with its schema.
pub const MAX_CHECKED_BYTES: usize = 2 * 1024 * 1024;

pub struct Checker {
    operation: Operation,
    status: u16,
    documented: Option<Response>,
    media_type: String,
    validator: Validator<'static>,
}

impl Checker {
    /// `media_type` is the response's `Content-Type`, or empty.
    pub fn new(operation: Operation, status: u16, media_type: &str) -> Checker {
        let validator = Validator::for_spec(operation.spec).with_direction(Direction::Response);
        Checker {
            operation,
            status,
            documented: operation.response_for(status),
            media_type: media_type.trim().to_owned(),
            validator: validator.with_formats().with_overlapping_choices(),
        }
    }

    /// What is wrong with the status and the headers.
    pub fn check_head(&self, headers: &[(String, String)]) -> Vec<String> {
        let Some(documented) = &self.documented else {
            return vec![format!("Status {} is undocumented", self.status)];
        };
        let declared = documented.headers.iter().flatten().filter(|it| !it.name.eq_ignore_ascii_case("content-type"));
        let mut findings: Vec<_> = declared.flat_map(|header| self.check_header(header, headers)).collect();
        if !self.media_type.is_empty() && !documented.content.is_empty() && self.content().is_none() {
            let essence = media::essence(&self.media_type);
            let are_parameters_at_fault = documented.content.iter().any(|it| media::includes(it.name, &essence));
            let name = if are_parameters_at_fault { &self.media_type } else { &essence };
            findings.push(format!("The media type {name} is undocumented for this status"));
        }
        findings
    }

    /// What is wrong with a whole body. `None` where it was not compared with a schema.
    pub fn check_body(&self, text: &str) -> Option<Vec<String>> {
        let schema = self.content()?.schema?;
        let has_body = self.operation.method != "HEAD" && !matches!(self.status, 204 | 205 | 304);
        (has_body && media::is_json(&self.media_type) && text.len() <= MAX_CHECKED_BYTES)
            .then(|| self.check_json(schema, text))
    }

    /// What is wrong with one item of a stream. `None` where it was not compared with a schema.
    pub fn check_item(&self, framing: Framing, item: &Item) -> Option<Vec<String>> {
        let content = self.content().filter(|_| item.data.len() <= MAX_CHECKED_BYTES)?;
        if framing == Framing::Events {
            return Some(self.validator.check_value(content.item_schema?, &item.to_event_value()));
        }
        // Before `itemSchema`, specs described the lines as an array, or simply described one line.
        let of_lines = || {
            content.schema.map(|it| self.operation.spec.resolve(it).ok().and_then(|it| it.get("items")).unwrap_or(it))
        };
        Some(self.check_json(content.item_schema.or_else(of_lines)?, &item.data))
    }

    /// The most specific of the documented media types that fit.
    fn content(&self) -> Option<&MediaType> {
        media::best_match(&self.documented.as_ref()?.content, |content| content.name, &self.media_type)
    }

    fn check_header(&self, header: &Parameter, headers: &[(String, String)]) -> Vec<String> {
        let Some((_, text)) = headers.iter().find(|(name, _)| name.eq_ignore_ascii_case(header.name)) else {
            let missing = header.required.then(|| format!("The required header {} is missing", header.name));
            return missing.into_iter().collect();
        };
        let Some(node) = header.schema.filter(|_| header.content.is_none()) else { return Vec::new() };
        let schema = Schema::new(self.operation.spec, node);
        let value = match schema.main_type() {
            Some(Type::Object) => return Vec::new(),
            Some(Type::Array) => read_value(&schema, &text.split(',').map(str::trim).collect::<Vec<_>>().join("\n")),
            _ => read_value(&schema, text),
        };
        // Specs call HTTP dates `date-time`, so a header's format is not held against it.
        let value = value.unwrap_or_else(|_| Value::from(text.as_str()));
        let messages = Validator::for_spec(self.operation.spec).with_overlapping_choices().check_value(node, &value);
        messages.into_iter().map(|message| format!("Header {}: {message}", header.name)).collect()
    }

    fn check_json(&self, schema: Node<'static>, text: &str) -> Vec<String> {
        let document = Document::parse_as(text.to_owned(), Format::Json);
        // A client's parser forgives a repeated key, but not the comments or `NaN` that a spec is forgiven.
        let is_on_key = |offset: usize| document.source().as_bytes().get(offset) == Some(&b'"');
        match document.error().or(document.warnings().iter().find(|warning| !is_on_key(warning.offset))) {
            _ if text.trim().is_empty() => vec!["The body is empty".to_owned()],
            Some(error) => vec![format!("The body is not valid JSON: {}", error.message)],
            None => self.validator.check(schema, document.root()).iter().map(located).collect(),
        }
    }
}
