//! Python and its `requests` library, with which the tests run the Python snippet.

use std::path::PathBuf;

use super::{install, system};
use crate::process::{CommandExt, command};
use crate::{Result, project};

/// Gives the folder to use as `PYTHONPATH`. The machine's own Python packages are left alone.
pub fn requests() -> Result<PathBuf> {
    system::programs(&[("python3", "python3")])?;
    let folder = project::cache().join("python");
    let imports = |module| command("python3").env("PYTHONPATH", &folder).args(["-c", module]).read().is_ok();
    if !imports("import requests") {
        if imports("import pip") {
            install(command("python3").args(["-m", "pip", "install", "--quiet", "requests", "--target"]).arg(&folder))?;
        } else {
            system::debian_packages(&["python3-requests"])?;
        }
    }
    Ok(folder)
}
