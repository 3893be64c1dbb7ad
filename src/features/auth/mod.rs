//! The Authorize dialog, and credentials for requests. The host stores them and runs the OAuth flows.

mod browser_cookies;
mod card;
mod client_options;
mod csrf_offer;
mod dialog;
mod discovery;
mod drafts;
mod fields;
mod held;
mod locks;
mod methods;
mod oauth_form;
mod progress;
mod redirect;
mod response_offers;
mod scopes;
mod security;
mod state;
mod supply;

pub use self::methods::{authorized, init_oauth, log_out, preauthorize_api_key, preauthorize_basic, show_dialog};
use crate::viewer_core::{registry::Plugin, slots::*};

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
        .function(PREAUTHORIZE, |viewer, (scheme, secret)| methods::save(viewer, &scheme, secret))
        .function(LOG_OUT, |viewer, scheme| log_out(viewer, &scheme))
        .function(INIT_OAUTH, |viewer, config| init_oauth(viewer, &config))
        .function(AUTHORIZED, |viewer, ()| authorized(viewer))
        .function(SHOW_AUTH_DIALOG, show_dialog)
        .function(RESPONSE_OFFERS, response_offers::response_offers)
        .function(CREDENTIALS, supply::current)
        .function(FRESH_CREDENTIALS, |viewer, wanted| Box::pin(supply::fresh(viewer, wanted)))
        .function(CREDENTIALS_REFUSED, |viewer, refusal| Box::pin(supply::renew_refused(viewer, refusal)))
}
