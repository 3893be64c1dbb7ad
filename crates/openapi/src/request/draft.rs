//! What the user has typed into a form. It names no node, so it means the same in another version of the spec.

use std::hash::{DefaultHasher, Hash, Hasher};

use serde::{Deserialize, Serialize};

use super::{Field, FieldKind, File, Form};
use crate::example::Example;

/// What the user has changed in one operation's form.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Draft {
    typed: Vec<Typed>,
    /// What the body's fields are prefilled from now.
    body_choice: Option<BodyChoice>,
    /// Names and values of the headers that the user added.
    pub headers: Vec<(String, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Entry {
    pub text: String,
    /// A blank text is sent as an empty value, instead of being left out.
    pub sends_empty: bool,
    pub files: Vec<File>,
}

/// An entry, and the field that it was typed into.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Typed {
    /// The field's key.
    pub key: String,
    pub entry: Entry,
    takes_files: bool,
    /// A body's entry shows under the choice that it was typed under, and under any other with the same prefill. So
    /// another example shows as it is, and going back finds the edits again.
    body_choice: Option<BodyChoice>,
    prefill_hash: u64,
}

/// The media type, example and variants that a body is prefilled from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct BodyChoice {
    pub media_type: String,
    /// The name of one of the spec's examples.
    pub example: Option<String>,
    /// The names of the variants picked for a generated example.
    pub variants: Vec<String>,
}

impl Entry {
    pub fn text(text: &str) -> Entry {
        Entry { text: text.to_owned(), ..Entry::default() }
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty() && self.files.is_empty() && !self.sends_empty
    }
}

impl Draft {
    pub fn entry(&self, field: &Field) -> Entry {
        match self.position(field).and_then(|index| self.typed.get(index)) {
            Some(typed) => typed.entry.clone(),
            None => Entry::text(&field.prefill),
        }
    }

    pub fn set(&mut self, field: &Field, entry: Entry) {
        if let Some(index) = self.position(field) {
            self.typed.remove(index);
        }
        // A field that holds its prefill again follows the spec again.
        if entry == Entry::text(&field.prefill) && self.position(field).is_none() {
            return;
        }
        let typed = Typed {
            key: field.key.clone(),
            entry,
            takes_files: takes_files(field),
            body_choice: self.body_choice.clone().filter(|_| is_body_key(&field.key)),
            prefill_hash: hash(&field.prefill),
        };
        // Kept in order, so that equal drafts compare equal.
        let index = self.typed.partition_point(|other| other.key < typed.key);
        self.typed.insert(index, typed);
    }

    pub fn is_empty(&self) -> bool {
        self.typed.is_empty() && self.headers.is_empty()
    }

    /// Forgets all that was typed.
    pub fn clear(&mut self) {
        self.typed.clear();
        self.headers.clear();
    }

    /// Adds an earlier draft's values for the fields that this one has none for.
    pub fn merge(&mut self, mut earlier: Draft) {
        if self.is_empty() {
            *self = earlier;
            return;
        }
        earlier.typed.retain(|old| self.typed.iter().all(|new| new.key != old.key));
        earlier.headers.retain(|(old, _)| self.headers.iter().all(|(new, _)| new != old));
        self.typed.extend(earlier.typed);
        self.typed.sort_by(|first, second| first.key.cmp(&second.key));
        self.headers.extend(earlier.headers);
    }

    pub fn typed(&self) -> &[Typed] {
        &self.typed
    }

    pub fn remove(&mut self, typed: &Typed) {
        self.typed.retain(|other| other != typed);
    }

    pub fn remove_files(&mut self) {
        self.typed.retain(|typed| typed.entry.files.is_empty());
    }

    pub fn body_choice(&self) -> Option<&BodyChoice> {
        self.body_choice.as_ref()
    }

    /// The user has chosen another body. What they typed stays with the one that they left.
    pub fn choose_body(&mut self, choice: BodyChoice) {
        self.body_choice = Some(choice);
    }

    /// The spec has changed which body is shown. What the user typed comes along, unless the media type differs.
    pub fn move_to_body(&mut self, choice: BodyChoice) {
        let Some(before) = self.body_choice.replace(choice.clone()) else { return };
        if before.media_type != choice.media_type {
            return;
        }
        for typed in &mut self.typed {
            if typed.body_choice.as_ref() == Some(&before) {
                typed.body_choice = Some(choice.clone());
            }
        }
    }

    /// The values that no input of `form` shows, under this choice of body or any other. They are never sent.
    pub fn without_input(&self, form: &Form) -> Vec<Typed> {
        let shown: Vec<_> = form.fields().filter_map(|field| self.position(field)).collect();
        let mut left = Vec::new();
        for (index, typed) in self.typed.iter().enumerate() {
            let is_elsewhere = typed.body_choice != self.body_choice
                && typed.body_choice.as_ref().is_some_and(|choice| choice.is_offered(form));
            if !shown.contains(&index) && !is_elsewhere && !typed.entry.is_blank() {
                left.push(typed.clone());
            }
        }
        left
    }

    /// The entry, unless it is left out of the request.
    pub(super) fn sent(&self, field: &Field) -> Option<Entry> {
        Some(self.entry(field)).filter(|entry| !entry.is_blank())
    }

    fn position(&self, field: &Field) -> Option<usize> {
        let is_of_field = |typed: &Typed| typed.key == field.key && typed.takes_files == takes_files(field);
        let first = self.typed.iter().position(is_of_field)?;
        if !is_body_key(&field.key) {
            return Some(first);
        }
        let has_choice = |typed: &Typed| self.body_choice.is_some() && typed.body_choice == self.body_choice;
        if let Some(index) = self.typed.iter().position(|typed| is_of_field(typed) && has_choice(typed)) {
            return Some(index);
        }
        let prefill_hash = hash(&field.prefill);
        self.typed.iter().position(|typed| is_of_field(typed) && typed.prefill_hash == prefill_hash)
    }
}

impl BodyChoice {
    fn is_offered(&self, form: &Form) -> bool {
        let Some(Ok(body)) = form.operation.request_body() else { return false };
        let Some(media_type) = body.content.iter().find(|it| it.name == self.media_type) else { return false };
        let Some(name) = &self.example else { return true };
        Example::of_media_type(form.operation.spec, media_type).iter().any(|example| example.name == Some(name))
    }
}

fn is_body_key(key: &str) -> bool {
    key.starts_with("body")
}

fn takes_files(field: &Field) -> bool {
    matches!(field.kind, FieldKind::Files { .. })
}

fn hash(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Outline,
        example::Sample,
        request::{BodyForm, BodyWishes},
        testing,
    };

    const JSON: &str = "application/json";

    /// A form with these query parameters, and a body in the first of `content` that is prefilled with `prefill`.
    fn form(parameters: &str, content: &str, prefill: &str) -> Form {
        let text = format!(
            "openapi: 3.1.0\npaths: {{/a: {{post: {{parameters: [{parameters}], requestBody: {{content: {{{content}}}}}}}}}}}"
        );
        let operation = Outline::new(testing::spec(&text)).operations[0];
        let sample = Sample { text: prefill.to_owned(), ..Sample::default() };
        let content = operation.request_body().unwrap().unwrap().content;
        let body = content.first().map(|media_type| {
            BodyForm::new(operation, &BodyWishes { media_type, sample: Some(&sample), file_media_types: &[] })
        });
        Form { body, ..Form::new(operation, &|_| None) }
    }

    fn choice(media_type: &str, example: Option<&str>) -> BodyChoice {
        BodyChoice { media_type: media_type.to_owned(), example: example.map(str::to_owned), variants: Vec::new() }
    }

    fn type_into(draft: &mut Draft, form: &Form, text: &str) {
        draft.set(form.fields().next().unwrap(), Entry::text(text));
    }

    #[track_caller]
    fn check(draft: &Draft, form: &Form, shown: &[&str], without_input: &[&str]) {
        assert_eq!(form.fields().map(|field| draft.entry(field).text).collect::<Vec<_>>(), shown);
        assert_eq!(draft.without_input(form).iter().map(|it| &it.entry.text).collect::<Vec<_>>(), without_input);
    }

    #[test]
    fn a_parameter_outlives_its_prefill_and_waits_for_its_input() {
        let limit = |example| form(&format!("{{name: limit, in: query, required: true, example: {example}}}"), "", "");
        let mut draft = Draft::default();
        type_into(&mut draft, &limit(1), "7");
        check(&draft, &limit(2), &["7"], &[]);
        check(&draft, &form("{name: limit, in: header}", "", ""), &[""], &["7"]);
        type_into(&mut draft, &limit(2), "2");
        check(&draft, &limit(3), &["3"], &[]);
        assert!(draft.is_empty());
    }

    #[test]
    fn a_body_stays_with_its_example_when_the_example_changes() {
        let both = "application/json: {examples: {a: {value: 1}, b: {value: 2}}}";
        let mut draft = Draft::default();
        draft.choose_body(choice(JSON, Some("a")));
        type_into(&mut draft, &form("", both, "1"), "typed");
        check(&draft, &form("", both, "10"), &["typed"], &[]);
        draft.choose_body(choice(JSON, Some("b")));
        check(&draft, &form("", both, "2"), &["2"], &[]);
        check(&draft, &form("", "application/json: {examples: {b: {value: 2}}}", "2"), &["2"], &["typed"]);
        draft.choose_body(choice(JSON, Some("a")));
        check(&draft, &form("", both, "11"), &["typed"], &[]);
    }

    #[test]
    fn a_body_follows_the_spec_to_another_example_but_not_to_another_media_type() {
        let mut draft = Draft::default();
        draft.move_to_body(choice(JSON, None));
        type_into(&mut draft, &form("", "application/json: {}", "{}"), "typed");
        draft.move_to_body(choice(JSON, Some("new")));
        check(&draft, &form("", "application/json: {examples: {new: {value: 1}}}", "1"), &["typed"], &[]);
        draft.move_to_body(choice("text/xml", None));
        check(&draft, &form("", "text/xml: {}", "<a/>"), &["<a/>"], &["typed"]);
    }

    #[test]
    fn an_earlier_draft_fills_only_the_untouched_fields() {
        let form = form("{name: a, in: query}, {name: b, in: query}", "", "");
        let (mut earlier, mut draft) = (Draft::default(), Draft::default());
        form.fields().for_each(|field| earlier.set(field, Entry::text("old")));
        type_into(&mut draft, &form, "new");
        draft.merge(earlier);
        check(&draft, &form, &["new", "old"], &[]);
    }

    #[test]
    fn a_draft_reads_back_from_json() {
        let form = form("{name: a, in: query}", "", "");
        let file = File { name: "a.bin".to_owned(), media_type: String::new(), bytes: [0, 255].into() };
        let mut draft = Draft { headers: vec![("X-A".to_owned(), "1".to_owned())], ..Draft::default() };
        draft.set(form.fields().next().unwrap(), Entry { files: vec![file], ..Entry::text("é") });
        assert_eq!(serde_json::from_str::<Draft>(&serde_json::to_string(&draft).unwrap()).unwrap(), draft);
    }
}
