//! Everything that the user chose, and its stored form.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::{Map, Value};

use crate::plugins::{object, take_object};
use crate::{DocsPages, Layer, PluginEntry, PluginOverride, UrlPattern};

pub const FORMAT_VERSION: u32 = 1;

/// Serializes as [`Settings::to_stored`] and deserializes as [`Settings::from_stored`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub defaults: Layer,
    pub sites: Vec<SiteRule>,
    /// In load order.
    pub plugins: Vec<PluginEntry>,
    /// Fields from a later release.
    pub(crate) unknown: Map<String, Value>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SiteRule {
    /// A [`UrlPattern`] as the user wrote it.
    pub pattern: String,
    pub values: Layer,
    pub plugins: BTreeMap<String, PluginOverride>,
    /// Plugins named here load first, in this order.
    pub plugin_order: Vec<String>,
}

/// Stored settings that this version must neither use nor overwrite.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StoredError {
    #[error("The settings were saved by a newer version of Speclens (format {0}). Update Speclens to use them.")]
    Newer(u64),
    #[error("The stored settings are damaged.")]
    Damaged,
}

impl Settings {
    /// `null` is a fresh installation. Values are checked when they are resolved, so one that only a later release
    /// understands is skipped but kept.
    pub fn from_stored(stored: &Value) -> Result<Self, StoredError> {
        let mut fields = match stored {
            Value::Null => return Ok(Self::default()),
            Value::Object(fields) => fields.clone(),
            _ => return Err(StoredError::Damaged),
        };
        if let Some(version) = fields.shift_remove("version") {
            let version = version.as_u64().ok_or(StoredError::Damaged)?;
            if version > FORMAT_VERSION.into() {
                return Err(StoredError::Newer(version));
            }
        }
        let plugins = fields.shift_remove("plugins").unwrap_or_default();
        let plugins = plugins.as_array().into_iter().flatten().map(PluginEntry::from_json);
        Ok(Self {
            defaults: Layer::from_object(&take_object(&mut fields, "defaults")),
            sites: take_object(&mut fields, "sites").iter().map(SiteRule::from_json).collect(),
            plugins: plugins.collect::<Option<_>>().ok_or(StoredError::Damaged)?,
            unknown: fields,
        })
    }

    pub fn to_stored(&self) -> Value {
        self.to_json(&|layer| layer.0.clone())
    }

    pub fn site(&self, pattern: &str) -> Option<&SiteRule> {
        self.sites.iter().find(|rule| rule.pattern == pattern)
    }

    /// The rule with exactly this pattern, added if there is none.
    pub fn site_mut(&mut self, pattern: &str) -> &mut SiteRule {
        let index = self.sites.iter().position(|rule| rule.pattern == pattern).unwrap_or_else(|| {
            self.sites.push(SiteRule { pattern: pattern.to_owned(), ..SiteRule::default() });
            self.sites.len() - 1
        });
        &mut self.sites[index]
    }

    pub fn plugin(&self, name: &str) -> Option<&PluginEntry> {
        self.plugins.iter().find(|entry| entry.name == name)
    }

    /// The entry with this name, added at the end and disabled if there is none.
    pub fn plugin_mut(&mut self, name: &str) -> &mut PluginEntry {
        let index = self.plugins.iter().position(|entry| entry.name == name).unwrap_or_else(|| {
            self.plugins.push(PluginEntry { name: name.to_owned(), ..PluginEntry::default() });
            self.plugins.len() - 1
        });
        &mut self.plugins[index]
    }

    /// Removes a plugin, and what site rules say about it.
    pub fn remove_plugin(&mut self, name: &str) {
        self.plugins.retain(|entry| entry.name != name);
        for rule in &mut self.sites {
            rule.plugins.remove(name);
            rule.plugin_order.retain(|other| other != name);
        }
    }

    /// The pattern to edit for `url` without touching other sites: its origin, unless a narrower rule matches it.
    pub fn pattern_for(&self, url: &str) -> Option<String> {
        let (site, url) = (UrlPattern::site_of(url)?, url::Url::parse(url).ok()?);
        let least = UrlPattern::parse(&site).ok()?.specificity();
        let mut rules = self.rules_by_specificity().into_iter();
        let narrowest = rules.rfind(|(pattern, _)| pattern.matches(&url) && pattern.specificity() >= least);
        Some(narrowest.map_or(site, |(_, rule)| rule.pattern.clone()))
    }

    /// Switches the site of `url` on or off. Switching back leaves no rule behind.
    pub fn set_auto_render(&mut self, url: &str, is_on: bool) {
        self.set_for_site(url, "autoRender", is_on.into());
    }

    /// Sets what the docs pages of the site of `url` do. Setting it back leaves no rule behind.
    pub fn set_docs_pages(&mut self, url: &str, mode: DocsPages) {
        self.set_for_site(url, "docsPages", mode.as_str().into());
    }

    fn set_for_site(&mut self, url: &str, name: &str, value: Value) {
        let Some(pattern) = self.pattern_for(url) else { return };
        self.site_mut(&pattern).values.reset(name);
        if self.resolve(url).get(name).is_none_or(|(inherited, _)| *inherited != value) {
            self.site_mut(&pattern).values.0.insert(name.to_owned(), value);
        }
        let empty = SiteRule { pattern, ..SiteRule::default() };
        self.sites.retain(|rule| *rule != empty);
    }

    /// The rules that set `autoRender`, from the widest to the narrowest. The last one that matches decides.
    pub fn auto_render_rules(&self) -> Vec<(UrlPattern, bool)> {
        let rules = self.rules_by_specificity().into_iter();
        rules.filter_map(|(pattern, rule)| Some((pattern, rule.values.get("autoRender")?.as_bool()?))).collect()
    }

    /// Ties go by the patterns' text, so that the order in which rules were added never matters.
    pub(crate) fn rules_by_specificity(&self) -> Vec<(UrlPattern, &SiteRule)> {
        let parsed = self.sites.iter().filter_map(|rule| Some((UrlPattern::parse(&rule.pattern).ok()?, rule)));
        let mut rules: Vec<_> = parsed.collect();
        rules.sort_unstable_by_key(|(pattern, rule)| (pattern.specificity(), rule.pattern.as_str()));
        rules
    }

    pub(crate) fn to_json(&self, write_layer: &dyn Fn(&Layer) -> Map<String, Value>) -> Value {
        let sites = self.sites.iter().map(|rule| (rule.pattern.clone(), rule.to_json(write_layer(&rule.values))));
        let fields = [
            ("version", Some(FORMAT_VERSION.into())),
            ("defaults", Some(write_layer(&self.defaults).into())),
            ("sites", Some(sites.collect())),
            ("plugins", Some(self.plugins.iter().map(PluginEntry::to_json).collect())),
        ];
        object(&fields, &self.unknown)
    }
}

impl SiteRule {
    fn from_json((pattern, value): (&String, &Value)) -> Self {
        let mut fields = value.as_object().cloned().unwrap_or_default();
        let plugins = take_object(&mut fields, "plugins");
        let order = fields.shift_remove("pluginOrder").unwrap_or_default();
        Self {
            pattern: pattern.clone(),
            plugins: plugins.iter().map(|(name, value)| (name.clone(), PluginOverride::from_json(value))).collect(),
            plugin_order: order.as_array().into_iter().flatten().filter_map(Value::as_str).map(str::to_owned).collect(),
            values: Layer::from_object(&fields),
        }
    }

    fn to_json(&self, mut fields: Map<String, Value>) -> Value {
        let changed = self.plugins.iter().filter(|(_, change)| **change != PluginOverride::default());
        let plugins: Map<_, _> = changed.map(|(name, change)| (name.clone(), change.to_json())).collect();
        if !plugins.is_empty() {
            fields.insert("plugins".to_owned(), plugins.into());
        }
        if !self.plugin_order.is_empty() {
            fields.insert("pluginOrder".to_owned(), self.plugin_order.clone().into());
        }
        fields.into()
    }
}

impl Serialize for Settings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_stored().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Settings {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_stored(&Value::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
