//! Try it out.

use crate::plugin::Plugin;

pub fn plugin() -> Plugin {
    Plugin::new("try-it")
}
