//! One module for each thing that the user sees. Each is a plugin, and none uses another.

pub mod auth;
pub mod export;
pub mod problems;
pub mod reference;
pub mod schemas;
pub mod search;
pub mod try_it;
