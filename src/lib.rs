//! The viewer: an API reference assembled from plugins. docs/architecture.md describes the layers, listed here from
//! the top down.

mod released;

mod extension;

mod preset;

mod features;
mod scripting;

mod viewer_core;

mod ui;

pub use self::{preset::mount, released::*};
