//! Checks the dependencies between the workspace's crates.

use std::path::Path;

use serde_json::Value;

use super::rules::Layers;
use super::{Location, Violation};
use crate::{Result, files};

pub struct Package {
    pub name: String,
    pub manifest_path: String,
    pub manifest: String,
    /// Of every kind: normal, build and development.
    pub dependencies: Vec<String>,
}

/// The packages in the output of `cargo metadata --no-deps`.
pub fn read(metadata: &Value) -> Result<Vec<Package>> {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let root = text(&metadata["workspace_root"]);
    let mut packages = Vec::new();
    for package in metadata["packages"].as_array().ok_or("`cargo metadata` lists no packages")? {
        let path = text(&package["manifest_path"]);
        let path = Path::new(&path);
        let dependencies = package["dependencies"].as_array().into_iter().flatten();
        packages.push(Package {
            name: text(&package["name"]),
            manifest_path: path.strip_prefix(&root)?.display().to_string(),
            manifest: files::read_text(path)?,
            dependencies: dependencies.map(|dependency| text(&dependency["name"])).collect(),
        });
    }
    Ok(packages)
}

pub fn check(layers: Layers, packages: &[Package]) -> Vec<Violation> {
    let mut violations = Vec::new();
    for package in packages {
        if layers.depth(&package.name).is_none() {
            let message = format!("`{}` has no layer", package.name);
            violations.push(Violation { location: package.first_mention(&package.name), message });
        }
        for dependency in &package.dependencies {
            if let Some(message) = layers.objection(&package.name, dependency) {
                violations.push(Violation { location: package.first_mention(dependency), message });
            }
        }
    }
    violations
}

impl Package {
    fn first_mention(&self, name: &str) -> Location {
        let mentions_name = |line: &str| line.split([' ', '.', '=', '"', ']']).any(|word| word == name);
        let index = self.manifest.lines().position(mentions_name).unwrap_or_default();
        Location { file: self.manifest_path.clone(), line: index + 1 }
    }
}
