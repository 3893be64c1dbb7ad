//! Which plugins are installed, and how a site rule changes them.

use serde_json::{Map, Value};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PluginEntry {
    pub name: String,
    pub enabled: bool,
    /// An ES module. `None` for a plugin that ships with Speclens.
    pub source: Option<String>,
    /// The values that the user chose for the settings that the plugin declares.
    pub settings: Map<String, Value>,
    /// Which of those the plugin declares secret, so that an export need not run it to know.
    pub secret_settings: Vec<String>,
    /// Fields from a later release.
    pub unknown: Map<String, Value>,
}

/// A site rule's changes to one plugin.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PluginOverride {
    pub enabled: Option<bool>,
    /// Override the inherited settings one by one.
    pub settings: Map<String, Value>,
    /// Fields from a later release.
    pub unknown: Map<String, Value>,
}

/// A plugin as it applies to one document.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ResolvedPlugin {
    pub name: String,
    pub enabled: bool,
    /// `None` for a plugin that ships with Speclens.
    pub source: Option<String>,
    /// Only the values that the user chose; the plugin's own defaults fill in the rest.
    pub settings: Map<String, Value>,
}

impl PluginEntry {
    /// Only adds: a value that was entered as a secret stays one after the plugin stops declaring it.
    pub fn mark_secret(&mut self, settings: &[String]) {
        self.secret_settings.extend_from_slice(settings);
        self.secret_settings.sort_unstable();
        self.secret_settings.dedup();
    }

    pub(crate) fn from_json(value: &Value) -> Option<Self> {
        let mut fields = value.as_object()?.clone();
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let secrets = fields.shift_remove("secretSettings").unwrap_or_default();
        Some(Self {
            name: text(&fields.shift_remove("name")?)?,
            enabled: fields.shift_remove("enabled").is_none_or(|enabled| enabled == true),
            source: fields.shift_remove("source").as_ref().and_then(text),
            settings: take_object(&mut fields, "settings"),
            secret_settings: secrets.as_array().into_iter().flatten().filter_map(text).collect(),
            unknown: fields,
        })
    }

    pub(crate) fn to_json(&self) -> Value {
        let fields = [
            ("name", Some(self.name.as_str().into())),
            ("enabled", Some(self.enabled.into())),
            ("settings", (!self.settings.is_empty()).then(|| self.settings.clone().into())),
            ("secretSettings", (!self.secret_settings.is_empty()).then(|| self.secret_settings.clone().into())),
            ("source", self.source.as_deref().map(Value::from)),
        ];
        object(&fields, &self.unknown)
    }
}

impl PluginOverride {
    pub(crate) fn from_json(value: &Value) -> Self {
        let mut fields = value.as_object().cloned().unwrap_or_default();
        Self {
            enabled: fields.shift_remove("enabled").as_ref().unwrap_or(value).as_bool(),
            settings: take_object(&mut fields, "settings"),
            unknown: fields,
        }
    }

    pub(crate) fn to_json(&self) -> Value {
        let settings = (!self.settings.is_empty()).then(|| self.settings.clone().into());
        object(&[("enabled", self.enabled.map(Value::from)), ("settings", settings)], &self.unknown)
    }
}

impl ResolvedPlugin {
    pub(crate) fn disabled(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }
}

impl From<&PluginEntry> for ResolvedPlugin {
    fn from(entry: &PluginEntry) -> Self {
        let PluginEntry { name, enabled, source, settings, .. } = entry.clone();
        Self { name, enabled, source, settings }
    }
}

pub(crate) fn take_object(fields: &mut Map<String, Value>, name: &str) -> Map<String, Value> {
    match fields.shift_remove(name) {
        Some(Value::Object(object)) => object,
        _ => Map::new(),
    }
}

/// An object of the fields that are present, followed by `rest`.
pub(crate) fn object(fields: &[(&str, Option<Value>)], rest: &Map<String, Value>) -> Value {
    let present = fields.iter().filter_map(|(name, value)| Some(((*name).to_owned(), value.clone()?)));
    Value::Object(present.chain(rest.clone()).collect())
}
