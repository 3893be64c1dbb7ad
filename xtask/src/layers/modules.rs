//! Checks one crate's modules against its rules.

use super::Violation;
use super::names::{Resolved, Resolver};
use super::rules::{ModuleRules, Reserved};
use super::source::{self, Module};
use crate::Result;
use crate::files::Tree;

/// What messages call the crate's root, which is in no layer.
const ROOT: &str = "lib.rs";

/// `tree` holds the crate's files, by their paths in the checkout.
pub fn check(rules: &ModuleRules, tree: &Tree) -> Result<Vec<Violation>> {
    let modules = source::read(rules.folder, tree)?;
    let checker = Checker { rules, resolver: Resolver { modules: &modules, layers: rules.layers } };
    let mut violations: Vec<_> = modules.iter().flat_map(|(path, module)| checker.check(path, module)).collect();
    violations.sort();
    violations.dedup();
    Ok(violations)
}

struct Checker<'a> {
    rules: &'a ModuleRules,
    resolver: Resolver<'a>,
}

impl Checker<'_> {
    fn check(&self, scope: &[String], module: &Module) -> Vec<Violation> {
        let user = self.member(scope);
        let mut violations = Vec::new();
        if scope.len() == 2 && self.rules.layers.depth(&user).is_none() {
            let message = format!("`{user}` has no layer");
            violations.push(Violation { location: module.declared_at.clone(), message });
        }

        let objection_to = |path: &[String]| self.objection(&user, &self.resolver.resolve(scope, path));
        for mention in &module.mentions {
            // A wrong import is reported once, and not again at each use of its name.
            let import = mention.path.first().and_then(|name| module.imports.get(name));
            if import.is_some_and(|import| *import != mention.path && objection_to(import).is_some()) {
                continue;
            }
            if let Some(message) = objection_to(&mention.path) {
                violations.push(Violation { location: mention.location.clone(), message });
            }
        }

        for block in &module.impls {
            let self_type = self.resolver.resolve(scope, &block.path).path.pop().unwrap_or_default();
            if let Some(owners) = other_owners(self.rules.reserved_impls, &self_type, &user) {
                let message = format!("`{user}` has an `impl {self_type}`, which only {owners} may have");
                violations.push(Violation { location: block.location.clone(), message });
            }
        }
        violations
    }

    fn objection(&self, user: &str, used: &Resolved) -> Option<String> {
        let (crate_name, inside) = used.path.split_first()?;
        if crate_name == "crate" {
            return self.objection_within_crate(user, used);
        }
        if let Some(owners) = other_owners(self.rules.reserved_crates, crate_name, user) {
            return Some(format!("`{user}` uses `{crate_name}`, which only {owners} may use"));
        }
        let ban = self.rules.banned_items.iter().find(|ban| ban.module == user && ban.from_crate == crate_name)?;
        // A glob may bring in any of them.
        let name = inside.iter().find(|name| *name == "*" || ban.names.contains(&name.as_str()))?;
        Some(format!("`{user}` may not use `{name}` of `{crate_name}`"))
    }

    fn objection_within_crate(&self, user: &str, used: &Resolved) -> Option<String> {
        // A bare `use crate::features` is judged where the name is used.
        if user == ROOT || self.resolver.spans_members(&used.path) {
            return None;
        }
        let member = self.member(&used.path);
        if let Some(old_path) = &used.reexported_as
            && self.rules.old_paths == Some(member.as_str())
        {
            return Some(format!("`{user}` uses `crate::{old_path}`, an old path that is kept for outside users"));
        }
        let member_path: Vec<String> = ["crate"].into_iter().chain(member.split("::")).map(str::to_owned).collect();
        let is_own_group = self.rules.layers.is_group(user) && used.path.get(1).is_some_and(|group| group == user);
        if is_own_group {
            None
        } else if self.resolver.modules.contains_key(&member_path) {
            self.rules.layers.objection(user, &member)
        } else {
            Some(format!("`{user}` uses `crate::{member}`, which is in no one layer"))
        }
    }

    /// The member of a layer that an absolute path is in, such as `ui` or `features::auth`.
    fn member(&self, path: &[String]) -> String {
        match path {
            [_, group, name, ..] if self.rules.layers.is_group(group) => format!("{group}::{name}"),
            [_, name, ..] => name.clone(),
            _ => ROOT.to_owned(),
        }
    }
}

/// The modules that `name` is reserved for, if it is reserved and `user` is not among them.
fn other_owners(reserved: &[Reserved], name: &str, user: &str) -> Option<String> {
    let owners = reserved.iter().find(|reserved| reserved.name == name)?.modules;
    if owners.contains(&user) { None } else { Some(format!("`{}`", owners.join("` and `"))) }
}
