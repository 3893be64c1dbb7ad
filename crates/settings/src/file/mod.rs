//! Reading and writing settings files. Only this module uses `serde_yaml`, which keeps it out of the viewer.

mod env;
mod export;
mod import;
mod locate;

pub use export::{Export, FileFormat};
pub use import::{Import, ImportError, ImportKind, MAX_FILE_BYTES};
