//! Settings, and pinned and recent specs. Anyone may read them; only the background writes.

mod saved;

pub use saved::{Library, LibraryChange, SavedSpec};
use serde::{Deserialize, Serialize};
use speclens_settings::{FORMAT_VERSION, Settings};

use crate::{
    Error,
    calls::{self, Call},
    storage::{Area, Record},
};

/// From the extension's own pages only.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum LibraryMessage {
    /// Stores `after` if `before` is still what is stored.
    SwapSettings {
        before: Box<Settings>,
        after: Box<Settings>,
    },
    Change(LibraryChange),
}

pub fn settings_record() -> Record<Settings> {
    Record::new(Area::Local, "settings", FORMAT_VERSION)
}

pub fn library_record() -> Record<Library> {
    Record::new(Area::Local, "library", 1)
}

/// Applies `change` to the stored settings and gives the result. If another page writes in between, `change` runs
/// again on what that page wrote, so neither edit is lost.
pub async fn change_settings(change: &dyn Fn(&mut Settings)) -> Result<Settings, Error> {
    for _ in 0..MAX_ATTEMPTS {
        let before = Box::new(settings_record().read().await?);
        let mut after = before.clone();
        change(&mut after);
        if (calls::SwapSettings { before, after: after.clone() }).ask().await? {
            return Ok(*after);
        }
    }
    Err(Error::new("Another page keeps changing the settings. Try again."))
}

pub async fn change_library(change: LibraryChange) -> Result<(), Error> {
    calls::ChangeLibrary { change }.ask().await
}

const MAX_ATTEMPTS: usize = 10;
