//! Reads a settings file, a Swagger UI configuration or its Docker variables.

use serde_json::{Map, Value};

use super::{env, locate};
use crate::layer::{flatten, is_family};
use crate::{
    FORMAT_VERSION, Kind, Layer, Note, PluginEntry, PluginOverride, SHIPPED_PLUGINS, Settings, SiteRule, UrlPattern,
};

/// Half of what Chromium lets an extension store.
pub const MAX_FILE_BYTES: usize = 5_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    /// What the settings become.
    pub settings: Settings,
    pub kind: ImportKind,
    /// What was left out, or means something else here.
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportKind {
    /// Replaces everything.
    SettingsFile,
    /// Replaces the defaults.
    SwaggerUiConfig,
    /// Replaces the defaults.
    DockerVariables,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", line.map(|line| format!("Line {line}: ")).unwrap_or_default())]
pub struct ImportError {
    pub line: Option<usize>,
    pub message: String,
}

impl Settings {
    /// What these settings would become with the file `text`.
    pub fn import(&self, text: &str) -> Result<Import, ImportError> {
        if text.len() > MAX_FILE_BYTES {
            return Err(ImportError { line: None, message: "The file is larger than 5 MB".to_owned() });
        }
        let text = text.trim_start_matches('\u{feff}');
        let mut reader = Reader { text, is_json: false, notes: Vec::new() };
        let with_defaults = |defaults| Self { defaults, ..self.clone() };
        let (kind, settings) = if env::is_env_file(text) {
            (ImportKind::DockerVariables, with_defaults(env::read(text, &mut reader.notes)?))
        } else {
            match reader.parse()? {
                root if is_settings_file(&root) => (ImportKind::SettingsFile, reader.settings(&root, self)?),
                root => (ImportKind::SwaggerUiConfig, with_defaults(reader.layer(&root, &[])?)),
            }
        };
        let secrets = settings.defaults.declared().filter(|(option, value)| option.holds_secret(value));
        let warning = "holds a secret that now applies to every site: a site rule is safer";
        reader.notes.extend(secrets.map(|(option, _)| Note::new(option.name, warning)));
        Ok(Import { settings, kind, notes: reader.notes })
    }
}

pub(super) fn note_on_changed_meaning(name: &str, value: &Value) -> Option<Note> {
    let is_validator = name == "validatorUrl" && value.as_str().is_some_and(|url| url.contains('/'));
    is_validator.then(|| Note::new(name, "is never called: documents are checked in the browser"))
}

fn is_settings_file(root: &Map<String, Value>) -> bool {
    let lists_entries = root.get("plugins").is_some_and(|plugins| plugins[0].is_object());
    lists_entries || ["version", "defaults", "sites"].iter().any(|key| root.contains_key(*key))
}

struct Reader<'a> {
    text: &'a str,
    is_json: bool,
    notes: Vec<Note>,
}

impl Reader<'_> {
    fn parse(&mut self) -> Result<Map<String, Value>, ImportError> {
        // Both parsers end their messages with the position, which is reported separately.
        let error = |line, message: String| ImportError {
            line,
            message: message.split(" at line ").next().unwrap_or_default().to_owned(),
        };
        let start = self.text.trim_start().strip_prefix('{');
        self.is_json = start.is_some_and(|rest| rest.trim_start().starts_with('"'));
        let root = if self.is_json {
            serde_json::from_str(self.text).map_err(|cause| error(Some(cause.line()), cause.to_string()))?
        } else {
            parse_yaml(self.text).map_err(|cause| error(cause.location().map(|at| at.line()), cause.to_string()))?
        };
        match root {
            Value::Object(root) if root.contains_key("openapi") || root.contains_key("swagger") => {
                Err(error(None, "This is an API description, not a settings file".to_owned()))
            }
            Value::Object(root) => Ok(root),
            Value::Null => Err(error(None, "There is nothing to import".to_owned())),
            _ => Err(self.error(&[], "expected options, such as docExpansion: none")),
        }
    }

    fn settings(&mut self, root: &Map<String, Value>, current: &Settings) -> Result<Settings, ImportError> {
        let mut settings = Settings { unknown: current.unknown.clone(), ..Settings::default() };
        match root.get("version").map(|version| version.as_u64().unwrap_or(0)) {
            Some(0) => return Err(self.error(&["version"], format!("version must be {FORMAT_VERSION}"))),
            Some(version) if version > FORMAT_VERSION.into() => {
                return Err(self.error(&["version"], format!("version {version} needs a newer Speclens")));
            }
            _ => {}
        }
        for (key, value) in root {
            match key.as_str() {
                "version" | "secretsOmitted" => {}
                "defaults" => settings.defaults = self.layer(&self.object(value, &[key])?, &[key])?,
                "sites" => {
                    for (pattern, rule) in &self.object(value, &[key])? {
                        *settings.site_mut(pattern.trim()) = self.site(pattern, rule)?;
                    }
                }
                "plugins" => settings.plugins = self.plugins(value)?,
                _ => self.notes.push(Note::new(key, "is not a section: options go under defaults or sites")),
            }
        }
        self.note_missing_plugins(&settings);
        if root.get("secretsOmitted").is_some_and(|omitted| omitted == true) {
            settings.keep_secrets_of(current);
        }
        Ok(settings)
    }

    fn layer(&mut self, object: &Map<String, Value>, path: &[&str]) -> Result<Layer, ImportError> {
        let names_a_host = match path {
            ["sites", pattern] => UrlPattern::parse(pattern).is_ok_and(|pattern| pattern.names_a_host()),
            _ => false,
        };
        let mut layer = Layer::default();
        for entry in flatten(object) {
            let path = [path, &entry.keys].concat();
            if is_family(&entry.name) {
                self.object(entry.value, &path)?;
            } else if crate::Declaration::find(&entry.name).is_none() {
                self.notes.push(Note::meaningless(&entry.name));
            } else if !names_a_host && crate::Declaration::find(&entry.name).is_some_and(|it| it.needs_named_host()) {
                self.notes.push(Note::new(&entry.name, "counts only in a site rule that names a host"));
            } else {
                layer.set(&entry.name, entry.value).map_err(|note| self.error(&path, note.to_string()))?;
                self.notes.extend(note_on_changed_meaning(&entry.name, entry.value));
            }
        }
        Ok(layer)
    }

    fn site(&mut self, pattern: &str, value: &Value) -> Result<SiteRule, ImportError> {
        let path = ["sites", pattern];
        UrlPattern::parse(pattern).map_err(|cause| self.error(&path, format!("the pattern {pattern} {cause}")))?;
        let mut fields = self.object(value, &path)?;
        let mut rule = SiteRule { pattern: pattern.trim().to_owned(), ..SiteRule::default() };
        let changes = fields.shift_remove("plugins").unwrap_or_default();
        for (name, change) in &self.object(&changes, &["sites", pattern, "plugins"])? {
            if !change.is_boolean() {
                self.check_plugin_fields(change, &["sites", pattern, "plugins", name], &["enabled", "settings"])?;
            }
            rule.plugins
                .insert(name.clone(), PluginOverride { unknown: Map::new(), ..PluginOverride::from_json(change) });
        }
        if let Some(order) = fields.shift_remove("pluginOrder") {
            let error = |reason| self.error(&["sites", pattern, "pluginOrder"], format!("pluginOrder {reason}"));
            rule.plugin_order =
                serde_json::from_value(Kind::TextList.check(&order).map_err(error)?).unwrap_or_default();
        }
        rule.values = self.layer(&fields, &path)?;
        Ok(rule)
    }

    fn plugins(&mut self, value: &Value) -> Result<Vec<PluginEntry>, ImportError> {
        if !value.is_array() && !value.is_null() {
            return Err(self.error(&["plugins"], "plugins must be a list"));
        }
        let mut entries: Vec<PluginEntry> = Vec::new();
        for (index, value) in value.as_array().into_iter().flatten().enumerate() {
            let index = index.to_string();
            let path = ["plugins", &index];
            let entry = PluginEntry::from_json(value).filter(|entry| !entry.name.trim().is_empty());
            let entry = entry.ok_or_else(|| self.error(&path, "a plugin needs a name"))?;
            self.check_plugin_fields(value, &path, &["name", "enabled", "source", "settings", "secretSettings"])?;
            if entries.iter().any(|earlier| earlier.name == entry.name) {
                return Err(self.error(&path, format!("there are two plugins named {}", entry.name)));
            }
            entries.push(PluginEntry { unknown: Map::new(), ..entry });
        }
        Ok(entries)
    }

    fn check_plugin_fields(&mut self, value: &Value, path: &[&str], known: &[&str]) -> Result<(), ImportError> {
        for (field, value) in &self.object(value, path)? {
            let expected = match field.as_str() {
                field if !known.contains(&field) => {
                    self.notes.push(Note::new(field, "is not a field of a plugin"));
                    continue;
                }
                "enabled" if !value.is_boolean() => "true or false",
                "source" if !value.is_string() => "a text",
                "settings" if !value.is_object() => "an object",
                "secretSettings" if !value.is_array() => "a list",
                _ => continue,
            };
            return Err(self.error(&[path, &[field]].concat(), format!("{field} must be {expected}")));
        }
        Ok(())
    }

    fn note_missing_plugins(&mut self, settings: &Settings) {
        let in_rules = settings.sites.iter().flat_map(|rule| rule.plugins.keys());
        for name in settings.plugins.iter().map(|entry| &entry.name).chain(in_rules) {
            let has_source = settings.plugins.iter().any(|entry| entry.name == *name && entry.source.is_some());
            if !has_source && SHIPPED_PLUGINS.iter().all(|shipped| shipped.name != name) {
                self.notes.push(Note::new(name, "has no source and is not a plugin that comes with Speclens"));
            }
        }
    }

    /// A key with nothing after it, which YAML reads as `null`, is an empty object.
    fn object(&self, value: &Value, path: &[&str]) -> Result<Map<String, Value>, ImportError> {
        match value {
            Value::Object(object) => Ok(object.clone()),
            Value::Null => Ok(Map::new()),
            _ => Err(self.error(path, format!("{} must be an object", path.last().unwrap_or(&"the file")))),
        }
    }

    fn error(&self, path: &[&str], message: impl Into<String>) -> ImportError {
        ImportError { line: locate::line_of(self.text, self.is_json, path), message: message.into() }
    }
}

/// Goes through `serde_yaml`'s own tree, which refuses repeated keys and knows `<<`.
fn parse_yaml(text: &str) -> Result<Value, serde_yaml::Error> {
    let mut yaml: serde_yaml::Value = serde_yaml::from_str(text)?;
    yaml.apply_merge()?;
    serde_json::to_value(yaml).map_err(serde::de::Error::custom)
}
