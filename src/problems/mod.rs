//! What is wrong with the spec, checked after the first screen.

use crate::plugin::Plugin;

pub fn plugin() -> Plugin {
    Plugin::new("problems")
}
