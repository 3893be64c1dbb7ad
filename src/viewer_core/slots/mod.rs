//! The names and types of all components and functions in the registry. Features meet here, and nowhere else.

pub mod auth;
pub mod layout;
pub mod schemas;
pub mod try_it;

pub use self::{auth::*, layout::*, schemas::*, try_it::*};
