//! Between the Session and the host's session storage.

use futures::FutureExt;
use leptos::{ev, prelude::*};
use speclens_client::{
    Subscription,
    host::{MAX_SESSION_ENTRY_BYTES, SessionEntry, StorageError},
    js,
};
use speclens_openapi::response::size_label;

use super::table::{MAX_SAVED_BULK_BYTES, SavedRow};
use crate::{
    ui::{
        notices::{Notice, Notices, Topic},
        sleep,
    },
    viewer_core::Viewer,
};

/// On a reload, the first screen waits this long at most for the saved work. What comes later is filled in.
const MAX_WAIT_MILLISECONDS: u64 = 1500;
/// After a save, the next waits a millisecond for this many bytes, so that typing in a long body stays quick.
const BYTES_FOR_A_MILLISECOND: usize = 2000;

impl Viewer {
    /// A first visit seldom has saved work, and does not wait for it.
    pub(in crate::viewer_core) async fn load_session(self) {
        let entries = self.client().storage.load_session();
        let load = async move {
            match entries.await {
                Ok(entries) if entries.is_empty() => {}
                Ok(entries) => {
                    self.session().restore(entries);
                    if self.is_drawn() {
                        self.review_drafts();
                    }
                }
                Err(error) => {
                    let text = format!("What you typed earlier could not be read. {error}");
                    self.notices().add(Topic::Saving, Notice::warning(&text));
                }
            }
        };
        let load = load.shared();
        self.spawn(load.clone());
        if self.client().page.is_revisit() {
            js::within(MAX_WAIT_MILLISECONDS, load).await;
        }
    }

    /// Saves each change as it is made, and whatever still waits when the page goes.
    pub(in crate::viewer_core) fn keep_session_saved(self) -> Subscription {
        self.spawn_watcher(async move {
            loop {
                self.session().changes.wait().await;
                let pause = self.save_session() / BYTES_FOR_A_MILLISECOND;
                if pause > 0 {
                    sleep(pause as u64).await;
                }
            }
        });
        let listener = window_event_listener(ev::pagehide, move |_| {
            self.save_session();
        });
        Subscription::new(move || listener.remove())
    }

    /// Sends the changed rows to the host, and gives their size in bytes.
    pub(in crate::viewer_core) fn save_session(self) -> usize {
        let session = self.session();
        let mut total_bytes = 0;
        for key in session.changes.take() {
            let Some((table, row)) = session.find(&key) else { continue };
            let SavedRow { entry, lacks_bulk } = table.saved_row(row);
            if lacks_bulk && entry.is_typed {
                let limit = size_label(MAX_SAVED_BULK_BYTES);
                warn(self.notices(), &format!("The files chosen for {row}"), &format!("The limit is {limit}."));
            }
            let bytes = key.len() + entry.value.to_string().len();
            total_bytes += bytes;
            self.save_entry(entry, row, bytes);
        }
        total_bytes
    }

    fn save_entry(self, mut entry: SessionEntry, row: &str, bytes: usize) {
        let subject = if row.is_empty() { "Your choices".to_owned() } else { format!("What you entered for {row}") };
        let is_typed = entry.is_typed;
        if bytes > MAX_SESSION_ENTRY_BYTES {
            // An earlier version must not come back in its place.
            entry.value = serde_json::Value::Null;
            if is_typed {
                warn(self.notices(), &subject, &StorageError::TooLarge { limit: MAX_SESSION_ENTRY_BYTES }.to_string());
            }
        }
        let saved = self.client().storage.save_session(vec![entry]);
        // Not one of the viewer's tasks: the last save goes on after the viewer has closed.
        wasm_bindgen_futures::spawn_local(async move {
            if let Err(error) = saved.await
                && is_typed
            {
                warn(self.notices(), &subject, &error.to_string());
            }
        });
    }
}

fn warn(notices: &Notices, subject: &str, cause: &str) {
    notices.add(Topic::Saving, Notice::warning(&format!("{subject} will not outlast a reload. {cause}")));
}
