//! What a viewer passes on when it moves to a new WASM instance.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use speclens_client::host::SessionEntry;
use speclens_openapi::request::ServerChoices;

use super::{Viewer, position::Position};
use crate::ui::notices::{Notice, Topic};

/// Files and responses cross as text. With more than this, the viewer stays where it is.
const MAX_BULK_BYTES: usize = 64 << 20;

/// The Session, whole. The spec's text travels beside it.
#[derive(Serialize, Deserialize)]
pub struct Handover {
    /// Only where it is not the text that is shown.
    original_text: Option<String>,
    entries: Vec<SessionEntry>,
    position: Position,
    is_fragment_pending: bool,
    servers: ServerChoices,
    oauth_client: serde_json::Value,
    notices: Vec<(Topic, Vec<Notice>)>,
}

impl Handover {
    pub(super) fn original_text(&self) -> Option<&'static str> {
        Some(self.original_text.clone()?.leak())
    }
}

impl Viewer {
    /// `None` while moving would interrupt or lose something.
    pub(crate) fn hand_over(self) -> Option<Handover> {
        let session = self.session();
        if self.is_busy() || session.bulk_bytes() > MAX_BULK_BYTES {
            return None;
        }

        let original_text = self.0.replacements.original_text;
        let is_original_shown = original_text == self.spec().document().source();
        Some(Handover {
            original_text: if is_original_shown { None } else { Some(original_text.to_owned()) },
            entries: session.all_entries(),
            position: self.position(),
            is_fragment_pending: session.is_fragment_pending.get(),
            servers: session.servers.get_untracked(),
            oauth_client: session.oauth_client.borrow().clone(),
            notices: self.notices().all(),
        })
    }

    /// Call it once the plugins are installed.
    pub(super) fn take_over(self, handover: Handover) {
        let session = self.session();
        session.restore(handover.entries);
        session.position.replace(Some(handover.position));
        session.is_fragment_pending.set(handover.is_fragment_pending);
        session.servers.set(handover.servers);
        session.oauth_client.replace(handover.oauth_client);
        for (topic, notices) in handover.notices {
            self.notices().replace(topic, notices);
        }
    }
}
