//! JSON Schema validation, directly on the document tree, so that positions and exact numbers are kept.
//!
//! What cannot be decided is accepted: a broken reference, a pattern that cannot be run, work past a limit.
//!
//! Keywords are `#[inline(never)]`: as one function, they cost a browser tens of megabytes to optimise.

mod choices;
mod containers;
mod decimal;
mod enums;
mod equality;
mod fault;
mod format;
mod pattern;
mod run;
mod scalars;
#[cfg(test)]
mod tests;

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    rc::Rc,
};

use self::run::Run;
pub use self::{decimal::Decimal, pattern::Pattern};
pub(crate) use self::{
    enums::{is_mistyped, lists_items},
    fault::{closest_name, quote},
};
use crate::{Document, Node, References, Spec, Value, Version};

/// How many schemas one check may apply. Long patterns, enums and lists count for several.
pub const MAX_STEPS: usize = 200_000;
/// How many schemas may apply one inside the other.
pub const MAX_NESTING: usize = 256;
/// How many violations one check reports.
pub const MAX_VIOLATIONS: usize = 100;
/// How many compiled patterns a validator keeps.
const MAX_KEPT_PATTERNS: usize = 64;
const UNLIMITED: usize = usize::MAX;

/// Checks values against schemas. It remembers references and patterns, so keep one for many checks.
pub struct Validator<'r> {
    references: &'r References,
    dialect: Dialect,
    direction: Option<Direction>,
    checks_formats: bool,
    allows_overlap: bool,
    forgives_enums: bool,
    /// For all checks together.
    steps_left: Cell<usize>,
    /// Whether a check has met a limit or a pattern that cannot be run.
    has_given_up: Cell<bool>,
    targets: RefCell<HashMap<Node<'static>, Node<'static>>>,
    patterns: RefCell<HashMap<&'static str, Option<Rc<Pattern>>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Draft4,
    /// Swagger 2.0 and OpenAPI 3.0: draft 4 with `nullable` and `x-nullable`.
    OpenApi30,
    Draft2020,
}

/// Which way a value travels, and so which required properties it may leave out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// `readOnly` properties are not required.
    Request,
    /// `writeOnly` properties are not required.
    Response,
    /// Neither kind is required.
    Either,
}

/// One way in which a value breaks its schema.
#[derive(Clone, Debug, PartialEq)]
pub struct Violation<'a> {
    /// The value at fault; for a missing property, the object that lacks it.
    pub node: Node<'a>,
    /// Such as `"age" must be a number, not a string`.
    pub message: String,
    subject_length: usize,
}

impl Violation<'_> {
    /// The message without its subject, such as `must be a number, not a string`.
    pub fn predicate(&self) -> &str {
        self.message.get(self.subject_length..).unwrap_or_default().trim_start()
    }
}

impl Validator<'static> {
    /// A validator for the Schema Objects of `spec`, in its version's dialect. It reads an `enum` as it was meant.
    pub fn for_spec(spec: &'static Spec) -> Validator<'static> {
        let dialect = if spec.version() >= Version::OpenApi31 { Dialect::Draft2020 } else { Dialect::OpenApi30 };
        Validator { forgives_enums: true, ..Validator::new(spec.references(), dialect) }
    }
}

impl<'r> Validator<'r> {
    pub fn new(references: &'r References, dialect: Dialect) -> Validator<'r> {
        Validator {
            references,
            dialect,
            direction: None,
            checks_formats: false,
            allows_overlap: false,
            forgives_enums: false,
            steps_left: Cell::new(UNLIMITED),
            has_given_up: Cell::new(false),
            targets: RefCell::default(),
            patterns: RefCell::default(),
        }
    }

    pub fn with_direction(self, direction: Direction) -> Validator<'r> {
        Validator { direction: Some(direction), ..self }
    }

    /// Also checks the well-known values of `format`.
    pub fn with_formats(self) -> Validator<'r> {
        Validator { checks_formats: true, ..self }
    }

    /// Accepts a value that fits several choices of a `oneOf`, which specs often write where they mean `anyOf`.
    pub fn with_overlapping_choices(self) -> Validator<'r> {
        Validator { allows_overlap: true, ..self }
    }

    /// Limits all checks together, for a caller that makes many. Past the limit, every value is accepted.
    pub(crate) fn with_step_limit(self, steps: usize) -> Validator<'r> {
        Validator { steps_left: Cell::new(steps), ..self }
    }

    /// What is wrong with `value`: nothing if it is valid.
    pub fn check<'a>(&self, schema: Node<'static>, value: Node<'a>) -> Vec<Violation<'a>> {
        self.check_except(schema, value, &|_| false)
    }

    /// The same, without looking into the properties and items for which `is_exempt` holds.
    pub fn check_except<'a>(
        &self,
        schema: Node<'static>,
        value: Node<'a>,
        is_exempt: &dyn Fn(Node<'a>) -> bool,
    ) -> Vec<Violation<'a>> {
        let mut violations = Vec::new();
        for finding in Run::new(self, is_exempt).findings(schema, value).iter().take(MAX_VIOLATIONS) {
            let violation = finding.to_violation();
            if !violations.contains(&violation) {
                violations.push(violation);
            }
        }
        violations
    }

    pub fn is_valid(&self, schema: Node<'static>, value: Node) -> bool {
        self.is_valid_except(schema, value, &|_| false)
    }

    pub(crate) fn is_valid_except<'a>(
        &self,
        schema: Node<'static>,
        value: Node<'a>,
        is_exempt: &dyn Fn(Node<'a>) -> bool,
    ) -> bool {
        Run::new(self, is_exempt).findings(schema, value).is_empty()
    }

    /// Whether `text` is known to match. Unlike in a check, a pattern that cannot be run matches nothing.
    pub(crate) fn is_match(&self, pattern: &'static str, text: &str) -> bool {
        let mut run = Run::new(self, &|_| false);
        let is_match = run.matches(pattern, text) == Some(true);
        run.finish();
        is_match
    }

    /// The messages for a value that was made rather than read.
    pub fn check_value(&self, schema: Node<'static>, value: &Value) -> Vec<String> {
        let document = Document::from_value(value);
        self.check(schema, document.root()).into_iter().map(|violation| violation.message).collect()
    }

    /// Whether a limit or a pattern has left something undecided since this was last asked.
    pub(crate) fn take_given_up(&self) -> bool {
        self.has_given_up.take()
    }

    /// What the `$ref` or `$dynamicRef` at `reference` points to.
    fn target(&self, reference: Node<'static>) -> Option<Node<'static>> {
        if let Some(&target) = self.targets.borrow().get(&reference) {
            return Some(target);
        }
        let target = self.references.target(reference.parent()?, reference.as_str()?).ok()?;
        self.targets.borrow_mut().insert(reference, target);
        Some(target)
    }

    fn pattern(&self, source: &'static str) -> Option<Rc<Pattern>> {
        let mut patterns = self.patterns.borrow_mut();
        if patterns.len() > MAX_KEPT_PATTERNS {
            patterns.clear();
        }
        patterns.entry(source).or_insert_with(|| Pattern::new(source).map(Rc::new)).clone()
    }
}
