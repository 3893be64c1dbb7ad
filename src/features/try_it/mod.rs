//! Try it out: servers, inputs, sending, the live response, snippets and history.

mod answer;
mod body_editor;
mod console;
mod execute;
mod files;
mod headers;
mod history;
mod history_list;
mod inputs;
mod panel;
mod reading;
mod response;
mod response_body;
mod row;
mod run;
mod sections;
mod servers;
mod snippets;

use speclens_openapi::snippet::GENERATORS;

pub(crate) use self::history::HISTORY_RECORD;
use crate::viewer_core::{registry::Plugin, slots::*};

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
