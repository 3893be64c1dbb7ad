//! Where the choices about a plugin are kept: in its entry for the defaults, and in the rule for a site.

use serde_json::Value;
use speclens_settings::{Settings, SiteRule};

use crate::options::{field::Origin, scope::Scope};

/// `None` goes back to what is inherited.
pub fn set_enabled(settings: &mut Settings, scope: &Scope, plugin: &str, enabled: Option<bool>) {
    match scope {
        Scope::Defaults => settings.plugin_mut(plugin).enabled = enabled.unwrap_or_default(),
        Scope::Site(pattern) => {
            settings.site_mut(pattern).plugins.entry(plugin.to_owned()).or_default().enabled = enabled
        }
    }
}

/// `None` goes back to what is inherited.
pub fn set_value(settings: &mut Settings, scope: &Scope, plugin: &str, setting: &str, value: Option<Value>) {
    let values = match scope {
        Scope::Defaults => &mut settings.plugin_mut(plugin).settings,
        Scope::Site(pattern) => &mut settings.site_mut(pattern).plugins.entry(plugin.to_owned()).or_default().settings,
    };
    match value {
        Some(value) => values.insert(setting.to_owned(), value),
        None => values.shift_remove(setting),
    };
}

pub fn set_order(settings: &mut Settings, scope: &Scope, names: &[String]) {
    match scope {
        Scope::Defaults => {
            names.iter().for_each(|name| _ = settings.plugin_mut(name));
            settings
                .plugins
                .sort_by_key(|entry| names.iter().position(|name| *name == entry.name).unwrap_or(usize::MAX));
        }
        Scope::Site(pattern) => settings.site_mut(pattern).plugin_order = names.to_vec(),
    }
}

pub fn enabled_origin(settings: &Settings, scope: &Scope, plugin: &str) -> Origin {
    origin(settings, scope, true, &|rule| rule.plugins.get(plugin).is_some_and(|change| change.enabled.is_some()))
}

pub fn value_origin(settings: &Settings, scope: &Scope, plugin: &str, setting: &str) -> Origin {
    let in_defaults = settings.plugin(plugin).is_some_and(|entry| entry.settings.contains_key(setting));
    origin(settings, scope, in_defaults, &|rule| {
        rule.plugins.get(plugin).is_some_and(|change| change.settings.contains_key(setting))
    })
}

pub fn order_origin(settings: &Settings, scope: &Scope) -> Origin {
    origin(settings, scope, true, &|rule| !rule.plugin_order.is_empty())
}

fn origin(settings: &Settings, scope: &Scope, in_defaults: bool, in_rule: &dyn Fn(&SiteRule) -> bool) -> Origin {
    let Scope::Site(pattern) = scope else { return if in_defaults { Origin::Here } else { Origin::BuiltIn } };
    match settings.rules_covering(pattern).into_iter().rfind(|rule| in_rule(rule)) {
        Some(rule) if rule.pattern == *pattern => Origin::Here,
        Some(rule) => Origin::Inherited(rule.pattern.clone()),
        None if in_defaults => Origin::all_sites(),
        None => Origin::BuiltIn,
    }
}
