//! What is wrong with a spec, found one small step at a time so that the caller can keep a page responsive.
//!
//! Checks are `#[inline(never)]` for the reason given in `validate`.

mod examples;
mod operations;
mod parts;
mod references;
mod report;
mod structure;
#[cfg(test)]
mod tests;
mod text;

use std::collections::{HashMap, HashSet};

pub use self::report::{Category, MAX_PROBLEMS, Problem, Report};
use self::{examples::Example, parts::Part, report::LineCounter, structure::Structure};
use crate::{
    Document, Node, NodeKey, Operation, Spec, Version,
    validate::{Direction, Validator},
};

pub struct Checker {
    spec: &'static Spec,
    structure: Structure,
    example_validator: Validator<'static>,
    /// Last in, first out.
    pending: Vec<Task>,
    visited: HashSet<(Part, NodeKey)>,
    documents: HashSet<NodeKey>,
    operation_ids: HashMap<&'static str, Node<'static>>,
    report: Report,
    lines: Option<LineCounter>,
}

enum Task {
    Part(Part, Node<'static>),
    Example(Example),
    PathParameters(Operation),
}

/// The official JSON Schema for documents of `version`, as a path in the extension's package.
pub fn official_schema_path(version: Version) -> &'static str {
    match version {
        Version::Swagger2 => "vendor/openapi-schemas/2.0.json",
        Version::OpenApi30 => "vendor/openapi-schemas/3.0.json",
        Version::OpenApi31 => "vendor/openapi-schemas/3.1.json",
        Version::OpenApi32 => "vendor/openapi-schemas/3.2.json",
    }
}

impl Checker {
    /// `official_schema` is the file at `official_schema_path`.
    pub fn new(spec: &'static Spec, operations: &[Operation], official_schema: &'static Document) -> Checker {
        let mut pending: Vec<_> = operations.iter().rev().copied().map(Task::PathParameters).collect();
        pending.push(Task::Part(Part::Root, spec.root()));
        Checker {
            spec,
            structure: Structure::new(spec, official_schema),
            example_validator: Validator::for_spec(spec)
                .with_direction(Direction::Either)
                .with_formats()
                .with_overlapping_choices(),
            pending,
            visited: HashSet::new(),
            documents: HashSet::new(),
            operation_ids: HashMap::new(),
            report: Report::default(),
            lines: None,
        }
    }

    /// Checks one object or one example. False when nothing is left.
    pub fn step(&mut self) -> bool {
        match self.pending.pop() {
            Some(Task::Part(part, node)) => self.visit(part, node),
            Some(Task::Example(example)) => self.check_example(example),
            Some(Task::PathParameters(operation)) => self.check_path_parameters(operation),
            None => {
                let lines = self.lines.get_or_insert_with(|| LineCounter::after_sorting(&mut self.report, self.spec));
                return lines.step(&mut self.report);
            }
        }
        true
    }

    /// Takes the steps that are left.
    pub fn finish(mut self) -> Report {
        while self.step() {}
        self.report
    }

    fn visit(&mut self, part: Part, node: Node<'static>) {
        if !self.visited.insert((part, node.identity())) {
            return;
        }
        self.check_text(node.document());
        let version = self.spec.version();
        if let Some(reference) = node.get("$ref").filter(|_| part != Part::Root) {
            self.follow(Some(part), node, reference);
            if !part.allows_reference(version) && !self.spec.document().refers_to_other_files() {
                self.report.add(Category::Structure, reference, "A \"$ref\" is not allowed here".to_owned());
            }
            if !part.has_fields_beside_reference(version) || reference.as_str().is_none() {
                return;
            }
        }
        let children = part.children(node, version, &mut |group| self.resolve_group(group));
        self.check_structure(part, node, &children);
        self.pending.extend(children.into_iter().rev().map(|(part, child)| Task::Part(part, child)));
        self.queue_examples(part, node);
        if matches!(part, Part::Root | Part::PathItem | Part::Operation) {
            self.check_servers(node);
        }
        match part {
            Part::Root => self.check_security(node),
            Part::PathItem => self.check_repeated_parameters(node),
            Part::Operation => self.check_operation(node),
            Part::Schema => self.follow_schema_references(node),
            _ => {}
        }
    }
}
