//! Writes a settings file that is safe to share.

use serde_json::{Map, Value};
use speclens_names::names_a_secret;

use crate::layer::nest;
use crate::{Layer, SHIPPED_PLUGINS, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Json,
    Yaml,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Export {
    pub text: String,
    /// The secrets that were left out, such as `initOAuth.clientSecret (https://api.example.com)`.
    pub omitted: Vec<String>,
}

impl Settings {
    /// Names that this version does not know stay out too, since it cannot tell whether they are secret.
    pub fn export(&self, format: FileFormat) -> Export {
        let mut omitted = Vec::new();
        let mut shared = Self { unknown: Map::new(), ..self.clone() };
        remove_secrets(&mut shared.defaults, "defaults", &mut omitted);
        for entry in &mut shared.plugins {
            self.remove_plugin_secrets(&entry.name, &mut entry.settings, "defaults", &mut omitted);
            entry.unknown.clear();
        }
        for rule in &mut shared.sites {
            remove_secrets(&mut rule.values, &rule.pattern, &mut omitted);
            for (name, change) in &mut rule.plugins {
                self.remove_plugin_secrets(name, &mut change.settings, &rule.pattern, &mut omitted);
                change.unknown.clear();
            }
        }
        if !omitted.is_empty() {
            shared.unknown.insert("secretsOmitted".to_owned(), true.into());
        }
        let file = shared.to_json(&|layer| nest(layer.declared().map(|(option, value)| (option, value.clone()))));
        let text = match format {
            FileFormat::Json => format!("{file:#}\n"),
            // JSON is YAML too, should the writer refuse a value.
            FileFormat::Yaml => serde_yaml::to_string(&file).unwrap_or_else(|_| format!("{file:#}\n")),
        };
        Export { text, omitted }
    }

    /// Puts back what an export of `current` left out, so that exporting, editing and importing loses nothing.
    pub(super) fn keep_secrets_of(&mut self, current: &Self) {
        // A secret is not handed to other code that merely has the same name.
        let source = |settings: &Self, name: &str| settings.plugin(name).and_then(|entry| entry.source.clone());
        let imported = self.clone();
        let keep_plugin_secrets = |name: &str, into: &mut Map<String, Value>, from: &Map<String, Value>| {
            if source(&imported, name) == source(current, name) {
                for (key, value) in from.iter().filter(|(key, _)| current.is_secret_plugin_setting(name, key)) {
                    into.entry(key).or_insert_with(|| value.clone());
                }
            }
        };
        keep_secrets(&mut self.defaults, &current.defaults);
        for entry in &mut self.plugins {
            if let Some(before) = current.plugin(&entry.name) {
                keep_plugin_secrets(&entry.name, &mut entry.settings, &before.settings);
            }
        }
        for rule in &mut self.sites {
            let Some(before) = current.site(&rule.pattern) else { continue };
            keep_secrets(&mut rule.values, &before.values);
            for (name, change) in &before.plugins {
                keep_plugin_secrets(
                    name,
                    &mut rule.plugins.entry(name.clone()).or_default().settings,
                    &change.settings,
                );
            }
        }
    }

    fn is_secret_plugin_setting(&self, plugin: &str, setting: &str) -> bool {
        let entry = self.plugin(plugin);
        let is_script = entry.is_some_and(|entry| entry.source.is_some());
        match SHIPPED_PLUGINS.iter().find(|shipped| shipped.name == plugin && !is_script) {
            Some(shipped) => shipped.declared(setting).is_some_and(|declared| declared["secret"] == true),
            None => {
                names_a_secret(setting) || entry.is_some_and(|entry| entry.secret_settings.iter().any(|s| s == setting))
            }
        }
    }

    fn remove_plugin_secrets(
        &self,
        name: &str,
        values: &mut Map<String, Value>,
        place: &str,
        omitted: &mut Vec<String>,
    ) {
        values.retain(|setting, _| {
            let is_secret = self.is_secret_plugin_setting(name, setting);
            omitted.extend(is_secret.then(|| format!("{setting} of the plugin {name} ({place})")));
            !is_secret
        });
    }
}

fn remove_secrets(layer: &mut Layer, place: &str, omitted: &mut Vec<String>) {
    for (option, value) in layer.clone().declared() {
        // A value that fails its check is not in the form in which secret rows can be told.
        let Ok(value) = option.check(value) else {
            layer.reset(option.name);
            continue;
        };
        let shared = if option.holds_secret(&value) {
            omitted.push(format!("{} ({place})", option.name));
            option.without_secrets(&value)
        } else {
            Some(value)
        };
        match shared {
            Some(shared) => drop(layer.0.insert(option.name.to_owned(), shared)),
            None => layer.reset(option.name),
        }
    }
}

fn keep_secrets(layer: &mut Layer, before: &Layer) {
    for (option, value) in before.declared().filter(|(option, value)| option.holds_secret(value)) {
        match layer.0.get_mut(option.name) {
            None if option.secret => drop(layer.0.insert(option.name.to_owned(), value.clone())),
            Some(Value::Array(rows)) if !option.secret => {
                for secret in value.as_array().into_iter().flatten().filter(|row| option.is_secret_row(row)) {
                    if rows.iter().all(|row| row["name"] != secret["name"]) {
                        rows.push(secret.clone());
                    }
                }
            }
            _ => {}
        }
    }
}
