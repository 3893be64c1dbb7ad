//! Extension API bindings, messages and versioned storage: what the viewer, the background and the pages share.
//!
//! Values cross into JavaScript as JSON text. In a Firefox content script, objects belong to either the page or the
//! extension, and `instanceof` fails between the two; strings belong to neither.

mod error;
mod identity;
mod subscription;

pub mod api;
pub mod auth;
pub mod blob;
pub mod grant;
pub mod kept;
pub mod library;
pub mod message;
pub mod port;
pub mod storage;
pub mod tab;
pub mod text;
pub mod viewer_page;
pub mod wire;

pub use error::Error;
pub use identity::{LOCAL_SCHEME, SpecId, host_permission, web_origin};
pub use message::{Notice, ToBackground, ask};
pub use subscription::Subscription;
