//! One set of chosen values: the defaults, or a site rule's.

use std::fmt;

use serde_json::{Map, Value};

use crate::{DECLARATIONS, Declaration};

/// Values by dotted option name. Names that this version does not know are carried along untouched.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer(pub(crate) Map<String, Value>);

/// Why something in a file, a `configUrl` document or a query string was not applied as written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub name: String,
    /// Completes a sentence that starts with the name.
    pub reason: String,
}

impl Layer {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    /// Checks `value` and stores it.
    pub fn set(&mut self, name: &str, value: &Value) -> Result<(), Note> {
        let declaration = Declaration::find(name).ok_or_else(|| Note::meaningless(name))?;
        let value = declaration.check(value).map_err(|reason| Note::new(name, reason))?;
        self.0.insert(name.to_owned(), value);
        Ok(())
    }

    /// Goes back to the inherited value.
    pub fn reset(&mut self, name: &str) {
        self.0.shift_remove(name);
    }

    /// The known options that are set here, in the order of their declarations.
    pub fn declared(&self) -> impl Iterator<Item = (&'static Declaration, &Value)> {
        DECLARATIONS.iter().filter_map(|declaration| Some((declaration, self.get(declaration.name)?)))
    }

    pub(crate) fn from_object(object: &Map<String, Value>) -> Self {
        Self(flatten(object).into_iter().map(|entry| (entry.name, entry.value.clone())).collect())
    }
}

impl Note {
    pub(crate) fn new(name: &str, reason: impl Into<String>) -> Self {
        Self { name: name.to_owned(), reason: reason.into() }
    }

    /// For a name that is not declared.
    pub(crate) fn meaningless(name: &str) -> Self {
        let reason = match name {
            "url" | "spec" => "is not used: the document is the one that you open",
            "dom_id" | "domNode" => "is not used: the reference fills the page",
            "useUnsafeMarkdown" => "is not used: a document's text is always sanitized",
            "plugins" | "presets" => "is not used here: add plugins on the options page",
            "requestInterceptor" | "responseInterceptor" | "onComplete" | "parameterMacro" | "modelPropertyMacro" => {
                "is a function: export it from a plugin's config"
            }
            _ => "is not an option of Speclens",
        };
        Self::new(name, reason)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.name, self.reason)
    }
}

pub(crate) struct Entry<'a> {
    pub name: String,
    pub value: &'a Value,
    /// The keys that lead to it as it was written.
    pub keys: Vec<&'a str>,
}

/// Lists an object's options by dotted name, whether they are written dotted or nested.
pub(crate) fn flatten(object: &Map<String, Value>) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    for (key, value) in object {
        match value.as_object().filter(|_| is_family(key)) {
            Some(members) => entries.extend(members.iter().map(|(member, value)| Entry {
                name: declared_name(format!("{key}.{member}")),
                value,
                keys: vec![key, member],
            })),
            None => entries.push(Entry { name: declared_name(key.clone()), value, keys: vec![key] }),
        }
    }
    entries
}

/// The reverse of [`flatten`]: the form that Swagger UI's configuration has.
pub(crate) fn nest(values: impl Iterator<Item = (&'static Declaration, Value)>) -> Map<String, Value> {
    let mut object = Map::new();
    for (declaration, value) in values {
        let value = declaration.file_form(&value);
        match declaration.name.split_once('.').filter(|(family, _)| is_family(family)) {
            Some((family, member)) => {
                if let Value::Object(members) = object.entry(family).or_insert_with(|| Map::new().into()) {
                    members.insert(member.to_owned(), value);
                }
            }
            None => {
                object.insert(declaration.name.to_owned(), value);
            }
        }
    }
    object
}

/// Whether `key` only groups other options. `urls` does not: `urls.primaryName` is one flat name.
pub(crate) fn is_family(key: &str) -> bool {
    let is_member = |declaration: &Declaration| declaration.name.split_once('.').is_some_and(|(head, _)| head == key);
    Declaration::find(key).is_none() && DECLARATIONS.iter().any(is_member)
}

fn declared_name(name: String) -> String {
    match name.as_str() {
        // Swagger UI's manual says `activate`, and its code reads `activated`.
        "syntaxHighlight" | "syntaxHighlight.activated" => "syntaxHighlight.activate".to_owned(),
        _ => name,
    }
}
