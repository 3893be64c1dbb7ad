//! A draft as the history keeps it: without credentials, anything that looks like one, or files.

use serde::{Deserialize, Serialize};
use url::Position;

use super::{
    Context, Draft, Entry, Field, FieldKind, Form, MASK,
    redaction::{is_secret, may_hold_a_secret, mentions_a_secret, redact, with_variants},
    typed::read_json,
};
use crate::spec::{Location, Parameter};

/// A longer value is left out.
const MAX_KEPT_BYTES: usize = 16 * 1024;
const MAX_TARGET_CHARACTERS: usize = 500;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Snapshot {
    /// The path and query, for display.
    pub target: String,
    pub media_type: Option<String>,
    /// Keys and texts of the fields that were sent.
    values: Vec<(String, String)>,
    headers: Vec<(String, String)>,
    /// Keys of the fields, and names of the added headers, whose values are not kept.
    omitted: Vec<String>,
    /// Whether a secret inside a JSON value was emptied.
    is_redacted: bool,
}

impl Snapshot {
    pub fn take(form: &Form, draft: &Draft, context: &Context) -> Snapshot {
        let mut snapshot = Snapshot::default();
        let mut shown = draft.clone();
        let is_credential = |parameter: &Parameter| {
            let schemes = form.operation.spec.security_schemes();
            let mut names = schemes.iter().filter_map(|&(_, it)| form.operation.spec.resolve(it).ok()?.str("name"));
            parameter.location == Location::Cookie || names.any(|name| name.eq_ignore_ascii_case(parameter.name))
        };
        for field in form.fields() {
            let Some(entry) = draft.sent(field) else { continue };
            let is_credential = form.parameters.iter().any(|(it, own)| own.key == field.key && is_credential(it));
            let kept = (!is_credential).then(|| kept_text(field, &entry)).flatten();
            shown.set(field, Entry { text: kept.clone().unwrap_or_else(|| MASK.to_owned()), ..entry.clone() });
            snapshot.is_redacted |= kept.as_ref().is_some_and(|kept| *kept != entry.text);
            match kept {
                Some(text) => snapshot.values.push((field.key.clone(), text)),
                None => snapshot.omitted.push(field.key.clone()),
            }
        }
        // Nothing says what an added header holds, so only those of content negotiation and caching are kept.
        for (name, value) in draft.headers.iter().filter(|(name, _)| !name.trim().is_empty()) {
            let lower = name.trim().to_ascii_lowercase();
            match ["accept", "content-", "if-", "cache-", "range", "prefer"].iter().any(|it| lower.starts_with(it)) {
                true => snapshot.headers.push((name.clone(), value.clone())),
                false => snapshot.omitted.push(name.clone()),
            }
        }
        if let Ok(request) = form.request(&shown, &Context::at(context.server.clone())) {
            let target = request.url[Position::BeforePath..].replace(&"%2A".repeat(MASK.len()), MASK);
            snapshot.target = target.chars().take(MAX_TARGET_CHARACTERS).collect();
        }
        snapshot.media_type = form.body.as_ref().map(|body| body.media_type.name.to_owned());
        snapshot
    }

    /// Puts the values back. What was left out stays as it is typed now. Says whether nothing is lacking.
    pub fn restore(&self, form: &Form, draft: &mut Draft) -> bool {
        for field in form.fields().filter(|field| !self.omitted.contains(&field.key)) {
            let text = self.values.iter().find(|(key, _)| *key == field.key).map(|(_, text)| text);
            let entry = text.map(|text| Entry { sends_empty: text.is_empty(), ..Entry::text(text) });
            draft.set(field, entry.unwrap_or_default());
        }
        draft.headers.retain(|(name, _)| self.omitted.contains(name));
        let is_present = |key: &String| {
            let is_typed = |field: &Field| field.key == *key && draft.sent(field).is_some();
            form.fields().any(is_typed) || draft.headers.iter().any(|(name, _)| name == key)
        };
        let is_whole =
            !self.is_redacted && self.omitted.iter().chain(self.values.iter().map(|it| &it.0)).all(is_present);
        draft.headers.extend(self.headers.iter().cloned());
        is_whole
    }
}

fn kept_text(field: &Field, entry: &Entry) -> Option<String> {
    let schemas = with_variants([field.schema.clone()]);
    if !entry.files.is_empty() || entry.text.len() > MAX_KEPT_BYTES || is_secret(field.name, &schemas) {
        return None;
    }
    match read_json(&entry.text) {
        Ok(document) => {
            let value = document.root().to_value();
            let redacted = redact(&value, &schemas);
            Some(if redacted == value { entry.text.clone() } else { redacted.to_pretty_json() })
        }
        // Where the secret in any other text ends cannot be told.
        Err(_) if field.kind != FieldKind::Value || entry.text.trim_start().starts_with(['{', '[']) => {
            (!mentions_a_secret(&entry.text) && !may_hold_a_secret(&field.schema)).then(|| entry.text.clone())
        }
        Err(_) => Some(entry.text.clone()),
    }
}
