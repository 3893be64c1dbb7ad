//! Between an input's text and a value of its schema's type.

use std::collections::HashMap;

use crate::{
    Document, Format, Lines, Value,
    encoding::style::is_container,
    schema::{MAX_OFFERED_VALUES, Schema, Type},
};

/// The value that `text` stands for. A scalar of the wrong type is kept as a string, for validation to object to.
pub fn read_value(schema: &Schema, text: &str) -> Result<Value, String> {
    let variants = schema.variants();
    let types = open_types(&variants);
    let list = variants.iter().find(|variant| variant.types().contains(&Type::Array));
    let takes_containers = types.is_empty() || list.is_some() || types.contains(&Type::Object);
    if takes_containers && text.trim_start().starts_with(['[', '{']) {
        // One item of a list may itself be an object.
        let as_list = |value| match value {
            Value::Object(_) if list.is_some() && !types.contains(&Type::Object) => Value::Array(vec![value]),
            _ => value,
        };
        match read_json(text) {
            Ok(document) => return Ok(as_list(document.root().to_value())),
            Err(cause) if !types.is_empty() && !types.contains(&Type::String) => return Err(cause),
            Err(_) => {}
        }
    }
    if let Some(value) = Scalars::of(&variants).read(text) {
        return Ok(value);
    }
    match list {
        Some(list) if !types.contains(&Type::String) || text.contains('\n') => {
            let items = Scalars::of(&list.items().map(|items| items.variants()).unwrap_or_default());
            let item = |line: &str| items.read(line).unwrap_or_else(|| line.into());
            Ok(Value::Array(text.lines().filter(|line| !line.is_empty()).map(item).collect()))
        }
        _ if types == [Type::Object] && !text.is_empty() => Err("Enter a JSON object".to_owned()),
        _ => Ok(text.into()),
    }
}

/// The text that `read_value` reads as `value`: one item on each line where that loses nothing, else JSON.
pub fn write_value(schema: &Schema, value: &Value) -> String {
    if let Value::Array(items) = value
        && !items.is_empty()
        && !items.iter().any(is_container)
    {
        let lines = items.iter().map(Value::to_text).collect::<Vec<_>>().join("\n");
        if read_value(schema, &lines).as_ref() == Ok(value) {
            return lines;
        }
    }
    value.to_text()
}

/// The variant whose input is drawn: the first that is more than a list of values, since its text can spell those too.
pub fn shown_variant(schema: &Schema) -> Schema {
    let variants = schema.variants();
    let open = variants.iter().filter(|variant| !variant.lists_values());
    let richest = open.min_by_key(|variant| !matches!(variant.main_type(), Some(Type::Array | Type::Object)));
    richest.unwrap_or(schema).clone()
}

/// The only texts that the schema allows, if they can be listed.
pub fn choices_of(schema: &Schema) -> Vec<String> {
    let variants = schema.variants();
    let mut choices = Vec::new();
    for variant in &variants {
        let listed: Vec<_> = variant.first_values().iter().map(|it| it.value.to_text()).collect();
        match listed.is_empty() {
            true if variant.types() == [Type::Boolean] => choices.extend(["true", "false"].map(str::to_owned)),
            true => return Vec::new(),
            false => choices.extend(listed.into_iter().filter(|text| !text.is_empty())),
        }
        // A longer list is typed, not picked from.
        if choices.len() > MAX_OFFERED_VALUES {
            return Vec::new();
        }
    }
    choices
}

/// Strict JSON: the parser's tolerance of comments and trailing commas is not a server's.
pub(super) fn read_json(text: &str) -> Result<Document, String> {
    read_document(text, Format::Json)
}

pub(super) fn read_document(text: &str, format: Format) -> Result<Document, String> {
    let document = Document::parse_as(text.to_owned(), format);
    match document.error().or(document.warnings().first()) {
        Some(problem) => {
            let line = Lines::new(document.source()).position(problem.offset).line;
            Err(format!("Line {line}: {}", problem.message))
        }
        None => Ok(document),
    }
}

/// The types of which any value may do. Where every variant lists its values, their types.
fn open_types(variants: &[Schema]) -> Vec<Type> {
    let is_open = |variant: &&Schema| !variant.lists_values();
    let has_open = variants.iter().any(|variant| is_open(&variant));
    let mut types: Vec<_> = variants.iter().filter(|it| !has_open || is_open(it)).flat_map(Schema::types).collect();
    types.dedup();
    types
}

/// The scalars that a schema's variants allow.
struct Scalars {
    listed: HashMap<String, Value>,
    types: Vec<Type>,
    is_nullable: bool,
}

impl Scalars {
    fn of(variants: &[Schema]) -> Scalars {
        // Of two values with one text, the first counts.
        let listed = variants.iter().flat_map(Schema::first_values).rev().map(|it| (it.value.to_text(), it.value));
        Scalars {
            listed: listed.collect(),
            types: open_types(variants),
            is_nullable: variants.iter().any(Schema::is_nullable),
        }
    }

    /// Anything but a free string.
    fn read(&self, text: &str) -> Option<Value> {
        let has = |kind| self.types.contains(&kind);
        self.listed.get(text).cloned().or_else(|| match text {
            "true" | "false" if has(Type::Boolean) => Some(Value::Bool(text == "true")),
            "null" if !has(Type::String) && self.is_nullable => Some(Value::Null),
            _ if has(Type::Number) || has(Type::Integer) => Value::number(text).filter(|it| it.to_text() == text),
            _ => None,
        })
    }
}
