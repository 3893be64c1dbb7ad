//! HTTP requests and responses on their way between a viewer and the background.

use serde::{Deserialize, Serialize};
pub use speclens_client::wire::*;

/// What a viewer sends on the port of one request, once the background has posted `null` to say that it is listening:
/// the body's pieces, if any, then the rest.
#[derive(Debug, Serialize, Deserialize)]
pub enum ToNetwork {
    Body(#[serde(with = "base64_text")] Vec<u8>),
    Send(WireRequest),
}
