//! A member of an object or array as a field of its own, which reads and rewrites its holder's JSON.

use super::{Field, FieldKind, read_value, shown_variant};
use crate::{
    Value,
    schema::{Direction, Schema, Type},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Property(&'static str),
    Item(usize),
}

/// A longer list is edited as JSON.
const MAX_ITEM_FIELDS: usize = 50;

impl Field {
    /// An object's properties, or a list's objects and one more. None while `text` is something else.
    pub fn steps(&self, text: &str) -> Vec<Step> {
        let schema = shown_variant(&self.schema);
        let is_object = |items: Schema| shown_variant(&items).main_type() == Some(Type::Object);
        let value = if text.is_empty() { Ok(Value::Null) } else { read_value(&self.schema, text) };
        match (schema.main_type(), value) {
            _ if self.kind != FieldKind::Value => Vec::new(),
            (Some(Type::Object), Ok(Value::Null | Value::Object(_))) => {
                schema.properties(Direction::Request).iter().map(|property| Step::Property(property.name)).collect()
            }
            (Some(Type::Array), Ok(Value::Null)) if schema.items().is_some_and(is_object) => vec![Step::Item(0)],
            (Some(Type::Array), Ok(Value::Array(items))) if schema.items().is_some_and(is_object) => {
                (0..=items.len().min(MAX_ITEM_FIELDS)).map(Step::Item).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn member_field(&self, step: Step) -> Field {
        let schema = shown_variant(&self.schema);
        let (key, name, member) = match step {
            Step::Property(name) => (format!("{}[{name}]", self.key), name, schema.property(name)),
            Step::Item(index) => (format!("{}[{index}]", self.key), "", schema.items()),
        };
        let required = schema.required().any(|required| required == name);
        Field::new(key, name, required, member.unwrap_or_else(|| Schema::any(schema.spec())))
    }

    pub fn member(&self, text: &str, step: Step) -> Option<Value> {
        match (self.value(text), step) {
            (object, Step::Property(name)) => object.get(name).cloned(),
            (Value::Array(items), Step::Item(index)) => items.into_iter().nth(index),
            _ => None,
        }
    }

    /// `text` with one member set, or removed. With none left it is blank.
    pub fn with_member(&self, text: &str, step: Step, member: Option<Value>) -> String {
        let mut holder = match (self.value(text), step) {
            (object @ Value::Object(_), Step::Property(_)) => object,
            (array @ Value::Array(_), Step::Item(_)) => array,
            (_, Step::Property(_)) => Value::Object(Vec::new()),
            (_, Step::Item(_)) => Value::Array(Vec::new()),
        };
        match (&mut holder, step, member) {
            (object, Step::Property(name), Some(member)) => object.set(name, member),
            (Value::Object(entries), Step::Property(name), None) => entries.retain(|(key, _)| key != name),
            (Value::Array(items), Step::Item(index), member) => {
                // An emptied item keeps its place, or the next would slide into the inputs that are being edited.
                let empty = Value::Object(Vec::new());
                items.resize(items.len().max(index + 1), empty.clone());
                items.splice(index..=index, [member.unwrap_or(empty.clone())]);
                while items.pop_if(|last| *last == empty).is_some() {}
            }
            _ => {}
        }
        Some(holder.to_json()).filter(|json| json != "{}" && json != "[]").unwrap_or_default()
    }
}
