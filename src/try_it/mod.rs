//! Try it out: servers, inputs, sending, the live response, snippets and history.

mod body_editor;
mod chosen_server;
mod console;
mod exchange;
mod execute;
mod files;
mod headers;
mod history;
mod history_list;
mod inputs;
mod panel;
mod reading;
mod record;
mod response;
mod response_body;
mod row;
mod run;
mod sections;
mod servers;
pub mod slots;
mod snippets;

use speclens_openapi::snippet::GENERATORS;

use self::slots::*;
pub use self::{
    chosen_server::{api_origin, server_url},
    exchange::{exchange, intercept_request, intercept_response, to_wire},
};
use crate::{
    plugin::Plugin,
    viewer::slots::{SERVERS, TRY_IT_OUT},
};

pub fn plugin() -> Plugin {
    let plugin = Plugin::new("try-it")
        .component(SERVERS, servers::servers_container)
        .component(SERVER_PICKER, servers::spec_servers)
        .component(OPERATION_SERVERS, servers::operation_servers)
        .component(TRY_IT_OUT, panel::try_it_out)
        .component(TRY_IT_OUT_BUTTON, panel::try_it_out_button)
        .component(EXECUTE, execute::execute_button)
        .component(LIVE_RESPONSE, response::live_response)
        .component(REQUEST_SNIPPETS, snippets::request_snippets)
        .component(REQUEST_HISTORY, history_list::request_history)
        .component(input("string", None), inputs::scalar)
        .component(input("string", Some("password")), inputs::password)
        .component(input("string", Some("date")), inputs::date)
        .component(input("string", Some("date-time")), inputs::date_time)
        .component(input("boolean", None), inputs::scalar)
        .component(input("array", None), inputs::array)
        .component(input("object", None), inputs::object);
    GENERATORS.iter().fold(plugin, |plugin, generator| {
        plugin.function(snippet_generator(generator.name), |_, request| generator.write(&request))
    })
}
