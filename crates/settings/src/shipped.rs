//! The optional plugins that come with Speclens, as the options page lists them.

#[derive(Debug, PartialEq, Eq)]
pub struct ShippedPlugin {
    /// The name in a settings file.
    pub name: &'static str,
    pub title: &'static str,
    pub description: &'static str,
    /// The settings that it declares, as a JSON list.
    pub settings: &'static str,
}

pub static SHIPPED_PLUGINS: &[ShippedPlugin] = &[];
