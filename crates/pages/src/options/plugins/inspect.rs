//! What a plugin declares, and what is wrong with it.

use std::fmt;

use serde::Deserialize;
use serde_json::{Number, Value};
use speclens_browser::{Error, api};
use speclens_settings::{Kind, ShippedPlugin};
use wasm_bindgen::prelude::*;

use crate::options::control::Control;

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Inspection {
    pub error: Option<ScriptError>,
    pub settings: Vec<DeclaredSetting>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct ScriptError {
    pub message: String,
    pub line: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct DeclaredSetting {
    pub name: String,
    #[serde(rename = "type")]
    pub kind: String,
    pub label: Option<String>,
    pub description: String,
    pub default: Value,
    #[serde(rename = "enum")]
    pub choices: Vec<Value>,
    pub secret: bool,
}

impl Inspection {
    pub fn of_shipped(plugin: &ShippedPlugin) -> Self {
        serde_json::from_str(plugin.settings).map_or_else(Self::failure, |settings| Self { error: None, settings })
    }

    /// Loads the module in the script engine, under the limits that it has in a viewer.
    pub async fn of_script(source: &str) -> Self {
        let inspected = async { Ok::<_, Error>(serde_json::from_str(&run_engine(source).await?)?) };
        inspected.await.unwrap_or_else(Self::failure)
    }

    pub fn failure(message: impl ToString) -> Self {
        Self { error: Some(ScriptError { message: message.to_string(), line: None }), settings: Vec::new() }
    }

    pub fn secret_names(&self) -> Vec<String> {
        self.settings.iter().filter(|setting| setting.secret).map(|setting| setting.name.clone()).collect()
    }
}

impl DeclaredSetting {
    pub fn control(&self) -> Control {
        match self.kind.as_str() {
            "boolean" => Control::Switch,
            "number" => Control::Number,
            _ if !self.choices.is_empty() => {
                Control::OneOf(self.choices.iter().filter_map(Value::as_str).map(str::to_owned).collect())
            }
            _ if self.secret => Control::Password,
            _ => Control::Text,
        }
    }

    pub fn check(&self, entered: Value) -> Result<Value, String> {
        match self.kind.as_str() {
            "boolean" => Kind::Flag.check(&entered),
            "number" => {
                let number = entered.as_str().and_then(|text| text.trim().parse::<Number>().ok());
                let number = number.ok_or("must be a number")?;
                if self.choices.is_empty() || self.choices.iter().any(|choice| choice.as_f64() == number.as_f64()) {
                    Ok(number.into())
                } else {
                    let choices: Vec<_> = self.choices.iter().map(Value::to_string).collect();
                    Err(format!("must be one of {}", choices.join(", ")))
                }
            }
            _ => Ok(entered),
        }
    }
}

impl fmt::Display for ScriptError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "Line {line}: {}", self.message),
            None => formatter.write_str(&self.message),
        }
    }
}

async fn run_engine(source: &str) -> Result<String, Error> {
    Ok(api::settle(inspect_plugin(source)?).await?.as_string().unwrap_or_default())
}

#[wasm_bindgen]
extern "C" {
    /// Defined by `extension/pages.js`, since only JavaScript can import a module on demand.
    #[wasm_bindgen(catch, js_name = inspectPlugin)]
    fn inspect_plugin(source: &str) -> Result<JsValue, JsValue>;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_enum_may_list_numbers() {
        let declared = r#"{ "settings": [{ "name": "retries", "type": "number", "enum": [1, 3] }] }"#;
        let setting = &serde_json::from_str::<Inspection>(declared).unwrap().settings[0];
        assert_eq!(setting.check("3".into()), Ok(3.into()));
        assert_eq!(setting.check("2".into()), Err("must be one of 1, 3".to_owned()));
    }
}
