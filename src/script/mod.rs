//! Users' plugins, in JavaScript. Each runs in an engine of its own, and reaches the others only through the registry.

mod allow;
mod auth;
mod compile;
mod components;
mod config;
mod element;
mod functions;
mod http;
mod listing;
mod members;
mod promise;
mod props;
mod sandbox;
mod tree;
mod wire;

use speclens_settings::ResolvedPlugin;

use self::sandbox::Script;
use crate::{plugin::Plugin, viewer::Viewer};

/// Starts the plugin's engine, which is fetched only now. The plugin's own code runs when it is installed.
pub async fn load(viewer: Viewer, entry: &ResolvedPlugin, source: &str) -> Plugin {
    let plugin = Plugin::new(&entry.name);
    match Script::start(viewer, &entry.name, source).await {
        Ok(script) => compile::add_to(plugin.keep(script.closer()), script, entry.settings.clone().into()),
        Err(error) => {
            let name = entry.name.clone();
            plugin.step(move |viewer| viewer.report_disabled(&name, &format!("The engine could not start. {error}")))
        }
    }
}
