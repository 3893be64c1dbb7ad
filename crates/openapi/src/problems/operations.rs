//! The specification's rules for operations that no schema can express.

use std::collections::HashSet;

use super::{Category, Checker, report::place_of};
use crate::{
    Node, Operation, Version,
    address::{starts_with_host, with_scheme},
    path_template::{Pair, PathTemplate, Variable, variables_in},
    references::names_a_place,
    spec::{Location, Role},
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
        let (template, mut declared) = (operation.path_template(), operation.parameters());
        let names_in = |location| -> HashSet<_> {
            declared.iter().filter(|it| it.location == location).map(|parameter| parameter.name).collect()
        };
        let (of_path, of_query) = (names_in(Location::Path), names_in(Location::Query));
        let in_query = template.query.iter().filter(|pair| !of_query.contains(pair.key)).flat_map(Pair::variables);
        let in_query = in_query.filter(|variable| !variable.is_optional && !of_query.contains(variable.name));
        for variable in variables_in(&template.path).chain(in_query).filter(|it| !of_path.contains(it.name)) {
            let message = format!("{} does not declare its path parameter {}", operation.label(), quote(variable.name));
            self.report.add(Category::Operation, operation.node, message);
        }
        self.check_path_syntax(operation, &template);
        let in_path: HashSet<_> = template.variables().map(|variable| variable.name).collect();
        declared.retain(|parameter| parameter.location == Location::Path);
        for parameter in declared.iter().filter(|parameter| !in_path.contains(parameter.name)) {
            let message = format!("The path parameter {} is not in the path {}", quote(parameter.name), operation.path);
            self.report.add(Category::Operation, parameter.node, message);
        }
    }

    fn check_path_syntax(&mut self, operation: Operation, template: &PathTemplate) {
        let key_in = |section| self.spec.resolve(self.spec.root().get(section)?).ok()?.key_node(operation.path);
        let in_paths = key_in("paths");
        let Some(key) = in_paths.or_else(|| key_in("x-ms-paths")) else { return };
        if in_paths.is_some() && !template.query.is_empty() {
            let message = format!("The path {} holds a query, which belongs in query parameters", operation.path);
            self.report.add(Category::Text, key, message);
        }
        for Variable { name, written, .. } in variables_in(&template.path).filter(|it| !it.is_standard()) {
            let message = format!("OpenAPI's paths have no {written}. It is read as the parameter {}", quote(name));
            self.report.add(Category::Text, key, message);
        }
    }

    #[inline(never)]
    pub(super) fn check_servers(&mut self, holder: Node<'static>) {
        for node in holder.items_of("servers").filter_map(|server| server.get("url")) {
            if let Some(address) = node.as_text().map(str::trim).filter(|address| starts_with_host(address)) {
                let message =
                    format!("The server {} has no scheme. It is read as {}", quote(address), with_scheme(address));
                self.report.add(Category::Text, node, message);
            }
        }
    }
}
