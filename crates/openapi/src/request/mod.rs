//! A request as plain data, which Execute sends and the snippets print, and how typed values become one.
//!
//! A `Form` lists an operation's inputs, and a `Draft` holds what was typed into them. Together they give a `Request`.

mod body_form;
mod build;
mod complaints;
mod draft;
mod field;
mod file_encoding;
mod form;
mod member;
mod message;
mod redaction;
mod secrets;
mod server_choices;
mod snapshot;
mod target;
#[cfg(test)]
mod tests;
mod typed;

pub use speclens_names::names_a_secret;

pub(crate) use self::complaints::located;
pub use self::{
    body_form::{BodyForm, BodyWishes},
    build::Context,
    complaints::{Complaint, MAX_CHECKED_INPUT_BYTES},
    draft::{BodyChoice, Draft, Entry, Typed},
    field::{Field, FieldKind, FileEncoding},
    form::Form,
    member::Step,
    message::Request,
    secrets::{Credential, MASK},
    server_choices::ServerChoices,
    snapshot::Snapshot,
    typed::{choices_of, read_value, shown_variant, write_value},
};
pub use crate::{
    encoding::{Body, File, Header, Part, PartContent, form_body},
    media,
};
