//! The requests that were sent from this spec, remembered without their secrets.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use speclens_client::{host::StorageError, record};
use speclens_openapi::{Operation, request::Snapshot};

use crate::viewer_core::Viewer;

pub const HISTORY_RECORD: &str = "history";
const MAX_FOR_AN_OPERATION: usize = 10;
/// Of one spec's history as JSON. Beyond it the oldest requests are forgotten.
const MAX_BYTES: usize = 256 * 1024;

#[derive(Clone, Copy)]
pub struct History {
    viewer: Viewer,
    /// Newest first.
    sent: RwSignal<Vec<Sent>>,
    /// Changes that wait to be stored. One is stored at a time, onto what other tabs may have stored meanwhile.
    unsaved: StoredValue<Vec<Change>>,
    /// Why the history is not remembered.
    pub failure: RwSignal<Option<StorageError>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sent {
    /// Such as `GET /pets`.
    operation: String,
    /// Milliseconds since 1970.
    pub at: u64,
    /// None if no response came.
    pub status: Option<u16>,
    pub request: Snapshot,
}

#[derive(Clone)]
enum Change {
    Load,
    Add(Sent),
    Clear(String),
}

impl History {
    pub fn of(viewer: Viewer) -> History {
        viewer.activity(|| {
            let history = History {
                viewer,
                sent: RwSignal::default(),
                unsaved: StoredValue::default(),
                failure: RwSignal::default(),
            };
            history.change(Change::Load);
            history
        })
    }

    /// Reactive.
    pub fn of_operation(self, operation: Operation) -> Vec<Sent> {
        let label = operation.label();
        self.sent.with(|all| all.iter().filter(|sent| sent.operation == label).cloned().collect())
    }

    pub fn add(self, operation: Operation, request: Snapshot, status: Option<u16>) {
        self.change(Change::Add(Sent {
            operation: operation.label(),
            at: js_sys::Date::now() as u64,
            status,
            request,
        }));
    }

    pub fn clear(self, operation: Operation) {
        self.change(Change::Clear(operation.label()));
    }

    fn change(self, change: Change) {
        self.sent.update(|all| change.apply(all));
        self.unsaved.update_value(|unsaved| unsaved.push(change));
        if self.unsaved.with_value(Vec::len) > 1 {
            return;
        }
        self.viewer.spawn(async move {
            while let Some(change) = self.unsaved.with_value(|unsaved| unsaved.first().cloned()) {
                let outcome = self.store(&change).await;
                let is_write = !matches!(change, Change::Load);
                self.failure.set(if is_write { outcome.err() } else { None });
                self.unsaved.write_value().remove(0);
            }
        });
    }

    async fn store(self, change: &Change) -> Result<(), StorageError> {
        let storage = &*self.viewer.client().storage;
        let mut all: Vec<Sent> = record::read(storage, HISTORY_RECORD).await?;
        change.apply(&mut all);
        if !matches!(change, Change::Load) {
            record::write(storage, HISTORY_RECORD, &all).await?;
        }
        for later in self.unsaved.read_value().iter().skip(1) {
            later.apply(&mut all);
        }
        self.sent.set(all);
        Ok(())
    }
}

impl Change {
    fn apply(&self, all: &mut Vec<Sent>) {
        match self {
            Change::Load => {}
            Change::Clear(operation) => all.retain(|sent| sent.operation != *operation),
            Change::Add(new) => {
                // The time tells entries apart, and a browser may round its clock.
                let at = all.first().map_or(new.at, |last| new.at.max(last.at.saturating_add(1)));
                all.insert(0, Sent { at, ..new.clone() });
                keep_within_limits(all, &new.operation);
            }
        }
    }
}

/// Forgets the oldest requests of `operation` beyond its limit, and any request that does not fit in the total size.
fn keep_within_limits(all: &mut Vec<Sent>, operation: &str) {
    let mut count = 0;
    let mut total_bytes = 0;
    all.retain(|sent| {
        if sent.operation == operation {
            count += 1;
            if count > MAX_FOR_AN_OPERATION {
                return false;
            }
        }
        let bytes = serde_json::to_value(sent).map_or(MAX_BYTES, |json| json.to_string().len());
        if total_bytes + bytes > MAX_BYTES {
            return false;
        }
        total_bytes += bytes;
        true
    });
}
