use std::{cell::RefCell, collections::HashMap};

use futures::{FutureExt, future::ready};
use serde_json::Value;

use crate::{
    Pending,
    host::{MAX_RECORD_BYTES, SessionEntry, Storage, StorageError},
    session::{Candidate, EntryId, Ledger, Owner, TabState},
};

/// Records, and the session of one tab, within the real limits.
#[derive(Default)]
pub struct TestStorage {
    records: RefCell<HashMap<String, Value>>,
    ledger: RefCell<Ledger>,
    entries: RefCell<HashMap<String, SessionEntry>>,
}

const OWNER: Owner = Owner { tab: 0, state: TabState::Open, spec: String::new() };

impl TestStorage {
    pub fn session_entries(&self) -> Vec<SessionEntry> {
        let entries = self.entries.borrow();
        self.ledger.borrow().entries_of(&OWNER).iter().filter_map(|id| entries.get(&id.key).cloned()).collect()
    }

    fn save_entry(&self, entry: SessionEntry) -> Result<(), StorageError> {
        let mut ledger = self.ledger.borrow_mut();
        let mut entries = self.entries.borrow_mut();
        let id = EntryId { owner: OWNER, key: entry.key.clone() };
        if entry.value.is_null() {
            ledger.remove(&id);
            entries.remove(&entry.key);
            return Ok(());
        }
        let value_bytes = entry.value.to_string().len();
        let stored_bytes = entry.key.len() + value_bytes;
        let ruling = ledger.save(id, Candidate { value_bytes, stored_bytes, is_typed: entry.is_typed });
        for id in ruling.removed {
            entries.remove(&id.key);
        }
        ruling.sequence?;
        entries.insert(entry.key.clone(), entry);
        Ok(())
    }
}

impl Storage for TestStorage {
    fn read_record(&self, name: &str) -> Pending<Result<Value, StorageError>> {
        ready(Ok(self.records.borrow().get(name).cloned().unwrap_or_default())).boxed_local()
    }

    fn write_record(&self, name: &str, value: Value) -> Pending<Result<(), StorageError>> {
        if name.len() + value.to_string().len() > MAX_RECORD_BYTES {
            return ready(Err(StorageError::TooLarge { limit: MAX_RECORD_BYTES })).boxed_local();
        }
        self.records.borrow_mut().insert(name.to_owned(), value);
        ready(Ok(())).boxed_local()
    }

    fn load_session(&self) -> Pending<Result<Vec<SessionEntry>, StorageError>> {
        ready(Ok(self.session_entries())).boxed_local()
    }

    fn save_session(&self, entries: Vec<SessionEntry>) -> Pending<Result<(), StorageError>> {
        let mut outcome = Ok(());
        for entry in entries {
            outcome = outcome.and(self.save_entry(entry));
        }
        ready(outcome).boxed_local()
    }
}
