//! Credentials and signing in.

use speclens_browser::{auth::AuthMessage, message::Reply};

use crate::{lifetime::Event, sender::Sender};

pub async fn handle(message: AuthMessage, _sender: &Sender) -> Reply {
    match message {}
}

pub async fn on_event(_event: Event) {}
