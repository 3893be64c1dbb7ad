//! One check of one value: its state, its limits, and the keywords that lead to other schemas.

use super::{
    Dialect, MAX_NESTING, MAX_STEPS, UNLIMITED, Validator,
    fault::{Fault, Finding},
};
use crate::{Kind, Node};

/// One step pays for comparing or counting this many things, or for reading this many bytes.
pub const COMPARISONS_PER_STEP: usize = 16;
const BYTES_PER_STEP: usize = 256;
/// Compiling a pattern costs about this many steps for each unit of its size.
const STEPS_TO_COMPILE: usize = 2;
/// One step pays for this many characters against this many states of a pattern.
const PATTERN_WORK_PER_STEP: usize = 64;

pub struct Run<'v, 'a> {
    pub validator: &'v Validator<'v>,
    is_exempt: &'v dyn Fn(Node<'a>) -> bool,
    pub findings: Vec<Finding<'a>>,
    /// The places of the current value's properties or items that a schema has spoken for, for `unevaluated*`.
    pub evaluated: Vec<usize>,
    /// The schemas being applied, outermost first, each with its value.
    pub applying: Vec<(Node<'static>, Node<'a>)>,
    /// How often something was accepted because it could not be decided. `not`, `oneOf` and `if` must not turn that
    /// into a violation.
    pub doubts: usize,
    /// How many of the doubts come from references that lead nowhere, or to a file that is not loaded.
    broken_references: usize,
    steps_left: usize,
}

/// The outcome of applying a schema on trial.
pub struct Trial<'a> {
    pub findings: Vec<Finding<'a>>,
    pub evaluated: Vec<usize>,
    pub is_doubtful: bool,
}

impl<'v, 'a> Run<'v, 'a> {
    pub fn new(validator: &'v Validator<'v>, is_exempt: &'v dyn Fn(Node<'a>) -> bool) -> Run<'v, 'a> {
        let (findings, evaluated, applying) = (Vec::new(), Vec::new(), Vec::new());
        let steps_left = validator.steps_left.get().min(MAX_STEPS);
        Run { validator, is_exempt, findings, evaluated, applying, doubts: 0, broken_references: 0, steps_left }
    }

    pub fn findings(mut self, schema: Node<'static>, value: Node<'a>) -> Vec<Finding<'a>> {
        self.apply(schema, value);
        self.finish()
    }

    /// Takes the steps that were used from the validator's own limit.
    pub fn finish(self) -> Vec<Finding<'a>> {
        let shared = self.validator.steps_left.get();
        if shared != UNLIMITED {
            self.validator.steps_left.set(shared.saturating_sub(shared.min(MAX_STEPS) - self.steps_left));
        }
        if self.doubts > self.broken_references {
            self.validator.has_given_up.set(true);
        }
        self.findings
    }

    pub fn apply(&mut self, schema: Node<'static>, value: Node<'a>) {
        if !schema.is_object() {
            if schema.as_bool() == Some(false) {
                self.report(value, Fault::NotAllowed);
            }
        } else if self.applying.len() >= MAX_NESTING
            || !self.spend(1 + weight(schema) + value.as_text().map_or(0, |_| weight(value)))
        {
            self.doubts += 1;
        } else {
            self.applying.push((schema, value));
            self.apply_keywords(schema, value);
            self.applying.pop();
        }
    }

    /// Applies `schema` to the property or item of the current value that is at `place`.
    pub fn apply_to_part(&mut self, schema: Node<'static>, part: Node<'a>, place: usize) {
        let evaluated = self.evaluated.len();
        if !(schema.is_object() && (self.is_exempt)(part)) {
            self.apply(schema, part);
        }
        self.evaluated.truncate(evaluated);
        self.evaluated.push(place);
    }

    pub fn try_out(&mut self, schema: Node<'static>, value: Node<'a>) -> Trial<'a> {
        let (findings, evaluated, doubts) = (self.findings.len(), self.evaluated.len(), self.doubts);
        self.apply(schema, value);
        Trial {
            findings: self.findings.drain(findings..).collect(),
            evaluated: self.evaluated.drain(evaluated..).collect(),
            is_doubtful: self.doubts > doubts,
        }
    }

    pub fn report(&mut self, node: Node<'a>, fault: Fault) {
        if self.spend(1) {
            self.findings.push(Finding { node, fault });
        }
    }

    /// False, and a doubt, once the check has used up its steps.
    pub fn spend(&mut self, steps: usize) -> bool {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.unwrap_or(0);
        self.doubts += usize::from(left.is_none());
        left.is_some()
    }

    /// `None`, and a doubt, if the pattern cannot be run.
    pub fn matches(&mut self, source: &'static str, text: &str) -> Option<bool> {
        // The official schemas try `^x-` on nearly every key of a spec.
        let is_plain =
            |prefix: &&str| prefix.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-/_".contains(&byte));
        if let Some(prefix) = source.strip_prefix('^').filter(is_plain) {
            return Some(text.starts_with(prefix));
        }
        let is_compiled = self.validator.patterns.borrow().contains_key(source);
        let pattern = self.spend(1).then(|| self.validator.pattern(source)).flatten();
        let size = pattern.as_ref().map_or(source.len(), |pattern| pattern.size());
        let compiling = if is_compiled { 0 } else { size.saturating_mul(STEPS_TO_COMPILE) };
        let steps = (size.saturating_mul(text.len()) / PATTERN_WORK_PER_STEP).saturating_add(compiling);
        // One long text is passed over without ending the whole check.
        let pattern = pattern.filter(|_| steps <= MAX_STEPS / 2 && self.spend(steps));
        self.doubts += usize::from(pattern.is_none());
        Some(pattern?.is_match(text))
    }

    pub fn is_2020(&self) -> bool {
        self.validator.dialect == Dialect::Draft2020
    }

    fn apply_keywords(&mut self, schema: Node<'static>, value: Node<'a>) {
        let kind = value.kind();
        if kind == Kind::Null
            && self.validator.dialect == Dialect::OpenApi30
            && (schema.flag("nullable") || schema.flag("x-nullable"))
        {
            return;
        }
        let (evaluated, doubts) = (self.evaluated.len(), self.doubts);
        if let Some(reference) = schema.get("$ref").filter(|it| it.kind() == Kind::String) {
            self.follow(self.validator.target(reference), value);
            if !self.is_2020() {
                return;
            }
        }
        if !self.check_type(schema, value) {
            return;
        }
        match kind {
            Kind::Object => self.apply_to_properties(schema, value),
            Kind::Array => self.apply_to_items(schema, value),
            _ => {}
        }
        for (keyword, argument) in schema.entries() {
            match (keyword, kind) {
                ("allOf" | "anyOf" | "oneOf", _) if !self.spend(weight(argument)) => {}
                ("allOf", _) => argument.items().for_each(|part| self.apply(part, value)),
                ("anyOf", _) => self.choose(schema, argument, value, false),
                ("oneOf", _) => self.choose(schema, argument, value, true),
                ("not", _) => self.exclude(argument, value),
                ("if", _) if self.is_2020() => self.apply_conditional(schema, argument, value),
                ("$dynamicRef", _) if self.is_2020() && self.spend(self.applying.len()) => {
                    self.follow(self.dynamic_target(argument), value)
                }
                ("enum", _) if argument.kind() == Kind::Array && self.spend(weight(argument)) => {
                    self.check_enum(schema, &argument.items().collect::<Vec<_>>(), value)
                }
                ("const", _) if self.is_2020() => self.check_enum(schema, &[argument], value),
                ("format", _) if self.validator.checks_formats => self.check_format(argument, value),
                (_, Kind::Number) => self.check_number(schema, keyword, argument, value),
                (_, Kind::String) => self.check_string(keyword, argument, value),
                (_, Kind::Object) => self.check_object(keyword, argument, value),
                (_, Kind::Array) => self.check_array(schema, keyword, argument, value),
                _ => {}
            }
        }
        if self.is_2020() && self.doubts == doubts {
            self.apply_to_unevaluated(schema, value, evaluated);
        }
    }

    fn follow(&mut self, target: Option<Node<'static>>, value: Node<'a>) {
        let Some(target) = target else {
            self.doubts += 1;
            self.broken_references += 1;
            return;
        };
        // A parent often lists its children in `oneOf` while each names the parent in `allOf`.
        if !self.schemas_applying_to(value).any(|schema| schema == target) {
            self.apply(target, value);
        }
    }

    /// The schemas that are being applied to `value` itself, innermost first.
    pub fn schemas_applying_to(&self, value: Node<'a>) -> impl Iterator<Item = Node<'static>> {
        self.applying.iter().rev().take_while(move |&&(_, it)| it == value).map(|&(schema, _)| schema)
    }

    /// The outermost `$dynamicAnchor` of that name among the resources passed through, if the plain target is one.
    #[inline(never)]
    fn dynamic_target(&self, reference: Node<'static>) -> Option<Node<'static>> {
        let references = self.validator.references;
        let target = self.validator.target(reference)?;
        let name = reference.as_str()?.split_once('#').map_or("", |(_, name)| name);
        let is_dynamic = |schema: &Node| schema.str("$dynamicAnchor") == Some(name);
        let anchors = self.applying.iter().filter_map(|&(it, _)| references.anchor(references.resource_of(it), name));
        Some(is_dynamic(&target).then(|| { anchors }.find(is_dynamic)).flatten().unwrap_or(target))
    }
}

/// The steps that it costs to go through a node's text or its direct members.
pub fn weight(node: Node) -> usize {
    node.len() / COMPARISONS_PER_STEP + node.as_text().map_or(0, str::len) / BYTES_PER_STEP
}
