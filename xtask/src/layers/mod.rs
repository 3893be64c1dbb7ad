//! The `layers` stage: crates, and the modules of the larger ones, use only what lies below them.

mod crates;
mod modules;
mod names;
mod rules;
mod source;
#[cfg(test)]
mod tests;

use std::fmt;

use crate::process::{CommandExt, command};
use crate::{Result, files, project};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Location {
    /// Relative to the checkout.
    file: String,
    line: usize,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Violation {
    location: Location,
    message: String,
}

pub fn check() -> Result {
    let metadata = command("cargo").args(["metadata", "--no-deps", "--format-version", "1"]).read()?;
    let mut violations = crates::check(rules::CRATES, &crates::read(&serde_json::from_str(&metadata)?)?);
    violations.extend(check_modules(&rules::OPENAPI)?);
    violations.extend(check_modules(&rules::VIEWER)?);
    for violation in &violations {
        eprintln!("{violation}");
    }
    if violations.is_empty() {
        return Ok(());
    }
    Err(format!("the layers in xtask/src/layers/rules.rs are broken in {} places", violations.len()).into())
}

fn check_modules(rules: &rules::ModuleRules) -> Result<Vec<Violation>> {
    let tree = files::read_tree(&project::root().join(rules.folder), &format!("{}/", rules.folder))?;
    modules::check(rules, &tree)
}

impl fmt::Display for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}: {}", self.location.file, self.location.line, self.message)
    }
}
