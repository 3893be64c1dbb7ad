//! The search box and its results.

mod indexing;
mod results;
mod search_box;
mod shortcuts;

use crate::viewer_core::{registry::Plugin, slots::SEARCH};

pub fn plugin() -> Plugin {
    Plugin::new("search").component(SEARCH, search_box::search_box)
}
