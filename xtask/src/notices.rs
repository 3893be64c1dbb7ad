//! The third-party notices: every crate that is linked into the WASM, and every npm package under vendor/.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::build::{vendor, wasm};
use crate::process::CommandExt;
use crate::setup::rust::{Toolchain, WASM_TARGET};
use crate::{Result, files, project};

const PREFACE: &str = "\
Speclens includes the software below. It also includes parts of the Rust standard library (MIT OR Apache-2.0, the Rust
Project Developers) and the OpenAPI Initiative's JSON schemas (Apache-2.0, the Linux Foundation). Where a package
carries no licence file, LICENSE-MIT and LICENSE-APACHE beside this file give the terms.
";

const LICENCE_FILE_PREFIXES: [&str; 5] = ["COPYING", "COPYRIGHT", "LICENCE", "LICENSE", "NOTICE"];

struct Dependency {
    /// Cargo's or npm's description of it.
    metadata: Value,
    folder: PathBuf,
}

pub fn text() -> Result<String> {
    let mut notices = format!("{PREFACE}\n");
    // Many packages carry the same text, which is printed once.
    let mut users_by_text: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for Dependency { metadata, folder } in crates()?.into_iter().chain(npm_packages()?) {
        let name = format!("{} {}", field(&metadata, "name")?, field(&metadata, "version")?);
        notices += &format!("{name} ({})", field(&metadata, "license")?);
        let authors: Vec<_> = metadata["authors"].as_array().into_iter().flatten().filter_map(Value::as_str).collect();
        notices += &if authors.is_empty() { "\n".into() } else { format!(", by {}\n", authors.join(", ")) };
        for text in licence_texts(&folder)? {
            users_by_text.entry(text).or_default().push(name.clone());
        }
    }
    for (text, users) in users_by_text {
        notices += &format!("\n{}\n{}\n\n{text}\n", "=".repeat(80), users.join(", "));
    }
    Ok(notices)
}

fn crates() -> Result<Vec<Dependency>> {
    let toolchain = Toolchain::prepare()?;
    let tree = toolchain
        .cargo("tree")
        .args(wasm::package_flags())
        .args(["--target", WASM_TARGET, "--edges", "normal,no-proc-macro", "--prefix", "none"])
        .read()?;
    let linked: Vec<Vec<&str>> = tree.lines().map(|line| line.split(' ').take(2).collect()).collect();

    let metadata =
        toolchain.cargo("metadata").args(["--format-version", "1", "--filter-platform", WASM_TARGET]).read()?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let mut found = Vec::new();
    for package in metadata["packages"].as_array().into_iter().flatten() {
        let version = format!("v{}", field(package, "version")?);
        let is_ours = package["source"].is_null();
        if !is_ours && linked.contains(&vec![field(package, "name")?, &version]) {
            let folder = Path::new(field(package, "manifest_path")?).with_file_name("");
            found.push(Dependency { metadata: package.clone(), folder });
        }
    }
    Ok(found)
}

fn npm_packages() -> Result<Vec<Dependency>> {
    let folders = vendor::PACKAGES.iter().map(|package| project::node_modules().join(package.name));
    folders.map(|folder| Ok(Dependency { metadata: files::read_json(&folder.join("package.json"))?, folder })).collect()
}

fn licence_texts(folder: &Path) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in files::at(folder, fs::read_dir(folder))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_uppercase();
        if LICENCE_FILE_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) && entry.path().is_file() {
            texts.push(String::from_utf8_lossy(&files::read(&entry.path())?).trim().replace("\r\n", "\n"));
        }
    }
    Ok(texts)
}

fn field<'a>(metadata: &'a Value, name: &str) -> Result<&'a str> {
    Ok(metadata[name].as_str().ok_or_else(|| format!("the package {} states no {name}", metadata["name"]))?)
}
