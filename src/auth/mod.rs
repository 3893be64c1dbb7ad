//! The Authorize dialog, and credentials for requests. The background stores them and runs the OAuth flows.

mod card;
mod client_options;
mod dialog;
mod discovery;
mod fields;
mod held;
mod locks;
mod methods;
mod oauth_form;
mod progress;
mod scopes;
mod security;
pub mod slots;
mod state;
mod supply;
mod tasks;

pub use self::methods::{authorized, init_oauth, log_out, preauthorize_api_key, preauthorize_basic, show_dialog};
use self::slots::*;
use crate::{
    plugin::Plugin,
    try_it::slots::{CREDENTIALS, CREDENTIALS_REFUSED, FRESH_CREDENTIALS},
    viewer::slots::{AUTHORIZE_BUTTON, OPERATION_LOCK, OPERATION_SECURITY, OVERLAYS},
};

pub fn plugin() -> Plugin {
    Plugin::new("auth")
        .component(AUTHORIZE_BUTTON, locks::button_container)
        .component(AUTHORIZE_BTN, locks::button)
        .component(OPERATION_LOCK, locks::operation_lock)
        .component(OPERATION_SECURITY, security::operation_security)
        .component(OVERLAYS, dialog::overlays)
        .component(AUTHORIZATION_POPUP, dialog::popup)
        .component(AUTH_ITEM, card::card)
        .component(API_KEY_AUTH, fields::key_form)
        .component(HTTP_AUTH, fields::key_form)
        .component(BASIC_AUTH, fields::basic_form)
        .component(OAUTH2, oauth_form::oauth_form)
        .function(CREDENTIALS, supply::current)
        .function(FRESH_CREDENTIALS, |viewer, wanted| Box::pin(supply::fresh(viewer, wanted)))
        .function(CREDENTIALS_REFUSED, |viewer, refusal| Box::pin(supply::renew_refused(viewer, refusal)))
}
