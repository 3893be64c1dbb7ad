//! Which plugins a viewer gets, and in what order.

use std::{any::TypeId, rc::Rc};

use leptos::prelude::*;
use speclens_settings::PluginLoadType;

use super::{Plugin, notices::notices, safe_render};
use crate::viewer::{Viewer, slots::APP};

/// Installs the built-in plugins, and then the user's. Runs again when the settings change.
pub async fn install(viewer: Viewer) {
    let system = viewer.system();
    let turn = system.installations.get() + 1;
    system.installations.set(turn);
    let mut plugins = Vec::new();
    let settings = viewer.settings();
    for entry in settings.enabled_plugins() {
        plugins.push(match &entry.source {
            Some(source) => crate::script::load(viewer, entry, source).await,
            None => super::shipped::plugin(entry),
        });
    }
    // A slow installation must not undo a later one.
    if system.installations.get() == turn {
        install_with(viewer, plugins);
    }
}

/// Replaces all that is installed with the built-in preset and `plugins`.
pub fn install_with(viewer: Viewer, plugins: Vec<Plugin>) {
    let system = viewer.system();
    drop((system.registry.take(), system.stores.reducers.take()));
    system.notices.set(Vec::new());
    let mut after_load = Vec::new();
    let mut add = |plugins: Vec<Plugin>| {
        for plugin in plugins {
            plugin.steps.into_iter().for_each(|step| untrack(|| step(viewer)));
            after_load.extend(plugin.after_load);
        }
    };
    add(built_in_preset());
    {
        let mut registry = system.registry.borrow_mut();
        registry.is_legacy = viewer.options().plugin_load_type == PluginLoadType::Legacy;
        registry.components.values_mut().for_each(|entry| entry.unwrapped = entry.draw.clone());
    }
    add(plugins);
    show_notices_beside_app(viewer);
    untrack(|| viewer.announce_spec());
    after_load.into_iter().for_each(|step| untrack(|| step(viewer)));
}

fn built_in_preset() -> Vec<Plugin> {
    vec![
        safe_render::plugin(),
        crate::viewer::actions::plugin(),
        crate::reference::plugin(),
        crate::schemas::plugin(),
        crate::search::plugin(),
        crate::problems::plugin(),
        crate::export::plugin(),
        crate::try_it::plugin(),
        crate::auth::plugin(),
    ]
}

/// Done last, so that no plugin can leave out the news of its own failure.
fn show_notices_beside_app(viewer: Viewer) {
    let Some(app) = viewer.system().component(&APP.name) else { return };
    let draw = move |viewer: Viewer, props| {
        let app = (app.draw)(viewer, props).unwrap_or_else(|cause| viewer.draw_failure(&APP.name, cause.into()));
        Ok((app, notices(viewer)).into_any())
    };
    viewer.system().set_component(&APP.name, TypeId::of::<()>(), Rc::new(draw));
}
