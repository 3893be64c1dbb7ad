//! Examples: the spec's own, else generated from the schema, written as their media type asks.

mod arrays;
mod classes;
mod conform;
mod generate;
mod numbers;
mod objects;
mod own;
mod pattern;
mod strings;
#[cfg(test)]
mod tests;
mod trials;
mod write;
mod xml;

pub use self::{
    generate::{Generated, PropertyMacro, Wishes, generate, generate_without_own_values},
    own::{Example, parameter_value},
    write::write,
};
use crate::{
    Spec, Value, media,
    schema::{Picks, Schema},
    spec::MediaType,
};

/// An example of a body, ready to show or send.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sample {
    /// The data, unless the spec gives only its serialised form.
    pub value: Option<Value>,
    pub text: String,
    /// The variants that a generated value has.
    pub picks: Picks,
}

/// `example` written as `media_type`, or a generated value if it is absent or empty. `None` when there is nothing to show: no
/// schema, a body of raw bytes, or an example that is only in another file.
pub fn for_media_type(
    spec: &'static Spec,
    media_type: &MediaType,
    example: Option<&Example>,
    wishes: &Wishes,
) -> Option<Sample> {
    if let Some(example) = example.filter(|example| example.has_content()) {
        // A form's inputs need its fields, even where only its text is given.
        let of_form = || example.serialized.filter(|_| media::is_form(media_type.name)).map(Value::from);
        let written = example.value().or_else(of_form);
        let value = written.map(|written| write::data_of(spec, media_type, written));
        let text = example.serialized.map(str::to_owned).or_else(|| Some(write(spec, media_type, value.as_ref()?)))?;
        return Some(Sample { value, text, picks: Picks::default() });
    }
    let schema = Schema::new(spec, media_type.item_schema.or(media_type.schema)?);
    if schema.is_impossible() || (schema.format() == Some("binary") && schema.examples().is_empty()) {
        return None;
    }
    let Generated { mut value, picks } = generate(&schema, wishes);
    if media_type.item_schema.is_some() {
        value = Value::Array(vec![value]);
    }
    Some(Sample { text: write::write_picked(spec, media_type, &value, &picks), value: Some(value), picks })
}
