//! The YAML test suite: each valid case that has a JSON form gives that form's first document.

use serde_json::Value;
use speclens_openapi::{Document, Format};

use crate::support::files;

/// The suite spells `450.00` as `450`.
fn with_floats(value: Value) -> Value {
    match value {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(items) => items.into_iter().map(with_floats).collect(),
        Value::Object(entries) => entries.into_iter().map(|(key, value)| (key, with_floats(value))).collect(),
        other => other,
    }
}

#[test]
fn valid_cases_give_their_json() {
    let mut failures = Vec::new();
    let cases = files("suites/yaml-test-suite").into_iter().filter(|path| path.ends_with("in.json"));
    for json in cases.filter(|path| !path.with_file_name("error").exists()) {
        let expected = std::fs::read_to_string(&json).unwrap();
        // Like the reader, this passes over empty documents.
        let mut documents = serde_json::Deserializer::from_str(&expected).into_iter::<Value>().map(Result::unwrap);
        let expected = with_floats(documents.find(|value| !value.is_null()).unwrap_or_default());
        let document =
            Document::parse_as(std::fs::read_to_string(json.with_file_name("in.yaml")).unwrap(), Format::Yaml);
        let found = with_floats(serde_json::from_str(&document.root().to_value().to_json()).unwrap());
        if document.error().is_some() || found != expected {
            failures.push(format!("{json:?}: {:?}, {found} is not {expected}", document.error()));
        }
    }
    assert_eq!(failures, [] as [String; 0]);
}
