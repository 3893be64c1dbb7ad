//! The viewer.

pub mod host;
