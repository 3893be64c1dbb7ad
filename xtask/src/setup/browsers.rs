//! Chromium, Firefox and ChromeDriver.

use std::env;
use std::path::{Path, PathBuf};

use super::system;
use crate::process::find_program;
use crate::{Result, files, project};

/// Installs the browsers that are missing, of "chrome" and "firefox".
pub fn install(browsers: &[&str]) -> Result {
    let mut packages = Vec::new();
    for browser in browsers {
        if find(browser)?.is_none() {
            packages.push(if *browser == "firefox" { "firefox-esr" } else { "chromium" });
        }
    }
    system::debian_packages(&packages)
}

/// Looks where the harness does: in `SPECLENS_CHROME` or `SPECLENS_FIREFOX`, then at the programs in browsers.json.
pub fn find(browser: &str) -> Result<Option<PathBuf>> {
    if let Some(path) = env::var_os(format!("SPECLENS_{}", browser.to_uppercase())) {
        return Ok(Some(path.into()));
    }
    let known = files::read_json(&project::root().join("tests/e2e/support/browsers.json"))?;
    let mut programs = known[browser].as_array().into_iter().flatten().filter_map(|program| program.as_str());
    Ok(programs
        .find_map(|program| Path::new(program).is_file().then(|| program.into()).or_else(|| find_program(program))))
}

pub fn chromedriver() -> Result<PathBuf> {
    if let Some(path) = env::var_os("CHROMEDRIVER") {
        return Ok(path.into());
    }
    system::programs(&[("chromedriver", "chromium-driver")])?;
    Ok(find_program("chromedriver").ok_or("chromedriver is not on the PATH")?)
}
