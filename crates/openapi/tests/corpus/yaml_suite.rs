//! The YAML test suite: valid cases are read, and give their JSON form's first document. Invalid cases are refused.

use std::path::PathBuf;

use serde_json::Value;
use speclens_corpus_test::corpus_test;
use speclens_openapi::{Document, Format};

use crate::support::{files, name_within};

/// The invalid cases that are read on purpose. Each has one possible meaning, and libyaml reads it too, so specs that
/// their authors' tools accept are written this way.
const ACCEPTED_ON_PURPOSE: [(&str, &str); 3] = [
    ("9C9N", "the later lines of a list in brackets are not indented"),
    ("DK95/01", "a later line of a quoted text starts with a tab"),
    ("QB6E", "the later lines of a quoted text are not indented"),
];

/// The valid cases that are refused on purpose: a key is a list or a mapping, which OpenAPI's data model cannot hold.
const WITH_COLLECTIONS_AS_KEYS: [&str; 15] = [
    "4FJ6", "6BFJ", "6PBE", "9MMW", "KK5P", "LX3P", "M2N8/00", "M2N8/01", "M5DY", "Q9WF", "RZP5", "SBG9", "V9D5",
    "X38W", "XW4D",
];

#[corpus_test]
fn valid_cases_give_their_json() {
    let cases = cases(|case| case.is_valid() && case.has("in.json"));
    let mut failures = Vec::new();
    for case in &cases {
        let expected = case.read("in.json");
        // Like the reader, this passes over empty documents.
        let mut documents = serde_json::Deserializer::from_str(&expected).into_iter::<Value>().map(Result::unwrap);
        let expected = with_floats(documents.find(|value| !value.is_null()).unwrap_or_default());
        let document = case.parse();
        let found = with_floats(serde_json::from_str(&document.root().to_value().to_json()).unwrap());
        if document.error().is_some() || found != expected {
            failures.push(format!("{}: {:?}, {found} is not {expected}", case.name, document.error()));
        }
    }
    assert_eq!(failures, [] as [String; 0]);
    assert_eq!(cases.len(), 279);
}

#[corpus_test]
fn valid_cases_without_json_are_read_if_their_keys_are_text() {
    let cases = cases(|case| case.is_valid() && !case.has("in.json"));
    let mut refused = Vec::new();
    for case in &cases {
        if let Some(error) = case.parse().error() {
            assert!(error.message.starts_with("A key must be text"), "{}: {error:?}", case.name);
            refused.push(case.name.as_str());
        }
    }
    assert_eq!(refused, WITH_COLLECTIONS_AS_KEYS);
    assert_eq!(cases.len(), 29);
}

#[corpus_test]
fn invalid_cases_are_refused() {
    let cases = cases(|case| !case.is_valid());
    let accepted = cases.iter().filter(|case| case.parse().error().is_none());
    let accepted: Vec<_> = accepted.map(|case| case.name.as_str()).collect();
    assert_eq!(accepted, ACCEPTED_ON_PURPOSE.map(|(name, _reason)| name));
    assert_eq!(cases.len(), 94);
}

struct Case {
    /// Such as `229Q` or `DK95/01`.
    name: String,
    folder: PathBuf,
}

impl Case {
    fn is_valid(&self) -> bool {
        !self.has("error")
    }

    fn has(&self, file: &str) -> bool {
        self.folder.join(file).exists()
    }

    fn read(&self, file: &str) -> String {
        std::fs::read_to_string(self.folder.join(file)).unwrap()
    }

    fn parse(&self) -> Document {
        Document::parse_as(self.read("in.yaml"), Format::Yaml)
    }
}

fn cases(is_wanted: fn(&Case) -> bool) -> Vec<Case> {
    const SUITE: &str = "suites/yaml-test-suite";
    let inputs = files(SUITE).into_iter().filter(|path| path.ends_with("in.yaml"));
    let folders = inputs.map(|path| path.parent().unwrap().to_owned());
    folders.map(|folder| Case { name: name_within(SUITE, &folder), folder }).filter(is_wanted).collect()
}

/// The suite spells `450.00` as `450`.
fn with_floats(value: Value) -> Value {
    match value {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(items) => items.into_iter().map(with_floats).collect(),
        Value::Object(entries) => entries.into_iter().map(|(key, value)| (key, with_floats(value))).collect(),
        other => other,
    }
}
