//! A request as plain data, which Execute sends and the snippets print, and how typed values become one.

mod body;
mod message;
mod secrets;

pub use self::{
    body::{Body, File, Part, PartContent},
    message::{Header, Request},
    secrets::{Credential, MASK},
};
