//! What is missing from a draft, and what breaks its schemas.

use std::collections::HashSet;

use super::{
    Context, Draft, Entry, Field, FieldKind, Form, media, read_value,
    typed::{read_document, read_json},
    write_value,
};
use crate::{
    Document, Format,
    spec::{Location, Parameter},
    validate::{Direction, Validator, Violation},
};

/// A longer text is not checked, since that is done at each keystroke.
pub const MAX_CHECKED_INPUT_BYTES: usize = 512 * 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Complaint {
    /// The field with this key is required. This stops a request.
    Missing(String),
    /// The field with this key breaks its schema. The user may send it anyway.
    Invalid(String),
}

impl Form {
    /// The first missing value, or else the first invalid one.
    pub fn complaint(&self, draft: &Draft, context: &Context) -> Option<Complaint> {
        let missing = self.missing(draft, context).into_iter().next().map(Complaint::Missing);
        let invalid = || self.fields().find(|field| !field.faults(&draft.entry(field)).is_empty());
        missing.or_else(|| Some(Complaint::Invalid(invalid()?.key.clone())))
    }

    /// The keys of the required fields that are blank.
    pub fn missing(&self, draft: &Draft, context: &Context) -> Vec<String> {
        let is_supplied = |parameter: &Parameter| {
            let is_named = |name: &str| name.trim().eq_ignore_ascii_case(parameter.name);
            let mut headers =
                context.headers.iter().map(|(it, _)| &it.name).chain(draft.headers.iter().map(|it| &it.0));
            parameter.allow_empty_value
                || context.credentials.iter().any(|it| it.location == parameter.location && is_named(&it.name))
                || (parameter.location == Location::Header && headers.any(|name| is_named(name)))
        };
        let is_sent = |field: &Field| draft.sent(field).is_some();
        // An optional body needs its required fields only once it is begun, and a part its headers.
        let body = self.body.iter().filter(|body| body.required || body.fields.iter().any(is_sent));
        let body = body
            .flat_map(|body| &body.fields)
            .flat_map(|field| std::iter::once(field).chain(field.part_headers.iter().filter(move |_| is_sent(field))));
        let parameters =
            self.parameters.iter().filter(|(parameter, _)| !is_supplied(parameter)).map(|(_, field)| field);
        parameters.chain(body).filter(|field| field.required && !is_sent(field)).map(|it| it.key.clone()).collect()
    }
}

impl Field {
    /// How the entry breaks the field's syntax or schema. A blank one breaks neither. What the spec or Speclens
    /// offered is not the user's mistake, even once the rest of the text is edited: Problems lists those.
    pub fn faults(&self, entry: &Entry) -> Vec<String> {
        let text = &entry.text;
        if *text == self.prefill || self.choices.contains(text) {
            return Vec::new();
        }
        let mut faults = self.faults_in(text);
        if faults.is_empty() || self.offers(text) {
            return Vec::new();
        }
        let inherited: HashSet<_> = self.faults_in(&self.prefill).into_iter().collect();
        faults.retain(|fault| !inherited.contains(fault));
        let mut seen = HashSet::new();
        // Several members of an `allOf` may declare the field, and find the same fault.
        faults.into_iter().map(|fault| fault.message).filter(|message| seen.insert(message.clone())).collect()
    }

    fn offers(&self, text: &str) -> bool {
        let default =
            self.schema.default_value().map(|it| write_value(&self.schema, &self.schema.meant(it.to_value())));
        self.examples.iter().any(|(_, example)| example == text)
            || default.as_deref() == Some(text)
            || (self.kind == FieldKind::Value && self.generated_example().as_deref() == Some(text))
    }

    fn faults_in(&self, text: &str) -> Vec<Fault> {
        if text.is_empty() || text.len() > MAX_CHECKED_INPUT_BYTES {
            return Vec::new();
        }
        let document = match self.kind {
            FieldKind::Value => read_value(&self.schema, text).map(|value| Document::from_value(&value)),
            FieldKind::Document(name) if media::is_json(name) => read_json(text),
            FieldKind::Document(name) if media::essence(name).ends_with("yaml") => read_document(text, Format::Yaml),
            FieldKind::Document(_) | FieldKind::Files { .. } => return Vec::new(),
        };
        let document = match document {
            Ok(document) => document,
            Err(message) => return vec![Fault { message, value: Some(text.to_owned()) }],
        };
        let validator = Validator::for_spec(self.schema.spec()).with_direction(Direction::Request);
        let validator = validator.with_formats().with_overlapping_choices();
        let violations = self.schema.sources().iter().flat_map(|&schema| validator.check(schema, document.root()));
        violations.map(|it| Fault { message: located(&it), value: it.node.as_text().map(str::to_owned) }).collect()
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Fault {
    message: String,
    /// The text at fault, unless that is an array or an object.
    value: Option<String>,
}

/// A message names only the last key, so one about a nested value also gets its JSON Pointer.
pub fn located(violation: &Violation) -> String {
    match violation.node.parent().and_then(|parent| parent.parent()) {
        Some(_) => format!("{} (at {})", violation.message, violation.node.pointer()),
        None => violation.message.clone(),
    }
}
