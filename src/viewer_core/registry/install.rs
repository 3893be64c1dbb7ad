//! Installing a viewer's plugins.

use std::rc::Rc;

use leptos::prelude::*;
use speclens_client::Pending;
use speclens_settings::PluginLoadType;

use super::Plugin;
use crate::viewer_core::Viewer;

/// Where a viewer's plugins come from. The core itself knows no feature.
#[derive(Clone)]
pub struct Preset {
    pub built_in: fn() -> Vec<Plugin>,
    /// Loads those that the settings enable.
    pub load_enabled: Rc<dyn Fn(Viewer) -> Pending<Vec<Plugin>>>,
}

/// Installs the built-in plugins, and then the user's. Runs again when the settings change.
pub async fn install(viewer: Viewer) {
    let system = viewer.system();
    let turn = system.installations.get() + 1;
    system.installations.set(turn);
    let plugins = (viewer.0.preset.load_enabled)(viewer).await;
    // A slow installation must not undo a later one.
    if system.installations.get() == turn {
        install_with(viewer, plugins);
    }
}

/// Replaces all that is installed with the built-in preset and `plugins`.
pub fn install_with(viewer: Viewer, plugins: Vec<Plugin>) {
    let after_load = register(viewer, plugins);
    untrack(|| viewer.announce_spec());
    run(viewer, after_load);
}

/// For a viewer that continues another. The spec is left as it is, since the plugins have changed it already.
pub async fn install_again(viewer: Viewer) {
    let plugins = (viewer.0.preset.load_enabled)(viewer).await;
    run(viewer, register(viewer, plugins));
}

type Steps = Vec<Box<dyn FnOnce(Viewer)>>;

/// Gives the steps that are to run once every plugin is installed.
fn register(viewer: Viewer, plugins: Vec<Plugin>) -> Steps {
    let system = viewer.system();
    system.uninstall();
    viewer.reset_plugin_notices();
    let mut after_load = Vec::new();
    let mut add = |plugins: Vec<Plugin>| {
        for plugin in plugins {
            run(viewer, plugin.steps);
            after_load.extend(plugin.after_load);
        }
    };
    add((viewer.0.preset.built_in)());
    {
        let mut registry = system.registry.borrow_mut();
        registry.is_legacy = viewer.options().plugin_load_type == PluginLoadType::Legacy;
        for entry in registry.components.values_mut() {
            entry.unwrapped = entry.draw.clone();
        }
    }
    add(plugins);
    after_load
}

fn run(viewer: Viewer, steps: Steps) {
    for step in steps {
        untrack(|| step(viewer));
    }
}
