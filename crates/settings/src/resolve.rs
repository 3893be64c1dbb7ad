//! Layering: built-in values, `defaults`, site rules, `configUrl`, then the query string.

use serde_json::{Map, Value};
use url::Url;

use crate::layer::{flatten, nest};
use crate::{
    DECLARATIONS, Layer, Note, Options, Reach, ResolvedPlugin, SHIPPED_PLUGINS, Settings, SiteRule, UrlPattern,
};

/// The most notes about one `configUrl` document or query string.
const MAX_NOTES: usize = 50;

/// The settings that apply to one document, and where each came from.
#[derive(Clone, Debug, PartialEq)]
pub struct Resolved {
    pub options: Options,
    /// In load order, disabled ones included: see [`Resolved::enabled_plugins`].
    pub plugins: Vec<ResolvedPlugin>,
    /// In the order of [`DECLARATIONS`].
    values: Vec<(Value, Source)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    BuiltIn,
    Defaults,
    /// The site rule with this pattern.
    Site(String),
    ConfigUrl,
    Query,
}

impl Settings {
    /// For the document at `url`. One without a URL, such as pasted text, gets the defaults.
    pub fn resolve(&self, url: &str) -> Resolved {
        let url = Url::parse(url).ok();
        let mut rules = self.rules_by_specificity();
        rules.retain(|(pattern, _)| url.as_ref().is_some_and(|url| pattern.matches(url)));
        self.resolve_rules(rules.into_iter().map(|(_, rule)| rule).collect())
    }

    /// For everything that `pattern` matches.
    pub fn resolve_pattern(&self, pattern: &str) -> Resolved {
        self.resolve_rules(self.rules_covering(pattern))
    }

    /// The rule with this pattern and those that it inherits from, the widest first.
    pub fn rules_covering(&self, pattern: &str) -> Vec<&SiteRule> {
        let Ok(own) = UrlPattern::parse(pattern) else { return Vec::new() };
        self.rules_by_specificity().into_iter().filter(|(wider, _)| wider.covers(&own)).map(|(_, rule)| rule).collect()
    }

    fn resolve_rules(&self, rules: Vec<&SiteRule>) -> Resolved {
        let mut values: Vec<_> = DECLARATIONS.iter().map(|option| (option.default_value(), Source::BuiltIn)).collect();
        let mut plugins: Vec<_> = self.plugins.iter().map(ResolvedPlugin::from).collect();
        let unlisted = SHIPPED_PLUGINS.iter().filter(|shipped| self.plugin(shipped.name).is_none());
        plugins.extend(unlisted.map(|shipped| ResolvedPlugin::disabled(shipped.name)));
        apply_layer(&mut values, &self.defaults, &Source::Defaults);
        for rule in rules {
            apply_layer(&mut values, &rule.values, &Source::Site(rule.pattern.clone()));
            apply_plugin_changes(&mut plugins, rule);
        }
        Resolved { options: typed(&values), plugins, values }
    }
}

impl Resolved {
    pub fn enabled_plugins(&self) -> impl Iterator<Item = &ResolvedPlugin> {
        self.plugins.iter().filter(|plugin| plugin.enabled)
    }

    /// An option's value in its stored form, and where it came from.
    pub fn get(&self, name: &str) -> Option<(&Value, &Source)> {
        let (value, source) = self.values.get(DECLARATIONS.iter().position(|option| option.name == name)?)?;
        Some((value, source))
    }

    /// Applies the query string (with or without its `?`) if `queryConfigEnabled` is on. It may set `configUrl`, so
    /// call this first; its values still win. Parameters that are not options belong to the server, and get no note.
    pub fn apply_query(&mut self, query: &str) -> Vec<Note> {
        if !self.options.query_config_enabled {
            return Vec::new();
        }
        let pairs = url::form_urlencoded::parse(query.trim_start_matches('?').as_bytes());
        let object = pairs.map(|(name, value)| (name.into_owned(), Value::from(value))).collect();
        self.apply_remote(&object, Reach::Query)
    }

    /// Applies the document fetched from `configUrl`, and says what in it was not applied.
    pub fn apply_config(&mut self, config: &Value) -> Vec<Note> {
        match config {
            Value::Object(object) => self.apply_remote(object, Reach::ConfigUrl),
            _ => vec![Note::new("configUrl", "must lead to an object of options")],
        }
    }

    /// Every option in the nested form of Swagger UI's `getConfigs()`, without secrets.
    pub fn to_config(&self) -> Value {
        let values = DECLARATIONS.iter().zip(&self.values);
        nest(values.filter_map(|(option, (value, _))| Some((option, option.without_secrets(value)?)))).into()
    }

    fn apply_remote(&mut self, object: &Map<String, Value>, reach: Reach) -> Vec<Note> {
        let source = if reach == Reach::Query { Source::Query } else { Source::ConfigUrl };
        let mut notes = Vec::new();
        for entry in flatten(object) {
            match DECLARATIONS.iter().zip(&mut self.values).find(|(option, _)| option.name == entry.name) {
                None if reach == Reach::Query => {}
                None => notes.push(Note::meaningless(&entry.name)),
                // A configuration document often names itself; it cannot lead on to another.
                Some((option, _)) if option.name == "configUrl" && reach == Reach::ConfigUrl => {}
                Some((option, _)) if option.reach < reach => {
                    notes.push(Note::new(option.name, "cannot be set from there: use the options page"));
                }
                Some((_, (_, Source::Query))) if reach == Reach::ConfigUrl => {}
                Some((option, slot)) => match option.check(entry.value) {
                    Ok(value) => *slot = (value, source.clone()),
                    Err(reason) => notes.push(Note::new(option.name, reason)),
                },
            }
        }
        self.options = typed(&self.values);
        notes.truncate(MAX_NOTES);
        notes
    }
}

impl Default for Resolved {
    fn default() -> Self {
        Settings::default().resolve("")
    }
}

fn typed(values: &[(Value, Source)]) -> Options {
    Options::from_values(&mut values.iter().map(|(value, _)| value))
}

fn apply_layer(values: &mut [(Value, Source)], layer: &Layer, source: &Source) {
    let names_a_host = match source {
        Source::Site(pattern) => UrlPattern::parse(pattern).is_ok_and(|pattern| pattern.names_a_host()),
        _ => false,
    };
    for (option, slot) in DECLARATIONS.iter().zip(values) {
        if option.needs_named_host() && !names_a_host {
            continue;
        }
        if let Some(Ok(value)) = layer.get(option.name).map(|value| option.check(value)) {
            *slot = (value, source.clone());
        }
    }
}

fn apply_plugin_changes(plugins: &mut Vec<ResolvedPlugin>, rule: &SiteRule) {
    for (name, change) in &rule.plugins {
        if plugins.iter().all(|plugin| plugin.name != *name) {
            plugins.push(ResolvedPlugin::disabled(name));
        }
        for plugin in plugins.iter_mut().filter(|plugin| plugin.name == *name) {
            plugin.enabled = change.enabled.unwrap_or(plugin.enabled);
            plugin.settings.extend(change.settings.clone());
        }
    }
    for name in rule.plugin_order.iter().rev() {
        if let Some(index) = plugins.iter().position(|plugin| plugin.name == *name) {
            let plugin = plugins.remove(index);
            plugins.insert(0, plugin);
        }
    }
}
