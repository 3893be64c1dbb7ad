//! Files and folders, with the path in every error.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::Result;

/// A folder's contents in memory, by `/`-separated relative path.
pub type Tree = BTreeMap<String, Vec<u8>>;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    at(path, fs::read(path))
}

pub fn read_text(path: &Path) -> Result<String> {
    at(path, fs::read_to_string(path))
}

pub fn read_json(path: &Path) -> Result<Value> {
    at(path, serde_json::from_slice(&read(path)?).map_err(io::Error::from))
}

/// Every file under `folder`, with `prefix` before each name.
pub fn read_tree(folder: &Path, prefix: &str) -> Result<Tree> {
    list(folder)?.into_iter().map(|(name, path)| Ok((format!("{prefix}{name}"), read(&path)?))).collect()
}

/// Writes a file unless it already holds `contents`.
pub fn write(path: &Path, contents: &[u8]) -> Result {
    if fs::read(path).is_ok_and(|existing| existing == contents) {
        return Ok(());
    }
    if let Some(parent) = path.parent() {
        at(parent, fs::create_dir_all(parent))?;
    }
    at(path, fs::write(path, contents))
}

/// Makes `folder` hold exactly `tree`.
pub fn write_tree(folder: &Path, tree: &Tree) -> Result {
    for (name, path) in list(folder)? {
        if !tree.contains_key(&name) {
            at(&path, fs::remove_file(&path))?;
        }
    }
    tree.iter().try_for_each(|(name, contents)| write(&folder.join(name), contents))
}

/// Every file under `folder`, by relative name. A folder that does not exist has none.
pub fn list(folder: &Path) -> Result<BTreeMap<String, PathBuf>> {
    let mut found = BTreeMap::new();
    if !folder.exists() {
        return Ok(found);
    }
    for entry in at(folder, fs::read_dir(folder))? {
        let entry = at(folder, entry)?;
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        if path.is_dir() {
            found.extend(list(&path)?.into_iter().map(|(inner, path)| (format!("{name}/{inner}"), path)));
        } else if !name.starts_with('.') {
            found.insert(name, path);
        }
    }
    Ok(found)
}

pub fn at<T>(path: &Path, result: io::Result<T>) -> Result<T> {
    result.map_err(|error| format!("{}: {error}", path.display()).into())
}
