//! Parameters, bodies, responses, schemas and their examples.

use crate::plugin::Plugin;

pub fn plugin() -> Plugin {
    Plugin::new("schemas")
}
