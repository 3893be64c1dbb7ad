//! A layout with only the title and the operations.

use leptos::prelude::*;
use serde_json::json;

use crate::viewer_core::{
    registry::{Plugin, Slot},
    slots::OPERATIONS,
};

const OPERATIONS_LAYOUT: Slot<()> = Slot::new("OperationsLayout");

pub fn add_to(plugin: Plugin) -> Plugin {
    plugin.config(json!({ "layout": OPERATIONS_LAYOUT.name })).component(OPERATIONS_LAYOUT, |viewer, ()| {
        let title = viewer.spec().title().unwrap_or("Operations");
        Ok(view! {
            <main class="sl-main sl-operations-only">
                <h1>{title}</h1>
                {viewer.render(OPERATIONS, ())}
            </main>
        }
        .into_any())
    })
}
