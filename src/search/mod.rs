//! The search box and its results.

use crate::plugin::Plugin;

pub fn plugin() -> Plugin {
    Plugin::new("search")
}
