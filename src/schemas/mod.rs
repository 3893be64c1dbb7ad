//! The documentation of an open operation, its examples, and the Schemas section.

mod body;
mod example_panel;
mod example_picker;
mod external;
mod facts;
mod field;
mod links;
mod models;
mod parameters;
mod responses;
mod selection;
mod sidebar;
pub mod slots;
mod tree;
mod used_by;

pub use self::{example_picker::ExamplePicker, selection::Selection};
use crate::{plugin::Plugin, viewer::slots::*};

pub fn plugin() -> Plugin {
    Plugin::new("schemas")
        .component(PARAMETERS, parameters::parameters)
        .component(REQUEST_BODY, body::request_body)
        .component(RESPONSES, responses::responses)
        .component(RESPONSE_EXAMPLE, example_panel::examples)
        .component(MODELS, models::models)
        .component(slots::MODEL_WRAPPER, models::model)
        .component(SIDEBAR_MODELS, sidebar::sidebar_models)
}
