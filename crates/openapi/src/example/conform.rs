//! Fits what a schema suggests, and what was generated, to what the schema allows.

use std::collections::HashSet;

use super::generate::Spot;
use crate::{
    Kind, Node, Value,
    schema::{Choice, Direction, Schema},
};

/// The schema's examples and then its default, without those that say nothing or describe only a base of it.
pub(super) fn suggestions(schema: &Schema, spot: &Spot) -> Vec<Node<'static>> {
    let has_properties = |part: &Node| part.get("properties").is_some();
    let is_joined = schema.parts().iter().filter(|part| has_properties(part)).count() > 1;
    let is_whole = |part: &&Node<'static>| !is_joined || Some(**part) == schema.identity() || !has_properties(part);
    let examples = schema.parts().iter().filter(is_whole).flat_map(|&part| Schema::examples_in(part));
    let is_telling = |default: &Node| !default.is_empty() || default.as_text().is_some_and(|text| !text.is_empty());
    // A whole body of null would show nothing of its shape.
    let is_shown = |example: &Node| example.kind() != Kind::Null || (spot.depth > 0 && schema.is_nullable());
    examples.filter(is_shown).chain(schema.default_value().filter(is_telling)).collect()
}

/// Adds the text of every scalar in `value`.
pub(super) fn collect_scalars(value: &Value, texts: &mut HashSet<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| collect_scalars(item, texts)),
        Value::Object(entries) => entries.iter().for_each(|(_, member)| collect_scalars(member, texts)),
        scalar => _ = texts.insert(scalar.to_text()),
    }
}

/// `example` without the properties that do not travel in `direction`.
pub(super) fn for_direction(schema: &Schema, example: Node, direction: Direction) -> Value {
    if direction == Direction::Either || example.is_empty() {
        return example.to_value();
    }
    match (example.kind(), schema.items()) {
        (Kind::Array, Some(items)) => {
            Value::Array(example.items().map(|it| for_direction(&items, it, direction)).collect())
        }
        (Kind::Object, _) => {
            let entry = |(name, value): (&str, Node)| match schema.property(name) {
                Some(property) if !property.travels_in(direction) => None,
                Some(property) => Some((name.to_owned(), for_direction(&property, value, direction))),
                None => Some((name.to_owned(), value.to_value())),
            };
            Value::Object(example.entries().filter_map(entry).collect())
        }
        _ => example.to_value(),
    }
}

/// Smaller objects for a `value` that more than one variant accepts: without what only the other variants require,
/// then with nothing but what its own requires.
pub(super) fn told_apart(schema: &Schema, choice: &Choice, chosen: &Schema, value: &Value) -> Vec<Value> {
    let Value::Object(entries) = value else { return Vec::new() };
    let own: Vec<_> = chosen.required().collect();
    let variants = choice.variants.iter().map(|variant| schema.below([variant.node]));
    let of_others: Vec<_> = variants.flat_map(|variant| variant.required().collect::<Vec<_>>()).collect();
    let without = |is_dropped: &dyn Fn(&str) -> bool| {
        let is_kept = |name: &str| own.contains(&name) || chosen.tag_of(name).is_some() || !is_dropped(name);
        Value::Object(entries.iter().filter(|(name, _)| is_kept(name)).cloned().collect())
    };
    vec![without(&|name| of_others.contains(&name)), without(&|_| true)]
}
