//! Installs what a command needs and the machine lacks. Every check is quick when nothing is missing.

pub mod browsers;
pub mod node;
pub mod python;
pub mod rust;
pub mod system;

use std::env;
use std::process::Command;

use crate::Result;
use crate::process::CommandExt;

/// Runs an installer, or, with `SPECLENS_NO_INSTALL` set, fails with the command to run.
fn install(installer: &mut Command) -> Result {
    if !may_install() {
        return Err(format!("SPECLENS_NO_INSTALL is set. Run this, then try again:\n\n    {}", installer.line()).into());
    }
    eprintln!("Installing: {}", installer.line());
    installer.run()
}

fn may_install() -> bool {
    env::var_os("SPECLENS_NO_INSTALL").is_none()
}
