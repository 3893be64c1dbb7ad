//! Python, with `requests` to run the Python snippet, and the frameworks whose apps the tests start.

use std::fs;
use std::path::PathBuf;

use super::{install, system};
use crate::process::{CommandExt, command};
use crate::{Result, files, project};

const FRAMEWORKS: &str = "tests/e2e/frameworks/requirements.txt";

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

/// Gives another folder for `PYTHONPATH`. It is filled again when the requirements or Python's version change.
pub fn frameworks() -> Result<PathBuf> {
    system::programs(&[("python3", "python3")])?;
    let (requirements, folder) = (project::root().join(FRAMEWORKS), project::cache().join("python-frameworks"));
    let wanted =
        command("python3").arg("--version").read()? + &files::at(&requirements, fs::read_to_string(&requirements))?;
    let stamp = folder.join("installed.txt");
    if fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted) {
        return Ok(folder);
    }
    if command("python3").args(["-c", "import pip"]).read().is_err() {
        system::debian_packages(&["python3-pip"])?;
    }
    let mut pip = command("python3");
    pip.args(["-m", "pip", "install", "--quiet", "--upgrade", "--requirement"]).arg(&requirements);
    install(pip.arg("--target").arg(&folder))?;
    files::at(&stamp, fs::write(&stamp, wanted))?;
    Ok(folder)
}
