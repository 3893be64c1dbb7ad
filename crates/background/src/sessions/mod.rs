//! The user's work in each tab, kept in session storage so that it outlasts a reload and never reaches the disk.

mod store;

use std::{cell::RefCell, collections::HashSet};

use serde_json::{Value, json};
use speclens_browser::{
    api,
    calls::{self, Call},
    message::{Refusal, SessionMessage},
};
use speclens_client::{
    host::{SessionEntry, StorageError},
    session::{Owner, TabState},
};

use self::store::SessionStore;
use crate::{
    queue::{self, Turn},
    sender::Viewer,
};

/// Only the queue may be awaited between a message's arrival and this call, or messages could overtake each other.
pub async fn handle(message: SessionMessage, viewer: &Viewer) -> Result<Value, Refusal> {
    let _turn = queue::wait_for_turn().await;
    match message {
        SessionMessage::Load => calls::LoadSession::reply(Some(load(viewer).await?)),
        SessionMessage::Save { entries } => calls::SaveSession::reply(save(viewer, entries).await?),
    }
}

pub async fn on_tab_closed(tab: i32) -> Result<(), StorageError> {
    let _turn = queue::wait_for_turn().await;
    CLOSED_TABS.with_borrow_mut(|closed| closed.insert(tab));
    let mut store = SessionStore::open().await?;
    store.close_tab(tab).await?;
    store.finish().await
}

/// For a caller that has its turn already.
pub async fn close_all_vanished_tabs(_turn: &Turn) -> Result<(), StorageError> {
    let mut store = SessionStore::open().await?;
    close_vanished_tabs(&mut store, None).await?;
    store.finish().await
}

thread_local! {
    /// A save from `pagehide` can arrive after the news that its tab has closed.
    static CLOSED_TABS: RefCell<HashSet<i32>> = RefCell::default();
}

async fn load(viewer: &Viewer) -> Result<Vec<SessionEntry>, StorageError> {
    let owner = owner_of(viewer);
    let mut store = SessionStore::open().await?;
    close_vanished_tabs(&mut store, Some(viewer.tab)).await?;
    store.take_over(&owner).await?;
    let entries = store.read(&owner).await;
    store.finish().await?;
    entries
}

async fn save(viewer: &Viewer, mut entries: Vec<SessionEntry>) -> Result<(), StorageError> {
    let mut owner = owner_of(viewer);
    if CLOSED_TABS.with_borrow(|closed| closed.contains(&viewer.tab)) {
        owner.state = TabState::Closed;
        entries.retain(|entry| entry.is_typed && !viewer.private);
    }
    let mut store = SessionStore::open().await?;
    let mut outcome = Ok(());
    for entry in entries {
        outcome = outcome.and(store.save(&owner, entry).await);
    }
    store.finish().await?;
    outcome
}

/// No event reports a tab that was discarded, or that closed together with the last private window.
async fn close_vanished_tabs(store: &mut SessionStore, asking_tab: Option<i32>) -> Result<(), StorageError> {
    let mut owners = store.open_owners();
    // Each of Chromium's two backgrounds sees only its own kind of window.
    owners.retain(|owner| api::is_firefox() || (owner.state == TabState::Private) == api::is_private());
    owners.retain(|owner| Some(owner.tab) != asking_tab);
    if owners.is_empty() {
        return Ok(());
    }
    let tabs = api::call("tabs.query", &[json!({})]).await?;
    for owner in owners {
        if tabs.as_array().is_some_and(|tabs| tabs.iter().all(|tab| tab["id"] != owner.tab)) {
            store.close_tab(owner.tab).await?;
        }
    }
    Ok(())
}

/// The query counts, because it often selects the document.
fn owner_of(viewer: &Viewer) -> Owner {
    let query = &viewer.url[url::Position::AfterPath..url::Position::AfterQuery];
    // What was typed out of the site's reach must not turn up in a page that the site can read.
    let surface = if viewer.is_on_viewer_page { "#viewer" } else { "" };
    // A space separates the parts of a storage key.
    let spec = format!("{}{query}{surface}", viewer.spec).replace(' ', "%20");
    Owner { tab: viewer.tab, state: if viewer.private { TabState::Private } else { TabState::Open }, spec }
}
