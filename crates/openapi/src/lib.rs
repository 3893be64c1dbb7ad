//! OpenAPI documents, schemas and requests, with no I/O and no DOM.

mod address;
pub mod auth;
pub mod base64_text;
pub mod decode;
pub mod detect;
pub mod discovery;
pub mod document;
mod encoding;
pub mod example;
pub mod export;
pub mod highlight;
pub mod links;
mod loopback;
pub mod markup;
pub mod media;
mod path_template;
pub mod problems;
pub mod references;
pub mod request;
pub mod response;
pub mod schema;
pub mod search;
pub mod snippet;
pub mod spec;
#[cfg(test)]
mod testing;
mod text;
pub mod validate;

pub use self::{
    document::{Document, Format, Kind, Lines, Node, NodeKey, Value},
    links::{Links, Target},
    loopback::is_loopback,
    references::{RefError, References},
    spec::{Operation, Outline, Spec, Version},
    text::shorten,
};
