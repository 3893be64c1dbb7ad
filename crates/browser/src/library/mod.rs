//! Messages about settings, and pinned and recent specs.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum LibraryMessage {}
