//! How values are written in an HTTP message: parameter styles, headers, and form and multipart bodies.
//!
//! Examples and requests both need this. Its public items are exported from `request`.

mod body;
mod form_body;
mod header;
pub mod style;

pub use self::{
    body::{Body, File, Part, PartContent, boundary},
    form_body::{Member, MemberContent, content_text, encode_members, form_body},
    header::{Header, is_token},
};
