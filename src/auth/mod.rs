//! The Authorize dialog, and credentials for requests.

use crate::plugin::Plugin;

pub fn plugin() -> Plugin {
    Plugin::new("auth")
}
