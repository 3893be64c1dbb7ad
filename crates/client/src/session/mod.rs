//! Which session entries are kept, for which tab, and which make room. The host stores them and follows these rulings.

#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use crate::host::{MAX_SESSION_BYTES, MAX_SESSION_ENTRY_BYTES, StorageError};

/// An account of the stored entries, without their values. A save costs the same however many there are.
#[derive(Debug, Default)]
pub struct Ledger {
    entries: BTreeMap<EntryId, EntryInfo>,
    /// The entries that may be evicted, the first to go first.
    evictable: BTreeSet<Evictable>,
    total_bytes: usize,
    evictable_bytes: usize,
    last_sequence: u64,
}

/// One tab's work on one spec.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Owner {
    pub tab: i32,
    pub state: TabState,
    /// The spec's identity and query.
    pub spec: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TabState {
    Open,
    /// Open, in a private window.
    Private,
    Closed,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EntryId {
    pub owner: Owner,
    pub key: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EntryInfo {
    /// What the entry takes in the host's store.
    pub stored_bytes: usize,
    pub is_typed: bool,
    /// Higher for an entry that was saved or moved later.
    pub sequence: u64,
}

/// An entry that is to be saved.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// The length of its value as JSON.
    pub value_bytes: usize,
    /// What it would take in the host's store.
    pub stored_bytes: usize,
    pub is_typed: bool,
}

/// What the host must do about a [`Candidate`].
#[derive(Debug)]
pub struct Ruling {
    /// The entries to remove first, whether or not the candidate is saved.
    pub removed: Vec<EntryId>,
    /// The sequence number to save it with.
    pub sequence: Result<u64, StorageError>,
}

/// What the host must do with a stored entry.
#[derive(Debug, PartialEq, Eq)]
pub enum Change {
    Remove(EntryId),
    Move { from: EntryId, to: EntryId, sequence: u64 },
}

impl Ledger {
    /// Notes an entry that is in the store.
    pub fn insert(&mut self, id: EntryId, info: EntryInfo) {
        self.remove(&id);
        self.total_bytes += info.stored_bytes;
        self.last_sequence = self.last_sequence.max(info.sequence);
        if let Some(evictable) = Evictable::of(&id, info) {
            self.evictable.insert(evictable);
            self.evictable_bytes += info.stored_bytes;
        }
        self.entries.insert(id, info);
    }

    pub fn remove(&mut self, id: &EntryId) -> Option<EntryInfo> {
        let info = self.entries.remove(id)?;
        self.total_bytes -= info.stored_bytes;
        if let Some(evictable) = Evictable::of(id, info) {
            self.evictable.remove(&evictable);
            self.evictable_bytes -= info.stored_bytes;
        }
        Some(info)
    }

    /// Makes room for an entry, in place of the one with the same ID.
    pub fn save(&mut self, id: EntryId, candidate: Candidate) -> Ruling {
        let earlier = self.remove(&id);
        if let Err(error) = self.check_room(candidate) {
            let mut removed = Vec::new();
            match earlier {
                Some(info) if info.is_typed => self.insert(id, info),
                // An earlier response must not come back as if it were the last.
                Some(_) => removed.push(id),
                None => {}
            }
            return Ruling { removed, sequence: Err(error) };
        }
        let mut removed = Vec::new();
        while self.total_bytes + candidate.stored_bytes > MAX_SESSION_BYTES
            && let Some(oldest) = self.evictable.pop_first()
        {
            self.remove(&oldest.id);
            removed.push(oldest.id);
        }
        let sequence = self.last_sequence.saturating_add(1);
        self.insert(id, EntryInfo { stored_bytes: candidate.stored_bytes, is_typed: candidate.is_typed, sequence });
        Ruling { removed, sequence: Ok(sequence) }
    }

    /// The owner's entries, oldest first.
    pub fn entries_of(&self, owner: &Owner) -> Vec<EntryId> {
        self.oldest_first(|other| other == owner)
    }

    /// The owners whose tabs are not known to be closed.
    pub fn open_owners(&self) -> BTreeSet<Owner> {
        self.entries.keys().map(|id| &id.owner).filter(|owner| owner.state != TabState::Closed).cloned().collect()
    }

    /// Keeps what was typed in a tab that has closed, unless it was private, and drops the rest.
    pub fn close_tab(&mut self, tab: i32) -> Vec<Change> {
        let mut changes = Vec::new();
        for id in self.oldest_first(|owner| owner.tab == tab && owner.state != TabState::Closed) {
            let is_typed = self.entries.get(&id).is_some_and(|info| info.is_typed);
            if is_typed && id.owner.state == TabState::Open {
                let closed = Owner { state: TabState::Closed, ..id.owner.clone() };
                changes.extend(self.transfer(id, closed));
            } else {
                self.remove(&id);
                changes.push(Change::Remove(id));
            }
        }
        changes
    }

    /// Gives an owner with no entries those of the latest closed tab of the same spec. A private tab gets none.
    pub fn take_over(&mut self, heir: &Owner) -> Vec<Change> {
        if heir.state != TabState::Open || !self.entries_of(heir).is_empty() {
            return Vec::new();
        }
        let mut closed = self.oldest_first(|owner| owner.state == TabState::Closed && owner.spec == heir.spec);
        let Some(latest) = closed.pop() else { return Vec::new() };
        self.entries_of(&latest.owner).into_iter().filter_map(|id| self.transfer(id, heir.clone())).collect()
    }

    fn check_room(&self, candidate: Candidate) -> Result<(), StorageError> {
        if candidate.value_bytes > MAX_SESSION_ENTRY_BYTES {
            return Err(StorageError::TooLarge { limit: MAX_SESSION_ENTRY_BYTES });
        }
        if self.total_bytes - self.evictable_bytes + candidate.stored_bytes > MAX_SESSION_BYTES {
            return Err(StorageError::TooLarge { limit: MAX_SESSION_BYTES });
        }
        Ok(())
    }

    fn transfer(&mut self, from: EntryId, owner: Owner) -> Option<Change> {
        let info = self.remove(&from)?;
        let to = EntryId { owner, key: from.key.clone() };
        let sequence = self.last_sequence.saturating_add(1);
        self.insert(to.clone(), EntryInfo { sequence, ..info });
        Some(Change::Move { from, to, sequence })
    }

    fn oldest_first(&self, is_wanted: impl Fn(&Owner) -> bool) -> Vec<EntryId> {
        let mut found: Vec<_> = self.entries.iter().filter(|(id, _)| is_wanted(&id.owner)).collect();
        found.sort_by_key(|(_, info)| info.sequence);
        found.into_iter().map(|(id, _)| id.clone()).collect()
    }
}

/// The order of the fields is the order of eviction.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Evictable {
    is_tab_open: bool,
    sequence: u64,
    id: EntryId,
}

impl Evictable {
    /// `None` for what was typed in a tab that is still open.
    fn of(id: &EntryId, info: EntryInfo) -> Option<Self> {
        let is_tab_open = id.owner.state != TabState::Closed;
        if is_tab_open && info.is_typed {
            return None;
        }
        Some(Self { is_tab_open, sequence: info.sequence, id: id.clone() })
    }
}
