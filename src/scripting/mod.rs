//! Users' plugins, in JavaScript. Each runs in an engine of its own, and reaches the others only through the registry.

mod allow;
mod auth;
mod compile;
mod components;
mod config;
mod element;
mod functions;
mod handover;
mod http;
mod listing;
mod loans;
mod members;
mod promise;
mod props;
mod sandbox;
mod tree;
mod wire;

use speclens_settings::ResolvedPlugin;

pub use self::handover::RunningScripts;
use self::sandbox::Script;
use crate::viewer_core::{Viewer, registry::Plugin};

/// Starts the plugin's engine, which is fetched only now. The plugin's own code runs when it is installed.
pub async fn load(viewer: Viewer, entry: &ResolvedPlugin, source: &str) -> Plugin {
    match Script::start(viewer, &entry.name, source).await {
        Ok(script) => compile::plugin(script, entry),
        Err(error) => {
            let name = entry.name.clone();
            Plugin::new(&entry.name)
                .step(move |viewer| viewer.report_disabled(&name, &format!("The engine could not start. {error}")))
        }
    }
}
