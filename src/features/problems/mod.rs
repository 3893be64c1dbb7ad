//! What is wrong with the spec: a summary in the sidebar, and the list above the operations.

mod checking;
mod list;
mod summary;

use crate::viewer_core::{
    registry::Plugin,
    slots::{PROBLEMS, PROBLEMS_BADGE},
};

pub fn plugin() -> Plugin {
    Plugin::new("problems").component(PROBLEMS_BADGE, summary::badge).component(PROBLEMS, list::problems)
}
