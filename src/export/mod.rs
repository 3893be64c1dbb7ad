//! Downloading the spec, and copying an operation.

use crate::plugin::Plugin;

pub fn plugin() -> Plugin {
    Plugin::new("export")
}
