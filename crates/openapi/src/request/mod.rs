//! A request as plain data, which Execute sends and the snippets print, and how typed values become one.

mod body;
pub mod media;
mod message;
mod secrets;
mod server_choices;
mod style;

pub(crate) use self::body::boundary;
pub use self::{
    body::{Body, File, Part, PartContent},
    message::{Header, Request},
    secrets::{Credential, MASK},
    server_choices::ServerChoices,
    style::*,
};
