//! One input of a form, and what has been typed into it.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
};

use super::{File, choices_of, read_value, write_value};
use crate::{
    Value,
    example::{Wishes, generate},
    schema::{Direction, Schema},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// Unique in a form, such as `query:limit`, `body` or `body:name`. It is the value of the `data-param` hook.
    pub key: String,
    pub name: &'static str,
    pub required: bool,
    pub schema: Schema,
    pub kind: FieldKind,
    /// The text until the user changes it.
    pub prefill: String,
    /// The only texts allowed, if they can be listed.
    pub choices: Vec<String>,
    /// Labels and texts of the spec's examples.
    pub examples: Vec<(&'static str, String)>,
    /// A multipart field's headers.
    pub part_headers: Vec<Field>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    /// Read by its schema's type.
    Value,
    /// A whole text in this media type.
    Document(&'static str),
    Files {
        many: bool,
        encoding: FileEncoding,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileEncoding {
    Raw,
    Base64,
    Base64Url,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    pub text: String,
    /// A blank text is sent as an empty value, instead of being left out.
    pub sends_empty: bool,
    pub files: Vec<File>,
}

/// What the user has changed in one operation's form.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Draft {
    /// By key and prefill, so that another example shows as it is, and going back finds the edits again.
    entries: HashMap<u64, Entry>,
    /// Names and values of the headers that the user added.
    pub headers: Vec<(String, String)>,
}

impl Field {
    pub fn new(key: String, name: &'static str, required: bool, schema: Schema) -> Field {
        Field {
            key,
            name,
            required,
            choices: choices_of(&schema),
            schema,
            kind: FieldKind::Value,
            prefill: String::new(),
            examples: Vec::new(),
            part_headers: Vec::new(),
        }
    }

    /// Fills in a required field with `suggested`, or with the first of its choices.
    pub(super) fn prefilled(self, suggested: Option<Value>) -> Field {
        let first_choice = || self.schema.allowed_values().first().map(|allowed| allowed.value.to_value());
        let value = self.required.then(|| suggested.or_else(first_choice)).flatten();
        Field { prefill: value.map(|value| write_value(&self.schema, &value)).unwrap_or_default(), ..self }
    }

    /// A made-up value, to show the shape of one. `None` where the schema says too little.
    pub fn generated_example(&self) -> Option<String> {
        let value = generate(&self.schema, &Wishes::new(Direction::Request)).value;
        (value != Value::Object(Vec::new())).then(|| write_value(&self.schema, &value))
    }

    /// Text that its schema cannot read is sent as it stands, if the user insists.
    pub fn value(&self, text: &str) -> Value {
        read_value(&self.schema, text).unwrap_or_else(|_| text.into())
    }

    fn identity(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&self.key, &self.prefill, matches!(self.kind, FieldKind::Files { .. })).hash(&mut hasher);
        hasher.finish()
    }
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
        self.entries.get(&field.identity()).cloned().unwrap_or_else(|| Entry::text(&field.prefill))
    }

    pub fn set(&mut self, field: &Field, entry: Entry) {
        self.entries.insert(field.identity(), entry);
    }

    /// The entry, unless it is left out of the request.
    pub(super) fn sent(&self, field: &Field) -> Option<Entry> {
        Some(self.entry(field)).filter(|entry| !entry.is_blank())
    }
}
