//! Telling which parts of a value are secret, by their names and their schemas.

use std::collections::HashSet;

use speclens_names::{names_a_secret, words_of};

use crate::{
    Value,
    schema::{Direction, Schema},
};

/// How many variants of one value are looked at.
const MAX_VARIANTS: usize = 200;
/// A schema with more than this many inside it is taken to hold a secret.
const MAX_SEARCHED_SCHEMAS: usize = 2000;

/// Everyday words of API data that contain `auth` or `key`.
const ORDINARY_WORDS: [&str; 6] = ["author", "authored", "authors", "keyboard", "keyword", "keywords"];

/// Whether a name or a text names a secret, apart from its ordinary words. A history without them would be of no use.
pub fn mentions_a_secret(text: &str) -> bool {
    let words = words_of(text);
    words.iter().any(|word| !ORDINARY_WORDS.contains(&word.as_str()) && names_a_secret(word))
}

/// `schemas` are all that may describe the value.
pub fn is_secret(name: &str, schemas: &[Schema]) -> bool {
    mentions_a_secret(name) || schemas.iter().any(is_marked)
}

/// `value` with its secret members emptied.
pub fn redact(value: &Value, schemas: &[Schema]) -> Value {
    match value {
        Value::Array(items) => {
            let schemas = with_variants(schemas.iter().flat_map(items_of));
            Value::Array(items.iter().map(|item| redact(item, &schemas)).collect())
        }
        Value::Object(entries) => Value::object(entries.iter().map(|(name, value)| {
            let of_member =
                |schema: &Schema| schema.property(name).map_or_else(|| unnamed_members(schema), |it| vec![it]);
            let schemas = with_variants(schemas.iter().flat_map(of_member));
            let is_secret = is_secret(name, &schemas) && !matches!(value, Value::Bool(_) | Value::Null);
            (name.as_str(), if is_secret { "".into() } else { redact(value, &schemas) })
        })),
        Value::String(_) | Value::Number(_) if schemas.iter().any(is_marked) => "".into(),
        _ => value.clone(),
    }
}

/// Whether anything inside `schema` is marked as secret.
pub fn may_hold_a_secret(schema: &Schema) -> bool {
    let (mut pending, mut seen) = (vec![schema.clone()], HashSet::new());
    while let Some(schema) = pending.pop() {
        if is_marked(&schema) || seen.len() > MAX_SEARCHED_SCHEMAS {
            return true;
        }
        if seen.insert(schema.parts().to_vec()) {
            let properties = schema.properties(Direction::Request).into_iter().map(|property| property.schema);
            pending
                .extend(properties.chain(unnamed_members(&schema)).chain(items_of(&schema)).chain(variants(&schema)));
        }
    }
    false
}

/// Which variant a typed value is meant for cannot be told, so all count.
pub fn with_variants(schemas: impl IntoIterator<Item = Schema>) -> Vec<Schema> {
    let mut all: Vec<_> = schemas.into_iter().collect();
    let mut next = 0;
    while let Some(schema) = all.get(next).filter(|_| all.len() < MAX_VARIANTS) {
        all.extend(variants(schema));
        next += 1;
    }
    all
}

fn is_marked(schema: &Schema) -> bool {
    schema.format() == Some("password") || schema.is_write_only()
}

fn variants(schema: &Schema) -> Vec<Schema> {
    let Some(choice) = schema.choice() else { return Vec::new() };
    (0..choice.variants.len().min(MAX_VARIANTS)).map(|index| schema.choose(&choice, index)).collect()
}

fn items_of(schema: &Schema) -> Vec<Schema> {
    schema.items().into_iter().chain(schema.prefix_items()).collect()
}

fn unnamed_members(schema: &Schema) -> Vec<Schema> {
    let patterned = schema.rules().into_iter().filter(|rule| rule.keyword == "patternProperties");
    schema.additional_properties().into_iter().chain(patterned.map(|rule| rule.schema)).collect()
}
