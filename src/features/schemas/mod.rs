//! The documentation of an open operation, its examples, and the Schemas section.

mod body;
mod example_panel;
mod facts;
mod field;
mod links;
mod models;
mod parameters;
mod responses;
mod sidebar;
mod tree;
mod used_by;

use crate::viewer_core::{registry::Plugin, slots::*};

pub fn plugin() -> Plugin {
    Plugin::new("schemas")
        .component(PARAMETERS, parameters::parameters)
        .component(REQUEST_BODY, body::request_body)
        .component(RESPONSES, responses::responses)
        .component(RESPONSE_EXAMPLE, example_panel::examples)
        .component(MODELS, models::models)
        .component(MODEL_WRAPPER, models::model)
        .component(SIDEBAR_MODELS, sidebar::sidebar_models)
}
