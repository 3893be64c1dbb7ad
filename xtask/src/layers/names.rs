//! As much of Rust's name resolution as it takes to tell which layer a path leads to.

use super::rules::Layers;
use super::source::{Modules, Path};

/// Imports may lead to each other in a circle, as `use super::*` and `pub use child::*` do.
const MAX_INDIRECTIONS: usize = 6;

pub struct Resolver<'a> {
    pub modules: &'a Modules,
    pub layers: Layers,
}

pub struct Resolved {
    /// Absolute.
    pub path: Path,
    /// The name of the re-export in `lib.rs` that it went through.
    pub reexported_as: Option<String>,
}

impl Resolver<'_> {
    /// Where `path` leads when it is written in the module `scope`.
    ///
    /// Only the re-exports of modules that span layers are followed. Any other is checked where it is written.
    pub fn resolve(&self, scope: &[String], path: &[String]) -> Resolved {
        self.follow(scope, path, MAX_INDIRECTIONS)
    }

    /// Whether `module` is the crate's root, or a group such as `features`.
    pub fn spans_members(&self, module: &[String]) -> bool {
        match module {
            [root] => root == "crate",
            [root, name] => root == "crate" && self.layers.is_group(name),
            _ => false,
        }
    }

    fn follow(&self, scope: &[String], path: &[String], budget: usize) -> Resolved {
        let mut current = scope.to_vec();
        let mut reexported_as = None;
        for (index, segment) in path.iter().enumerate() {
            match segment.as_str() {
                "crate" => current.truncate(1),
                "self" => {}
                "super" => current.truncate(current.len().saturating_sub(1)),
                // A name that the module does not know is another crate's.
                _ if index == 0 => current = self.look_up(scope, segment, budget).unwrap_or(vec![segment.clone()]),
                _ if self.spans_members(&current) => {
                    let direct = joined(&current, segment);
                    let found = self.look_up(&current, segment, budget).unwrap_or(direct.clone());
                    if current.len() == 1 && found != direct {
                        reexported_as = Some(segment.clone());
                    }
                    current = found;
                }
                _ => current.push(segment.clone()),
            }
        }
        Resolved { path: current, reexported_as }
    }

    /// The absolute path of what `name` means in the module `scope`.
    fn look_up(&self, scope: &[String], name: &str, budget: usize) -> Option<Path> {
        let module = self.modules.get(scope)?;
        let own = joined(scope, name);
        if self.modules.contains_key(&own) {
            return Some(own);
        }
        let budget = budget.checked_sub(1)?;
        if let Some(import) = module.imports.get(name) {
            return Some(self.follow(scope, import, budget).path);
        }
        if module.items.contains(name) {
            return Some(own);
        }
        // Without a budget, a glob's own path is not looked for among the globs.
        module.globs.iter().find_map(|glob| self.look_up(&self.follow(scope, glob, 0).path, name, budget))
    }
}

fn joined(module: &[String], name: &str) -> Path {
    [module, &[name.to_owned()]].concat()
}
