//! Offers a snippet for Node.js.

use serde_json::json;
use speclens_openapi::snippet::write_node;

use crate::viewer_core::{registry::Plugin, slots::snippet_generator};

pub fn add_to(plugin: Plugin) -> Plugin {
    let generators = json!({ "node_native": { "title": "Node.js", "syntax": "javascript" } });
    plugin
        .config(json!({ "requestSnippets": { "generators": generators } }))
        .function(snippet_generator("node_native"), |_, request| write_node(&request))
}
