//! The one list of features and shipped plugins, and mounting a viewer that has them.

mod shipped;

use std::{cell::RefCell, rc::Rc};

use speclens_client::host::Host;
use speclens_openapi::Document;
use speclens_settings::Resolved;
use web_sys::HtmlElement;

use crate::{
    features::{auth, export, problems, reference, schemas, search, try_it},
    scripting::{self, RunningScripts},
    ui::notices::Notices,
    viewer_core::{
        self, Mounted, Setup, Viewer, actions,
        registry::{Plugin, Preset, safe_render_plugin},
    },
};

/// Draws the reference for `document` in `parent`, or the reason why there is none.
pub async fn mount(parent: HtmlElement, host: Host, document: &'static Document, settings: Resolved) -> Mounted {
    let (preset, notices) = (standard(None), Notices::default());
    viewer_core::mount(Setup { parent, host, document, settings, preset, notices, restart: None, handover: None }).await
}

/// The first installation takes over `running`, the scripts of the viewer that this one continues.
pub fn standard(running: Option<RunningScripts>) -> Preset {
    let running = RefCell::new(running);
    Preset { built_in, load_enabled: Rc::new(move |viewer| Box::pin(load_enabled(viewer, running.take()))) }
}

fn built_in() -> Vec<Plugin> {
    vec![
        safe_render_plugin(),
        actions::plugin(),
        reference::plugin(),
        schemas::plugin(),
        search::plugin(),
        problems::plugin(),
        export::plugin(),
        try_it::plugin(),
        auth::plugin(),
    ]
}

async fn load_enabled(viewer: Viewer, mut running: Option<RunningScripts>) -> Vec<Plugin> {
    if let Some(running) = &running {
        running.restore_state(viewer);
    }
    let settings = viewer.settings();
    let mut plugins = Vec::new();
    for entry in settings.enabled_plugins() {
        plugins.push(match (&entry.source, &mut running) {
            (None, _) => shipped::plugin(entry),
            (Some(source), None) => scripting::load(viewer, entry, source).await,
            (Some(_), Some(running)) => running.take_over(viewer, entry),
        });
    }
    plugins
}
