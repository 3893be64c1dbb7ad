//! Try it out: servers, inputs, sending, the live response, snippets and history.

mod chosen_server;
mod exchange;
mod record;
mod servers;
pub mod slots;

use self::slots::*;
pub use self::{
    chosen_server::{api_origin, server_url},
    exchange::{exchange, intercept_request, intercept_response},
};
use crate::{plugin::Plugin, viewer::slots::SERVERS};

pub fn plugin() -> Plugin {
    Plugin::new("try-it")
        .component(SERVERS, servers::servers_container)
        .component(SERVER_PICKER, servers::spec_servers)
        .component(OPERATION_SERVERS, servers::operation_servers)
}
