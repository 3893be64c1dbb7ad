//! One input of a form.

use super::{choices_of, read_value, write_value};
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
        let first_choice = || self.schema.first_values().into_iter().next().map(|allowed| allowed.value);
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
}
