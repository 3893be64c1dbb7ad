//! Derives each browser's manifest from the one source.

use serde_json::{Map, Value};

use crate::project::{BROWSERS, VERSION};

/// A key prefixed `chrome:` or `firefox:`, at any depth, is kept for that browser alone, and wins over a plain key
/// of the same name. The version is Cargo's.
pub fn for_browser(source: &Value, browser: &str) -> Value {
    let mut manifest = select(source, browser);
    if let Some(fields) = manifest.as_object_mut() {
        fields.insert("version".into(), VERSION.into());
    }
    manifest
}

fn select(value: &Value, browser: &str) -> Value {
    match value {
        Value::Array(items) => items.iter().map(|item| select(item, browser)).collect(),
        Value::Object(fields) => {
            let mut selected = Map::new();
            for (key, value) in fields {
                match key.split_once(':').filter(|(prefix, _)| BROWSERS.contains(prefix)) {
                    Some((prefix, name)) if prefix == browser => {
                        selected.insert(name.into(), select(value, browser));
                    }
                    Some(_) => {}
                    None => {
                        selected.entry(key).or_insert_with(|| select(value, browser));
                    }
                }
            }
            selected.into()
        }
        _ => value.clone(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn check(source: Value, expected_for_firefox: Value) {
        assert_eq!(select(&source, "firefox"), expected_for_firefox);
    }

    #[test]
    fn keeps_a_prefixed_key_for_its_browser_alone() {
        check(json!({"chrome:a": 1, "firefox:b": 2, "c": 3}), json!({"b": 2, "c": 3}));
        check(json!({"list": [{"chrome:a": 1, "firefox:a": {"firefox:b": 2}}]}), json!({"list": [{"a": {"b": 2}}]}));
        check(json!({"firefox:a": 1, "a": 2, "b": 2, "firefox:b": 1}), json!({"a": 1, "b": 1}));
        check(json!({"other:a": "chrome:b"}), json!({"other:a": "chrome:b"}));
    }

    #[test]
    fn takes_the_version_from_cargo() {
        assert_eq!(for_browser(&json!({"version": "9"}), "chrome"), json!({"version": VERSION}));
    }
}
