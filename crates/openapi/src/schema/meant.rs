//! The one rule for an author's example, default or listed value that is of the wrong type or already serialised: it
//! is read as the value of the schema's type that it spells.

use std::{cell::Cell, collections::HashMap};

use url::form_urlencoded;

use super::{MAX_OFFERED_VALUES, Schema, Type};
use crate::{
    Document, Format, Value,
    spec::{Location, Parameter, Style},
};

/// How many values inside one example are read. The rest stay as they are written.
const MAX_READ_VALUES: usize = 500;
/// Looking through this many listed values counts as reading one.
const LISTED_PER_READ_VALUE: usize = 10;
/// The longest text that is tried as a list or a map in YAML's looser syntax, such as `[a, 'b']`.
const MAX_LOOSE_TEXT_BYTES: usize = 4096;

impl Schema {
    /// `written` as its author meant it: `"2"` for an integer is `2`, and `"a,b"` for an array has two items. What
    /// spells no value of the schema's type stays as it is.
    pub fn meant(&self, written: Value) -> Value {
        Reader::new().read(self, written, ',')
    }

    /// The same for a parameter with this schema, whose text may be as it stands in a URL.
    pub fn meant_for(&self, parameter: &Parameter, written: Value) -> Value {
        let Some(text) = written.as_str() else { return self.meant(written) };
        if self.has_type_of(&written) {
            let is_encoded = matches!(self.format(), Some("date-time" | "time" | "email")) && text.contains('%');
            let decoded = percent_encoding::percent_decode_str(text).decode_utf8_lossy();
            return self.meant(if is_encoded { decoded.into_owned().into() } else { written });
        }
        let delimiter = match parameter.style {
            Style::SpaceDelimited => ' ',
            Style::PipeDelimited => '|',
            Style::TabDelimited => '\t',
            _ => ',',
        };
        // An exploded list has no delimiter, so `name,desc` is one item wherever an item may be any text.
        let is_exploded = parameter.explode && matches!(parameter.location, Location::Query | Location::Cookie);
        let takes_any_text = |items: Schema| items.has_type_of(&"".into()) && !items.lists_values();
        let delimiter = if is_exploded && self.items().is_none_or(takes_any_text) { '\n' } else { delimiter };
        Reader::new().read(self, without_name(text, parameter.name).unwrap_or(written), delimiter)
    }

    /// Whether the schema, or one of its variants, allows a value of this type.
    pub(crate) fn has_type_of(&self, value: &Value) -> bool {
        self.variants().iter().any(|variant| is_of(&variant.types(), value))
    }
}

struct Reader {
    values_left: Cell<usize>,
}

impl Reader {
    fn new() -> Reader {
        Reader { values_left: Cell::new(MAX_READ_VALUES) }
    }

    fn read(&self, schema: &Schema, written: Value, delimiter: char) -> Value {
        if self.values_left.get() == 0 {
            return written;
        }
        self.read_as(&Expected::of(schema, self), written, delimiter)
    }

    fn read_as(&self, expected: &Expected, written: Value, delimiter: char) -> Value {
        if self.values_left.get() == 0 {
            return written;
        }
        self.spend(1);
        if let Some(listed) = expected.listed_value(&written) {
            return listed;
        }
        if let Some((variant, _)) = expected.variants.iter().find(|(_, types)| is_of(types, &written)) {
            return self.read_members(variant, written);
        }
        for (variant, types) in &expected.variants {
            if let Some(value) = types.iter().find_map(|&kind| converted(&written, kind, delimiter)) {
                return self.read_members(variant, value);
            }
        }
        written
    }

    fn spend(&self, values: usize) {
        self.values_left.set(self.values_left.get().saturating_sub(values));
    }

    fn read_members(&self, schema: &Schema, value: Value) -> Value {
        match (value, schema.items()) {
            (Value::Array(items), Some(of_items)) if schema.prefix_items().is_empty() => {
                let expected = Expected::of(&of_items, self);
                Value::Array(items.into_iter().map(|item| self.read_as(&expected, item, ',')).collect())
            }
            (Value::Object(entries), _) => {
                let entry = |(name, member): (String, Value)| match self.member_schema(schema, &name) {
                    Some(of_member) => (name, self.read(&of_member, member, ',')),
                    None => (name, member),
                };
                Value::Object(entries.into_iter().map(entry).collect())
            }
            (other, _) => other,
        }
    }

    fn member_schema(&self, object: &Schema, name: &str) -> Option<Schema> {
        if self.values_left.get() == 0 {
            return None;
        }
        object.property(name).or_else(|| object.additional_properties())
    }
}

/// What a schema allows, worked out once for all the items of a list.
struct Expected {
    variants: Vec<(Schema, Vec<Type>)>,
    /// The listed values by each of their spellings. It is empty where any text is allowed.
    spellings: HashMap<String, Value>,
}

impl Expected {
    fn of(schema: &Schema, reader: &Reader) -> Expected {
        let variants: Vec<_> = schema.variants().into_iter().map(|it| (it.clone(), it.types())).collect();
        let takes_any_text =
            variants.iter().any(|(variant, types)| is_of(types, &"".into()) && !variant.lists_values());
        let listed = variants.iter().filter(|_| !takes_any_text).flat_map(|(variant, _)| variant.first_values());
        let listed: Vec<_> = listed.take(MAX_OFFERED_VALUES).collect();
        reader.spend(variants.len().saturating_sub(1) + listed.len() / LISTED_PER_READ_VALUE);
        // Later entries win: a value's own text, then that text in lower case, then its name.
        let names = listed.iter().filter_map(|it| Some((it.name?.to_lowercase(), it)));
        let in_lower_case = listed.iter().map(|it| (it.value.to_text().to_lowercase(), it));
        let exact = listed.iter().map(|it| (it.value.to_text(), it));
        let spellings = names.chain(in_lower_case).chain(exact).map(|(text, it)| (text, it.value.clone())).collect();
        Expected { variants, spellings }
    }

    /// The listed value that `written` spells in another case or type, or by its name.
    fn listed_value(&self, written: &Value) -> Option<Value> {
        let text = written.as_str().filter(|_| !self.spellings.is_empty())?;
        self.spellings.get(text).or_else(|| self.spellings.get(&text.to_lowercase())).cloned()
    }
}

/// A listed scalar in one of `types`. Specs list `"1"` for an integer, and mean the number.
pub(super) fn listed_as(types: &[Type], listed: Value) -> Value {
    if is_of(types, &listed) {
        return listed;
    }
    types.iter().find_map(|&kind| converted_scalar(&listed, kind)).unwrap_or(listed)
}

/// No types allow any value.
fn is_of(types: &[Type], value: &Value) -> bool {
    let fits = |kind: &Type| {
        matches!(
            (kind, value),
            (Type::Object, Value::Object(_))
                | (Type::Array, Value::Array(_))
                | (Type::String, Value::String(_))
                | (Type::Integer | Type::Number, Value::Number(_))
                | (Type::Boolean, Value::Bool(_))
                | (Type::Null, Value::Null)
        )
    };
    types.is_empty() || types.iter().any(fits)
}

fn converted(written: &Value, kind: Type, delimiter: char) -> Option<Value> {
    match (kind, written) {
        (_, Value::Null) => None,
        (Type::Object, Value::String(text)) => {
            parsed(text).filter(|value| matches!(value, Value::Object(_))).or_else(|| form_fields(text))
        }
        (Type::Array, Value::String(text)) => Some(match parsed(text) {
            Some(array @ Value::Array(_)) => array,
            Some(item) => Value::Array(vec![item]),
            None => Value::Array(
                text.split(delimiter).map(str::trim).filter(|it| !it.is_empty()).map(Value::from).collect(),
            ),
        }),
        (Type::Array, item) => Some(Value::Array(vec![item.clone()])),
        (_, Value::Array(items)) if let [only] = &items[..] => {
            if is_of(&[kind], only) {
                Some(only.clone())
            } else {
                converted_scalar(only, kind)
            }
        }
        _ => converted_scalar(written, kind),
    }
}

fn converted_scalar(written: &Value, kind: Type) -> Option<Value> {
    match (kind, written) {
        (Type::String, Value::Number(_) | Value::Bool(_)) => Some(written.to_text().into()),
        (Type::Integer | Type::Number, Value::String(text)) => Value::number(text.trim()),
        (Type::Boolean, Value::String(text)) => text.trim().to_ascii_lowercase().parse().ok().map(Value::Bool),
        _ => None,
    }
}

/// The array or object that `text` holds as JSON.
pub fn parsed_json(text: &str) -> Option<Value> {
    parsed_as(Format::Json, text)
}

/// The same, or as Python and Java print their lists and maps.
fn parsed(text: &str) -> Option<Value> {
    // With an anchor, a short text could stand for a huge value.
    let is_small = text.len() <= MAX_LOOSE_TEXT_BYTES && !text.contains('&');
    parsed_json(text).or_else(|| if is_small { parsed_as(Format::Yaml, text) } else { None })
}

fn parsed_as(format: Format, text: &str) -> Option<Value> {
    let text = Some(text.trim()).filter(|text| text.starts_with(['[', '{']))?;
    let document = Document::parse_as(text.to_owned(), format);
    document.error().is_none().then(|| document.root().to_value())
}

/// `a=1&b=2&b=3` as an object, in which a repeated name is an array.
pub fn form_fields(text: &str) -> Option<Value> {
    let text = text.trim().trim_start_matches('?');
    let is_field = |field: &str| field.split_once('=').is_some_and(|(name, _)| !name.trim().contains([' ', '\n', '<']));
    if !text.split('&').all(is_field) || text.split('&').nth(MAX_READ_VALUES).is_some() {
        return None;
    }
    let mut fields: Vec<(String, Value)> = Vec::new();
    for (name, value) in form_urlencoded::parse(text.as_bytes()) {
        let (name, value) = (name.trim(), Value::from(value.trim_end_matches(['\r', '\n'])));
        match fields.iter_mut().find(|(other, _)| other == name) {
            Some((_, Value::Array(items))) => items.push(value),
            Some((_, first)) => *first = Value::Array(vec![std::mem::take(first), value]),
            None => fields.push((name.to_owned(), value)),
        }
    }
    Some(Value::Object(fields))
}

/// The value in a text that names its parameter: `ids=1&ids=2`, or `filter[a]=1&filter[b]=2`.
fn without_name(text: &str, name: &str) -> Option<Value> {
    let Value::Object(mut fields) = form_fields(text)? else { return None };
    if let [(only, _)] = &fields[..]
        && only.trim_end_matches("[]") == name
    {
        return fields.pop().map(|(_, value)| value);
    }
    let member = |(key, value): (String, Value)| {
        Some((key.strip_prefix(name)?.strip_prefix('[')?.strip_suffix(']')?.to_owned(), value))
    };
    fields.into_iter().map(member).collect::<Option<_>>().map(Value::Object)
}
