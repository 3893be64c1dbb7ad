//! The optional plugins that come with Speclens. `speclens_settings::SHIPPED_PLUGINS` describes them.

mod date_time_pickers;
mod login_token;
mod multi_phrase_filter;
mod node_snippet;
mod operations_layout;

use speclens_settings::ResolvedPlugin;

use super::Plugin;

pub fn plugin(entry: &ResolvedPlugin) -> Plugin {
    let plugin = Plugin::new(&entry.name);
    let name = entry.name.clone();
    match name.as_str() {
        "date-time-pickers" => date_time_pickers::add_to(plugin),
        "login-token" => login_token::add_to(plugin, entry),
        "multi-phrase-filter" => multi_phrase_filter::add_to(plugin, entry),
        "node-snippet" => node_snippet::add_to(plugin),
        "operations-layout" => operations_layout::add_to(plugin),
        _ => plugin.step(move |viewer| {
            viewer.report_disabled(&name, "It has no source, and none of that name comes with Speclens.")
        }),
    }
}
