//! Signals by key, each of which is one entry of the host's session storage.

use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
    task::{Poll, Waker},
};

use leptos::prelude::*;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use speclens_client::host::SessionEntry;

/// A row's files, or its response body, are saved up to this size.
pub const MAX_SAVED_BULK_BYTES: usize = 500_000;

pub trait Saved: Clone + Default + Serialize + DeserializeOwned + Send + Sync + 'static {
    /// Whether the user made it. When storage is full, the rest goes first.
    const IS_TYPED: bool;

    /// Whether there is nothing to save.
    fn is_blank(&self) -> bool;

    /// The size of the files or the response body in it.
    fn bulk_bytes(&self) -> usize {
        0
    }

    fn remove_bulk(&mut self) {}

    /// Adds what was saved earlier. What the user has done since wins.
    fn merge(&mut self, earlier: Self) {
        if self.is_blank() {
            *self = earlier;
        }
    }
}

pub struct Table<V> {
    /// The first word of its entries' keys.
    name: &'static str,
    rows: RefCell<BTreeMap<String, Row<V>>>,
    changes: Changes,
}

struct Row<V> {
    value: ArcRwSignal<V>,
    _notes_changes: RenderEffect<()>,
}

/// The keys of the entries that have changed since they were last saved.
#[derive(Clone, Default)]
pub struct Changes {
    keys: Rc<RefCell<BTreeSet<String>>>,
    waiting: Rc<RefCell<Option<Waker>>>,
}

/// A row as it is saved.
pub struct SavedRow {
    pub entry: SessionEntry,
    pub lacks_bulk: bool,
}

/// A table, whatever it holds.
pub trait AnyTable {
    fn name(&self) -> &'static str;
    fn saved_row(&self, key: &str) -> SavedRow;
    fn all_entries(&self) -> Vec<SessionEntry>;
    /// Leaves the row alone if `value` cannot be read.
    fn restore(&self, key: &str, value: Value);
    fn bulk_bytes(&self) -> usize;
    fn clear(&self);
}

impl<V: Saved> Table<V> {
    pub fn new(name: &'static str, changes: &Changes) -> Table<V> {
        Table { name, rows: RefCell::default(), changes: changes.clone() }
    }

    pub fn row(&self, key: &str) -> ArcRwSignal<V> {
        self.existing_row(key).unwrap_or_else(|| self.insert(key, V::default()))
    }

    /// The keys of the rows that hold something.
    pub fn keys(&self) -> Vec<String> {
        let rows = self.rows.borrow();
        rows.iter().filter(|(_, row)| !row.value.with_untracked(V::is_blank)).map(|(key, _)| key.clone()).collect()
    }

    fn existing_row(&self, key: &str) -> Option<ArcRwSignal<V>> {
        self.rows.borrow().get(key).map(|row| row.value.clone())
    }

    fn insert(&self, key: &str, value: V) -> ArcRwSignal<V> {
        let value = ArcRwSignal::new(value);
        let (watched, changes, entry_key) = (value.clone(), self.changes.clone(), self.entry_key(key));
        let effect = RenderEffect::new(move |earlier_run: Option<()>| {
            watched.track();
            if earlier_run.is_some() {
                changes.add(entry_key.clone());
            }
        });
        self.rows.borrow_mut().insert(key.to_owned(), Row { value: value.clone(), _notes_changes: effect });
        value
    }

    fn entry(&self, key: &str, value: &V) -> SessionEntry {
        let value = if value.is_blank() { Value::Null } else { serde_json::to_value(value).unwrap_or_default() };
        SessionEntry { key: self.entry_key(key), value, is_typed: V::IS_TYPED }
    }

    fn entry_key(&self, key: &str) -> String {
        format!("{} {key}", self.name)
    }
}

impl<V: Saved> AnyTable for Table<V> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn saved_row(&self, key: &str) -> SavedRow {
        let mut value = self.row(key).get_untracked();
        let lacks_bulk = value.bulk_bytes() > MAX_SAVED_BULK_BYTES;
        if lacks_bulk {
            value.remove_bulk();
        }
        SavedRow { entry: self.entry(key, &value), lacks_bulk }
    }

    fn all_entries(&self) -> Vec<SessionEntry> {
        self.keys().iter().map(|key| self.row(key).with_untracked(|value| self.entry(key, value))).collect()
    }

    fn restore(&self, key: &str, value: Value) {
        let Ok(value) = serde_json::from_value(value) else { return };
        if let Some(row) = self.existing_row(key) {
            row.write().merge(value);
        } else {
            self.insert(key, value);
        }
    }

    fn bulk_bytes(&self) -> usize {
        self.rows.borrow().values().map(|row| row.value.with_untracked(V::bulk_bytes)).sum()
    }

    fn clear(&self) {
        drop(self.rows.take());
    }
}

impl Changes {
    pub fn take(&self) -> BTreeSet<String> {
        self.keys.take()
    }

    /// Ends when there is a change to take. Only one task may wait.
    pub async fn wait(&self) {
        std::future::poll_fn(|context| {
            if !self.keys.borrow().is_empty() {
                return Poll::Ready(());
            }
            self.waiting.replace(Some(context.waker().clone()));
            Poll::Pending
        })
        .await;
    }

    fn add(&self, key: String) {
        self.keys.borrow_mut().insert(key);
        if let Some(waker) = self.waiting.take() {
            waker.wake();
        }
    }
}
