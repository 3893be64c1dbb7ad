//! The optional plugins that come with Speclens, as the options page lists them.

use serde_json::Value;

use crate::ResolvedPlugin;

#[derive(Debug, PartialEq, Eq)]
pub struct ShippedPlugin {
    /// The name in a settings file.
    pub name: &'static str,
    pub title: &'static str,
    pub description: &'static str,
    /// The settings that it declares, as a JSON list.
    pub settings: &'static str,
}

pub static SHIPPED_PLUGINS: &[ShippedPlugin] = &[
    ShippedPlugin {
        name: "multi-phrase-filter",
        title: "Multi-phrase filter",
        description: "The filter box takes several phrases, separated by commas, and lists the tags that match any.",
        settings: r#"[{ "name": "matchCase", "type": "boolean", "label": "Match case", "default": false }]"#,
    },
    ShippedPlugin {
        name: "date-time-pickers",
        title: "Date and time pickers",
        description: "Puts the browser's picker beside each input for a date, a time or both. Times are in UTC.",
        settings: "[]",
    },
    ShippedPlugin {
        name: "node-snippet",
        title: "Node.js snippet",
        description: "Adds a snippet that sends the request with Node's own http or https module.",
        settings: "[]",
    },
    ShippedPlugin {
        name: "operations-layout",
        title: "Operations-only layout",
        description: "Shows the operations without the top bar, the sidebar, the introduction and the schemas.",
        settings: "[]",
    },
    ShippedPlugin {
        name: "login-token",
        title: "Token from a login response",
        description: "When a login operation succeeds, authorizes with the token in its JSON response.",
        settings: r#"[
            { "name": "path", "type": "string", "label": "Login path", "default": "/login",
              "description": "How the path of the login request ends." },
            { "name": "field", "type": "string", "label": "Token field", "default": "access_token, accessToken, token",
              "description": "Fields to try, separated by commas. A dot goes inside an object, as in data.token." },
            { "name": "scheme", "type": "string", "label": "Security scheme", "default": "",
              "description": "When blank, the first Bearer scheme, or else the first API key." }
        ]"#,
    },
];

impl ShippedPlugin {
    pub(crate) fn declared(&self, setting: &str) -> Option<Value> {
        serde_json::from_str::<Vec<Value>>(self.settings).ok()?.into_iter().find(|it| it["name"] == setting)
    }
}

impl ResolvedPlugin {
    /// The user's value for a setting of a shipped plugin, or else the declared default.
    pub fn shipped_setting(&self, name: &str) -> Value {
        let default = || {
            let plugin = SHIPPED_PLUGINS.iter().find(|plugin| plugin.name == self.name)?;
            plugin.declared(name)?.get("default").cloned()
        };
        self.settings.get(name).cloned().or_else(default).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chosen_setting_wins_over_the_declared_default() {
        let mut plugin = ResolvedPlugin { name: "login-token".to_owned(), ..ResolvedPlugin::default() };
        assert_eq!(plugin.shipped_setting("path"), "/login");
        plugin.settings.insert("path".to_owned(), "/session".into());
        assert_eq!(plugin.shipped_setting("path"), "/session");
    }
}
