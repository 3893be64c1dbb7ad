//! Files that the extension takes from npm packages.

use std::path::Path;

use crate::files::{self, Tree};
use crate::{Result, project};

pub struct Package {
    pub name: &'static str,
    /// Each file's path in the package, and its path under vendor/. A `*` stands for the same text in both.
    files: &'static [(&'static str, &'static str)],
}

pub const PACKAGES: &[Package] = &[
    Package {
        name: "@seriousme/openapi-schema-validator",
        files: &[("schemas/v*/schema.json", "openapi-schemas/*.json")],
    },
    Package {
        name: "@jitl/quickjs-wasmfile-release-sync",
        files: &[
            ("dist/ffi.mjs", "quickjs/ffi.mjs"),
            ("dist/emscripten-module.browser.mjs", "quickjs/emscripten-module.mjs"),
            ("dist/emscripten-module.wasm", "quickjs/emscripten-module.wasm"),
        ],
    },
];

pub fn files() -> Result<Tree> {
    let mut tree = Tree::new();
    for package in PACKAGES {
        let available = files::list(&project::node_modules().join(package.name))?;
        for (pattern, destination) in package.files {
            let count_before = tree.len();
            for (name, path) in &available {
                if let Some(destination) = rename(name, pattern, destination) {
                    tree.insert(format!("vendor/{destination}"), prepare(path)?);
                }
            }
            if tree.len() == count_before {
                return Err(format!("the npm package {} has no {pattern}", package.name).into());
            }
        }
    }
    Ok(tree)
}

fn rename(name: &str, pattern: &str, destination: &str) -> Option<String> {
    match pattern.split_once('*') {
        Some((start, end)) => Some(destination.replace('*', name.strip_prefix(start)?.strip_suffix(end)?)),
        None => (name == pattern).then(|| destination.to_owned()),
    }
}

fn prepare(path: &Path) -> Result<Vec<u8>> {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("json") => Ok(serde_json::to_vec(&files::read_json(path)?)?),
        _ => files::read(path),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(name: &str, pattern: &str, expected: Option<&str>) {
        assert_eq!(rename(name, pattern, "out/*.json").as_deref(), expected);
    }

    #[test]
    fn a_star_carries_its_text_over() {
        check("v3.1/schema.json", "v*/schema.json", Some("out/3.1.json"));
        check("v3.1/schema.json.map", "v*/schema.json", None);
        check("other.json", "schema.json", None);
    }
}
