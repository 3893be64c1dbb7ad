//! Programs that come from the operating system's packages.

use super::{install, may_install};
use crate::Result;
use crate::process::{CommandExt, command, find_program};

/// Installs the Debian package of each program that is not on the PATH. Each pair is a program and its package.
pub fn programs(wanted: &[(&str, &str)]) -> Result {
    let missing = wanted.iter().filter(|(program, _)| find_program(program).is_none());
    debian_packages(&missing.map(|(_, package)| *package).collect::<Vec<_>>())
}

/// Installs Debian packages as root, and otherwise fails with the command that does.
pub fn debian_packages(packages: &[&str]) -> Result {
    if packages.is_empty() {
        return Ok(());
    }
    let names = packages.join(" ");
    if find_program("apt-get").is_none() {
        return Err(format!("install these with your package manager (the names are Debian's): {names}").into());
    }
    if !may_install() || !command("id").arg("-u").read().is_ok_and(|user| user == "0") {
        let line = format!("sudo apt-get update && sudo apt-get install {names}");
        return Err(format!("some system packages are missing. Run this, then try again:\n\n    {line}").into());
    }
    install(command("apt-get").args(["update", "-qq"]))?;
    install(
        command("apt-get")
            .env("DEBIAN_FRONTEND", "noninteractive")
            .args(["install", "-qq", "--yes", "--no-install-recommends"])
            .args(packages),
    )
}
