//! The background: detection rules, network, grants, credentials and sessions.
//!
//! `extension/background/main.js` adds the listeners, which a service worker must do before anything is awaited, and loads
//! this module only when one of them has work for it.

mod auth;
mod detection;
mod docs_pages;
mod grants;
mod library;
mod lifetime;
mod network;
mod private;
mod queue;
mod quota;
mod records;
mod sender;
mod sessions;
mod viewers;

use serde_json::Value;
use speclens_browser::{
    Error, ToBackground, api,
    auth::{AuthMessage, Step},
    kept,
    message::{Refusal, Reply, ViewerMessage, reply},
};
use wasm_bindgen::prelude::*;

use crate::{lifetime::Event, sender::Sender};

/// Answers `runtime.onMessage`. Both the message and the answer are JSON.
#[wasm_bindgen(js_name = onMessage)]
pub async fn on_message(message: String, sender: JsValue) -> Result<String, Error> {
    Ok(serde_json::to_string(&answer(&message, &sender).await)?)
}

/// Handles one of the events that wake the background.
#[wasm_bindgen(js_name = onEvent)]
pub async fn on_event(name: String, details: JsValue) -> Result<(), Error> {
    let Some(event) = Event::new(&name, &api::from_js(&details)) else { return Ok(()) };
    let own = async {
        match event {
            Event::BrowserStarted => kept::remove_unused().await,
            Event::TabClosed(tab) => Ok(sessions::on_tab_closed(tab).await?),
            Event::Installed | Event::Updated | Event::SettingsChanged => detection::update_rules().await,
        }
    };
    futures::join!(own, library::on_event(event)).0
}

async fn answer(message: &str, sender: &JsValue) -> Reply {
    let sender = Sender::check(sender)?;
    private::admit(&sender).await?;
    match serde_json::from_str(message)? {
        ToBackground::Typed(message) => reply(handle(*message, &sender).await),
        message => {
            let is_task = matches!(message, ToBackground::Auth(AuthMessage::Run { .. } | AuthMessage::Resume { .. }));
            match handle(message, &sender).await {
                // To the sender of a plain message, an error means that the task may be started again.
                Err(Refusal::Login(error)) if is_task => reply(Step::Ended(Err(error.to_string()))),
                result => Ok(result?),
            }
        }
    }
}

async fn handle(message: ToBackground, sender: &Sender) -> Result<Value, Refusal> {
    match message {
        ToBackground::Viewer(message) => {
            if matches!(message, ViewerMessage::Opened { .. }) {
                // Keeps the login before it is forgotten: the first request may come much later.
                network::SiteLogin::of(sender.viewer()?).await?;
            }
            viewers::handle(message, sender.viewer()?).await
        }
        ToBackground::Grant(message) => grants::handle(message, sender).await,
        ToBackground::Library(message) => library::handle(message, sender).await,
        ToBackground::Auth(message) => auth::handle(message, sender).await,
        ToBackground::Session(message) => sessions::handle(message, sender.viewer()?).await,
        ToBackground::Typed(_) => Err(Error::new("A typed message cannot hold another.").into()),
    }
}
