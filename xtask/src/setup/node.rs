//! Node.js and npm packages.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::{install, system};
use crate::process::{CommandExt, command, find_program};
use crate::{Result, files, project};

const OLDEST_NODE: [u32; 2] = [20, 19];

/// Makes node_modules satisfy the lock file.
pub fn packages() -> Result {
    system::programs(&[("node", "nodejs"), ("npm", "npm")])?;
    require_recent_node()?;
    let modules = project::node_modules();
    let installed = files::read_json(&modules.join(".package-lock.json")).unwrap_or_default();
    let lock = files::read_json(&project::root().join("package-lock.json"))?;
    let Some(missing) = first_missing(&lock, &installed) else {
        return Ok(());
    };
    if modules.is_symlink() {
        // `npm ci` would empty a folder that other checkouts use.
        eprintln!("warning: node_modules is a link, so it is left as it is, though it lacks the locked {missing}");
        return Ok(());
    }
    install(npm()?.args(["ci", "--ignore-scripts"]))
}

/// Puts one package, without its dependencies, in the folder `modules`.
pub fn unpack(name: &str, version: &str, modules: &Path) -> Result {
    let folder = modules.join(name);
    if files::read_json(&folder.join("package.json")).is_ok_and(|package| package["version"] == version) {
        return Ok(());
    }
    files::write_tree(&folder, &files::Tree::new())?;
    files::at(&folder, fs::create_dir_all(&folder))?;
    install(npm()?.args(["pack", &format!("{name}@{version}"), "--pack-destination"]).arg(&folder))?;
    for archive in files::list(&folder)?.values() {
        command("tar").args(["--strip-components=1", "-xzf"]).arg(archive).current_dir(&folder).run()?;
        files::at(archive, fs::remove_file(archive))?;
    }
    Ok(())
}

fn npm() -> Result<Command> {
    let mut npm = command(find_program("npm").ok_or("npm is not on the PATH")?);
    npm.arg("--loglevel=error");
    Ok(npm)
}

fn require_recent_node() -> Result {
    let version = command("node").arg("--version").read()?;
    let numbers: Vec<u32> = version.split(['v', '.']).filter_map(|number| number.parse().ok()).collect();
    if numbers.as_slice() < OLDEST_NODE.as_slice() {
        let [major, minor] = OLDEST_NODE;
        return Err(format!("Node.js is {version}. Install {major}.{minor} or later, then try again").into());
    }
    Ok(())
}

fn first_missing(lock: &Value, installed: &Value) -> Option<String> {
    let mut required =
        lock["packages"].as_object()?.iter().filter(|(path, package)| !path.is_empty() && package["optional"] != true);
    let (path, _) = required.find(|(path, package)| installed["packages"][path]["version"] != package["version"])?;
    Some(path.clone())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn check(installed: Value, expected: Option<&str>) {
        let lock = json!({"packages": {"": {}, "a": {"version": "1"}, "b": {"version": "1", "optional": true}}});
        assert_eq!(first_missing(&lock, &installed).as_deref(), expected);
    }

    #[test]
    fn only_a_missing_or_different_version_needs_an_install() {
        check(json!({"packages": {"a": {"version": "1"}, "extra": {"version": "1"}}}), None);
        check(json!({"packages": {"a": {"version": "2"}}}), Some("a"));
        check(Value::Null, Some("a"));
    }
}
