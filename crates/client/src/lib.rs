//! What a viewer needs from its host, and the parts of a client that are the same in every host.
//!
//! Nothing here knows of the extension: neither its APIs nor its messages.

mod error;
mod identity;
mod interceptors;
mod subscription;
mod watchers;

pub mod auth;
pub mod blob;
pub mod host;
pub mod js;
pub mod oauth;
pub mod record;
pub mod session;
pub mod testing;
pub mod text;
pub mod wire;

pub use error::Error;
pub use identity::{LOCAL_SCHEME, SpecId, web_origin};
pub use interceptors::Interceptors;
pub use subscription::Subscription;
pub use watchers::Watchers;

/// An answer on its way. It borrows nothing, so it can be spawned.
pub type Pending<T> = futures::future::LocalBoxFuture<'static, T>;
