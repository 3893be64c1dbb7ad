//! Settings, and pinned and recent specs.

use speclens_browser::{library::LibraryMessage, message::Reply};

use crate::{
    lifetime::Event,
    sender::{Sender, Viewer},
};

pub async fn handle(message: LibraryMessage, _sender: &Sender) -> Reply {
    match message {}
}

pub async fn on_event(_event: Event) {}

/// A viewer has put its spec on screen.
pub async fn on_spec_opened(_viewer: &Viewer, _title: &str) {}
