//! Extension API bindings, messages and versioned storage: what the viewer, the background and the pages share.
//!
//! Values cross into JavaScript as JSON text. In a Firefox content script, objects belong to either the page or the
//! extension, and `instanceof` fails between the two; strings belong to neither.

mod permission;

pub mod api;
pub mod auth;
pub mod background;
pub mod calls;
pub mod grant;
pub mod kept;
pub mod library;
pub mod message;
pub mod port;
pub mod storage;
pub mod tab;
pub mod viewer_page;
pub mod wire;

pub use message::{Notice, ToBackground, ask};
pub use permission::host_permission;
pub use speclens_client::{Error, LOCAL_SCHEME, SpecId, Subscription, blob, text, web_origin};
