//! Stored data with a format version. A version of Speclens reads earlier formats, and leaves later ones alone.

use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use wasm_bindgen::JsValue;

use crate::{
    host::{Storage, StorageError},
    js,
};

/// Reads one of the spec's records. One that is missing or damaged gives the default.
pub async fn read<T: DeserializeOwned + Default>(storage: &dyn Storage, name: &str) -> Result<T, StorageError> {
    let json = read_json(storage, name).await?;
    Ok(json.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default())
}

/// Replaces one of the spec's records, unless a newer version wrote it.
pub async fn write(storage: &dyn Storage, name: &str, data: &impl Serialize) -> Result<(), StorageError> {
    let record = Versioned::new(RECORD_VERSION, serde_json::to_string(data)?).into_value_form()?;
    read_json(storage, name).await?;
    storage.write_record(name, record).await
}

/// JSON data and the version of its format.
///
/// It is stored as `{ "version": 1, "data": … }`, or as `{ "version": 1, "json": "…" }` where a store would reorder the
/// keys of objects.
#[derive(Debug)]
pub struct Versioned {
    version: f64,
    json: Option<String>,
}

impl Versioned {
    pub fn new(version: u32, json: String) -> Self {
        Self { version: version.into(), json: Some(json) }
    }

    /// Reads either form. Anything else holds no data.
    pub fn from_value(stored: &Value) -> Self {
        let json = match stored["json"].as_str() {
            Some(json) => Some(json.to_owned()),
            None => stored.get("data").map(Value::to_string),
        };
        Self { version: stored["version"].as_f64().unwrap_or_default(), json }
    }

    /// Reads the text form, with one copy of the text.
    pub fn from_js(stored: &JsValue) -> Self {
        let version = js::property(stored, "version").as_f64().unwrap_or_default();
        Self { version, json: js::property(stored, "json").as_string() }
    }

    /// The data's JSON, if there is any. `newest` is the latest format that the caller understands.
    pub fn open(self, newest: u32) -> Result<Option<String>, StorageError> {
        if self.version > newest.into() {
            return Err(StorageError::NewerFormat);
        }
        Ok(self.json)
    }

    pub fn into_text_form(self) -> Value {
        json!({ "version": self.version as u32, "json": self.json })
    }

    fn into_value_form(self) -> Result<Value, StorageError> {
        let data: Value = serde_json::from_str(self.json.as_deref().unwrap_or("null"))?;
        Ok(json!({ "version": self.version as u32, "data": data }))
    }
}

const RECORD_VERSION: u32 = 1;

async fn read_json(storage: &dyn Storage, name: &str) -> Result<Option<String>, StorageError> {
    Versioned::from_value(&storage.read_record(name).await?).open(RECORD_VERSION)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_open_unless_they_are_newer() {
        #[track_caller]
        fn check(stored: Value, expected: Result<Option<&str>, StorageError>) {
            assert_eq!(Versioned::from_value(&stored).open(2), expected.map(|json| json.map(str::to_owned)));
        }
        check(json!({ "version": 1, "data": { "b": 1, "a": 2 } }), Ok(Some(r#"{"b":1,"a":2}"#)));
        check(json!({ "version": 2, "json": "[1]" }), Ok(Some("[1]")));
        check(Versioned::new(2, "[1]".to_owned()).into_text_form(), Ok(Some("[1]")));
        check(json!({ "version": 3, "json": "[1]" }), Err(StorageError::NewerFormat));
        check(json!({ "version": 2.5, "other": 1 }), Err(StorageError::NewerFormat));
        check(Value::Null, Ok(None));
        check(json!("text"), Ok(None));
    }
}
