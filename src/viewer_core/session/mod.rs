//! All of the user's state. Its keys mean the same in another version of the spec, so it outlives the Revision.

mod keys;
mod saving;
mod table;
mod values;

use std::cell::{Cell, RefCell};

use leptos::prelude::*;
use speclens_client::host::SessionEntry;
use speclens_openapi::{Operation, request::ServerChoices};

use self::table::{AnyTable, Changes, Table};
pub use self::{
    keys::{PlaceKey, operation_key},
    values::{
        BodyChoices, ExampleChoice, FollowedLink, Interruption, OpenPlaces, Preferences, Reading, Received,
        RequestDraft,
    },
};
use super::position::Position;

/// The key of a table's only row.
const ONLY_ROW: &str = "";

/// The tables are saved in the host's session storage, and so outlive a reload too.
pub struct Session {
    /// The places that the user has opened or closed.
    open_places: Table<OpenPlaces>,
    reading: Table<Reading>,
    preferences: Table<Preferences>,
    search_text: Table<String>,
    /// What is typed, by `operation_key`.
    pub drafts: Table<RequestDraft>,
    /// The response, media type, example and variants that are chosen, by body.
    pub choices: Table<BodyChoices>,
    /// The last response, by `operation_key`.
    responses: Table<Option<Received>>,
    /// The chosen servers. They are one of the spec's records, and so outlive the browser too.
    pub servers: ArcRwSignal<ServerChoices>,
    /// What a plugin gave to `initOAuth`, or null. It is never saved.
    pub oauth_client: RefCell<serde_json::Value>,
    /// Where the reader was, from the replacement of a Revision until the next one is drawn.
    pub(super) position: RefCell<Option<Position>>,
    /// Whether the URL's fragment names a place that the spec does not have yet.
    pub(super) is_fragment_pending: Cell<bool>,
    changes: Changes,
}

impl Session {
    pub fn open_places(&self) -> ArcRwSignal<OpenPlaces> {
        self.open_places.row(ONLY_ROW)
    }

    pub fn reading(&self) -> ArcRwSignal<Reading> {
        self.reading.row(ONLY_ROW)
    }

    pub fn preferences(&self) -> ArcRwSignal<Preferences> {
        self.preferences.row(ONLY_ROW)
    }

    pub fn search_text(&self) -> ArcRwSignal<String> {
        self.search_text.row(ONLY_ROW)
    }

    pub fn draft(&self, operation: Operation) -> ArcRwSignal<RequestDraft> {
        self.drafts.row(&operation_key(operation))
    }

    pub fn response(&self, operation: Operation) -> ArcRwSignal<Option<Received>> {
        self.responses.row(&operation_key(operation))
    }

    /// Every row that holds something, however large.
    pub(super) fn all_entries(&self) -> Vec<SessionEntry> {
        self.tables().iter().flat_map(|table| table.all_entries()).collect()
    }

    /// What the user has done since the page opened wins over `entries`.
    pub(super) fn restore(&self, entries: Vec<SessionEntry>) {
        for entry in entries {
            if let Some((table, row)) = self.find(&entry.key) {
                table.restore(row, entry.value);
            }
        }
    }

    /// The size of all files and response bodies.
    pub(super) fn bulk_bytes(&self) -> usize {
        self.tables().iter().map(|table| table.bulk_bytes()).sum()
    }

    pub(super) fn clear(&self) {
        self.tables().iter().for_each(|table| table.clear());
    }

    /// The table and the row that an entry's key names.
    fn find<'a>(&self, entry_key: &'a str) -> Option<(&dyn AnyTable, &'a str)> {
        let (name, row) = entry_key.split_once(' ')?;
        Some((self.tables().into_iter().find(|table| table.name() == name)?, row))
    }

    fn tables(&self) -> [&dyn AnyTable; 7] {
        [
            &self.open_places,
            &self.reading,
            &self.preferences,
            &self.search_text,
            &self.drafts,
            &self.choices,
            &self.responses,
        ]
    }
}

impl Default for Session {
    fn default() -> Session {
        let changes = Changes::default();
        Session {
            open_places: Table::new("open", &changes),
            reading: Table::new("reading", &changes),
            preferences: Table::new("preferences", &changes),
            search_text: Table::new("search", &changes),
            drafts: Table::new("draft", &changes),
            choices: Table::new("choices", &changes),
            responses: Table::new("response", &changes),
            servers: ArcRwSignal::default(),
            oauth_client: RefCell::default(),
            position: RefCell::default(),
            is_fragment_pending: Cell::new(false),
            changes,
        }
    }
}
