use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Error, Pending};

/// The most that one record may take, as JSON.
pub const MAX_RECORD_BYTES: usize = 512 * KILOBYTE;
/// The most that the value of one session entry may take, as JSON.
pub const MAX_SESSION_ENTRY_BYTES: usize = MEGABYTE;
/// The most that the session entries of all tabs may take together, as JSON and with what the host adds to each.
pub const MAX_SESSION_BYTES: usize = 4 * MEGABYTE;

/// What a host keeps for a viewer. Credentials go through [`super::Login`] instead.
pub trait Storage {
    /// A small record that belongs to this spec and outlasts the browser, or `null`. See [`crate::record::read`].
    fn read_record(&self, name: &str) -> Pending<Result<Value, StorageError>>;

    /// Replaces a record; `null` removes it. See [`crate::record::write`].
    fn write_record(&self, name: &str, value: Value) -> Pending<Result<(), StorageError>>;

    /// The user's work on this spec in this tab, with every earlier save applied. It is never on disk.
    fn load_session(&self) -> Pending<Result<Vec<SessionEntry>, StorageError>>;

    /// Replaces the entries with these keys; an entry whose `value` is null is removed. The save must be on its way
    /// before this returns, since it is also called on `pagehide`.
    ///
    /// An entry that does not fit fails the call, and the others are still saved. Its earlier value stays if it was
    /// typed.
    fn save_session(&self, entries: Vec<SessionEntry>) -> Pending<Result<(), StorageError>>;
}

/// One piece of the user's work.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SessionEntry {
    pub key: String,
    /// Means nothing to the host.
    pub value: Value,
    /// Typed or chosen by the user, as opposed to what is open or was received.
    pub is_typed: bool,
}

/// Why something could not be read or saved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum StorageError {
    #[error("A newer version of Speclens saved this data. Update Speclens to use it.")]
    NewerFormat,
    /// `limit` is in bytes.
    #[error("This is too large to save: the limit is {}.", describe_size(*limit))]
    TooLarge { limit: usize },
    /// Holds a whole sentence that names the cause.
    #[error("{0}")]
    Unavailable(String),
}

impl From<Error> for StorageError {
    fn from(error: Error) -> Self {
        Self::Unavailable(error.0)
    }
}

impl From<serde_json::Error> for StorageError {
    fn from(error: serde_json::Error) -> Self {
        Error::from(error).into()
    }
}

impl From<StorageError> for Error {
    fn from(error: StorageError) -> Self {
        Self(error.to_string())
    }
}

const KILOBYTE: usize = 1024;
const MEGABYTE: usize = 1024 * KILOBYTE;

fn describe_size(bytes: usize) -> String {
    if bytes.is_multiple_of(MEGABYTE) { format!("{} MB", bytes / MEGABYTE) } else { format!("{} KB", bytes / KILOBYTE) }
}
