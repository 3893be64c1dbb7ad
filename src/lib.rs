//! The viewer: an API reference assembled from plugins, mounted in a spec's own page or in the extension's.

pub mod auth;
pub mod export;
pub mod host;
pub mod plugin;
pub mod problems;
pub mod reference;
pub mod schemas;
pub mod script;
pub mod search;
pub mod try_it;
pub mod viewer;
pub mod widgets;
