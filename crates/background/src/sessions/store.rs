//! Session entries in session storage. Each has a key of its own, so a save touches no other.

use std::{cell::Cell, collections::BTreeSet};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use speclens_browser::{
    api,
    storage::{self, Area, Record},
};
use speclens_client::{
    host::{SessionEntry, StorageError},
    session::{Candidate, Change, EntryId, EntryInfo, Ledger, Owner, TabState},
};

use crate::quota::session_bytes;

/// The entries and their ledger, for the length of one job.
pub struct SessionStore {
    ledger: Ledger,
    /// What the other background's revision was when the ledger was built.
    other_revision: String,
    has_written: bool,
    /// After a failed write, the ledger no longer describes the storage.
    has_failed: bool,
}

impl SessionStore {
    /// Reads every entry only when the background has just started, or the other one has written.
    pub async fn open() -> Result<Self, StorageError> {
        let other_revision = revision(!api::is_private()).load().await?;
        if let Some(cached) = CACHED.take()
            && cached.other_revision == other_revision
        {
            return Ok(cached);
        }
        let mut ledger = Ledger::default();
        for (key, stored) in storage::read_all::<Option<Stored>>(Area::Session, PREFIX, FORMAT_VERSION).await? {
            if let (Some(id), Some(stored)) = (parse_key(&key), stored) {
                let stored_bytes = session_bytes(&key, &stored.value.to_string());
                ledger.insert(id, EntryInfo { stored_bytes, is_typed: stored.is_typed, sequence: stored.sequence });
            }
        }
        Ok(Self { ledger, other_revision, has_written: false, has_failed: false })
    }

    /// Keeps the ledger for the next job.
    pub async fn finish(mut self) -> Result<(), StorageError> {
        if std::mem::take(&mut self.has_written) {
            revision(api::is_private()).modify(|revision| *revision = api::random_id()).await?;
        }
        if !self.has_failed {
            CACHED.set(Some(self));
        }
        Ok(())
    }

    pub async fn read(&self, owner: &Owner) -> Result<Vec<SessionEntry>, StorageError> {
        let mut entries = Vec::new();
        for id in self.ledger.entries_of(owner) {
            if let Some(Stored { value, is_typed, .. }) = record(&id).load().await? {
                entries.push(SessionEntry { key: id.key, value, is_typed });
            }
        }
        Ok(entries)
    }

    pub async fn save(&mut self, owner: &Owner, entry: SessionEntry) -> Result<(), StorageError> {
        let SessionEntry { key, value, is_typed } = entry;
        let id = EntryId { owner: owner.clone(), key };
        if value.is_null() {
            self.ledger.remove(&id);
            return self.replace(&id, None).await.map(drop);
        }
        let json = value.to_string();
        let stored_bytes = session_bytes(&storage_key(&id), &json);
        let ruling = self.ledger.save(id.clone(), Candidate { value_bytes: json.len(), stored_bytes, is_typed });
        self.apply(ruling.removed.into_iter().map(Change::Remove).collect()).await?;
        self.replace(&id, Some(Stored { value, is_typed, sequence: ruling.sequence? })).await.map(drop)
    }

    pub fn open_owners(&self) -> BTreeSet<Owner> {
        self.ledger.open_owners()
    }

    pub async fn close_tab(&mut self, tab: i32) -> Result<(), StorageError> {
        let changes = self.ledger.close_tab(tab);
        self.apply(changes).await
    }

    pub async fn take_over(&mut self, heir: &Owner) -> Result<(), StorageError> {
        let changes = self.ledger.take_over(heir);
        self.apply(changes).await
    }

    async fn apply(&mut self, changes: Vec<Change>) -> Result<(), StorageError> {
        for change in changes {
            match change {
                Change::Remove(id) => self.replace(&id, None).await?,
                Change::Move { from, to, sequence } => {
                    // Removed first, so that a move needs no room.
                    let stored = self.replace(&from, None).await?;
                    self.replace(&to, stored.map(|stored| Stored { sequence, ..stored })).await?
                }
            };
        }
        Ok(())
    }

    /// Gives what was stored before.
    async fn replace(&mut self, id: &EntryId, new: Option<Stored>) -> Result<Option<Stored>, StorageError> {
        let earlier = record(id).modify(|stored| std::mem::replace(stored, new)).await;
        self.has_written = true;
        self.has_failed |= earlier.is_err();
        earlier
    }
}

const FORMAT_VERSION: u32 = 1;
/// `extension/background/closed-tabs.js` reads these keys too.
const PREFIX: &str = "session ";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stored {
    value: Value,
    is_typed: bool,
    sequence: u64,
}

thread_local! {
    static CACHED: Cell<Option<SessionStore>> = const { Cell::new(None) };
}

fn record(id: &EntryId) -> Record<Option<Stored>> {
    Record::new(Area::Session, storage_key(id), FORMAT_VERSION)
}

/// Chromium runs a second background for private windows, on the same session storage. Each changes its own revision
/// when it writes, so that the other knows its ledger to be stale.
fn revision(private: bool) -> Record<String> {
    Record::new(Area::Session, if private { "private-session-revision" } else { "session-revision" }, FORMAT_VERSION)
}

fn storage_key(EntryId { owner, key }: &EntryId) -> String {
    format!("{PREFIX}{} {} {} {key}", state_name(owner.state), owner.tab, owner.spec)
}

fn parse_key(text: &str) -> Option<EntryId> {
    let mut parts = text.strip_prefix(PREFIX)?.splitn(4, ' ');
    let name = parts.next()?;
    let state = [TabState::Open, TabState::Private, TabState::Closed].into_iter().find(|it| state_name(*it) == name)?;
    let owner = Owner { state, tab: parts.next()?.parse().ok()?, spec: parts.next()?.to_owned() };
    Some(EntryId { owner, key: parts.next()?.to_owned() })
}

fn state_name(state: TabState) -> &'static str {
    match state {
        TabState::Open => "open",
        TabState::Private => "private",
        TabState::Closed => "closed",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_storage_key_reads_back_whatever_the_entry_is_called() {
        for state in [TabState::Open, TabState::Private, TabState::Closed] {
            for key in ["", "draft GET /pets", " open 2 "] {
                let owner = Owner { tab: 12, state, spec: "https://example.com/spec?v=2".to_owned() };
                let id = EntryId { owner, key: key.to_owned() };
                assert_eq!(parse_key(&storage_key(&id)), Some(id));
            }
        }
        assert_eq!(parse_key("session-revision"), None);
    }
}
