//! The specification's rules for operations that no schema can express.

use std::collections::HashSet;

use super::{Category, Checker, report::place_of};
use crate::{
    Node, Operation, Version,
    references::names_a_place,
    spec::{Location, Role},
    text::template_names,
    validate::quote,
};

impl Checker {
    #[inline(never)]
    pub(super) fn check_operation(&mut self, operation: Node<'static>) {
        self.check_security(operation);
        self.check_repeated_parameters(operation);
        let Some((node, id)) = operation.get("operationId").zip(operation.text("operationId")) else { return };
        let first = *self.operation_ids.entry(id).or_insert(operation);
        if first != operation {
            let place = Some(place_of(first)).filter(|it| !it.is_empty()).unwrap_or("another operation".to_owned());
            self.report.add(
                Category::Operation,
                node,
                format!("The operation id {} is also used by {place}", quote(id)),
            );
        }
    }

    /// Every scheme that `holder` requires must be defined.
    #[inline(never)]
    pub(super) fn check_security(&mut self, holder: Node<'static>) {
        for requirement in holder.items_of("security").filter(|it| it.get("$ref").is_none()) {
            for (name, scopes) in requirement.entries() {
                let is_address = self.spec.version() >= Version::OpenApi32 && names_a_place(name);
                if !is_address && self.lacks_component("securitySchemes", "securityDefinitions", name) {
                    let message = format!("The security scheme {} is not defined", quote(name));
                    self.report.add(Category::Reference, requirement.key_node(name).unwrap_or(scopes), message);
                }
            }
        }
    }

    #[inline(never)]
    pub(super) fn check_repeated_parameters(&mut self, holder: Node<'static>) {
        let mut seen = HashSet::new();
        for written in holder.items_of("parameters") {
            let identity = self.spec.resolve(written).ok().and_then(|it| it.text("name").zip(it.str("in")));
            if let Some((name, location)) = identity.filter(|&identity| !seen.insert(identity)) {
                let message = format!("The parameter {} in {} is listed twice", quote(name), quote(location));
                self.report.add(Category::Operation, written, message);
            }
        }
    }

    #[inline(never)]
    pub(super) fn check_path_parameters(&mut self, operation: Operation) {
        if operation.role != Role::Path || operation.failure().is_some() || !operation.broken_parameters().is_empty() {
            return;
        }
        let mut declared = operation.parameters();
        declared.retain(|parameter| parameter.location == Location::Path);
        let written = template_names(operation.path);
        // Gateways mark a parameter that spans several segments as `{proxy+}`, `{+path}` or `{*rest}`.
        let bare = |name: &'static str| name.trim_matches(['+', '*']);
        let in_path: HashSet<_> = written.clone().map(bare).collect();
        let declared_names: HashSet<_> = declared.iter().map(|parameter| bare(parameter.name)).collect();
        for name in written.filter(|name| !declared_names.contains(bare(name))) {
            let message = format!("{} does not declare its path parameter {}", operation.label(), quote(name));
            self.report.add(Category::Operation, operation.node, message);
        }
        for parameter in declared.iter().filter(|parameter| !in_path.contains(bare(parameter.name))) {
            let message = format!("The path parameter {} is not in the path {}", quote(parameter.name), operation.path);
            self.report.add(Category::Operation, parameter.node, message);
        }
    }
}
