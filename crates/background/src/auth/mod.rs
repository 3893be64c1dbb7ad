//! Credentials and signing in: `speclens_client::oauth`, with the extension's storage, windows and grants behind it.

mod credential_store;
mod login_window;
mod relay;
mod services;
mod sign_in_store;

use std::rc::Rc;

use serde_json::Value;
use speclens_browser::{
    auth::AuthMessage,
    calls::{self, Call},
    message::Refusal,
};
use speclens_client::oauth::{Authorizer, InFlight};

use self::{
    credential_store::SpecCredentials,
    login_window::BrowserLoginWindow,
    services::{BrowserRuntime, ViewerAccess},
    sign_in_store::TabSignIn,
};
use crate::{
    network,
    sender::{Sender, Viewer},
};

pub async fn handle(message: AuthMessage, sender: &Sender) -> Result<Value, Refusal> {
    let authorizer = || sender.viewer().map(authorizer_for);
    match message {
        AuthMessage::Read { origin } => calls::ReadCredentials::reply(authorizer()?.held_for(&origin).await?),
        AuthMessage::CookieNames { url } => {
            calls::ReadCookieNames::reply(network::cookie_names(sender.viewer()?, &url).await?)
        }
        AuthMessage::Save { place: key, secret, remember } => {
            calls::SaveCredential::reply(authorizer()?.save(key, secret, remember).await?)
        }
        AuthMessage::UsePreset { place: key, remember } => {
            calls::UsePreset::reply(authorizer()?.use_preset(key, remember).await?)
        }
        AuthMessage::Remember { origin, remember } => {
            calls::Remember::reply(authorizer()?.remember(&origin, remember).await?)
        }
        AuthMessage::LogOut(key) => calls::LogOut::reply(authorizer()?.log_out(&key).await?),
        AuthMessage::Run { task, intercepted } => {
            calls::RunTask::reply(relay::start(sender.viewer()?, authorizer()?, *task, intercepted).await?)
        }
        AuthMessage::Resume { id, changed } => {
            calls::ResumeTask::reply(relay::resume(sender.viewer()?, &id, changed).await?)
        }
        AuthMessage::Cancel => calls::CancelSignIn::reply(authorizer()?.cancel().await?),
        AuthMessage::List => {
            sender.require_extension_page()?;
            calls::ListCredentials::reply(credential_store::list(sender.is_private()).await?)
        }
        AuthMessage::Remove(stored) => {
            sender.require_extension_page()?;
            calls::RemoveCredential::reply(credential_store::remove_listed(stored, sender.is_private()).await?)
        }
    }
}

thread_local! {
    static IN_FLIGHT: Rc<InFlight> = Rc::default();
}

fn authorizer_for(viewer: &Viewer) -> Authorizer {
    let access = Rc::new(ViewerAccess(viewer.clone()));
    Authorizer {
        spec_url: viewer.url.clone(),
        credentials: Rc::new(SpecCredentials { spec: viewer.spec.clone(), private: viewer.private }),
        sign_in: Rc::new(TabSignIn { tab: viewer.tab, private: viewer.private }),
        http: access.clone(),
        window: Rc::new(BrowserLoginWindow { private: viewer.private }),
        permissions: access,
        runtime: Rc::new(BrowserRuntime),
        interceptor: None,
        in_flight: IN_FLIGHT.with(Rc::clone),
    }
}
