//! An owned JSON value with exact numbers, for what is made rather than read: examples, inputs, exports.

use super::{number::to_json_number, write_json::write_json, write_yaml::write_yaml};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    /// The number's text, in JSON's spelling.
    Number(String),
    String(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    /// The number that `text` spells, if it spells one.
    pub fn number(text: &str) -> Option<Value> {
        to_json_number(text).map(Value::Number)
    }

    pub fn object<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
        Value::Object(entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        let Value::Object(entries) = self else { return None };
        entries.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// Sets an object's entry, in its old place if it had one.
    pub fn set(&mut self, key: &str, value: Value) {
        let Value::Object(entries) = self else { return };
        match entries.iter_mut().find(|(name, _)| name == key) {
            Some(entry) => entry.1 = value,
            None => entries.push((key.to_owned(), value)),
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = self { Some(text) } else { None }
    }

    /// A string without quotes, and anything else as JSON.
    pub fn to_text(&self) -> String {
        self.as_str().map_or_else(|| self.to_json(), str::to_owned)
    }

    pub fn to_json(&self) -> String {
        let mut text = String::new();
        write_json(self, None, &mut text);
        text
    }

    pub fn to_pretty_json(&self) -> String {
        let mut text = String::new();
        write_json(self, Some(0), &mut text);
        text
    }

    pub fn to_yaml(&self) -> String {
        let mut text = String::new();
        write_yaml(self, 0, &mut text);
        text
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::String(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::String(text)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Value {
        Value::Bool(flag)
    }
}
