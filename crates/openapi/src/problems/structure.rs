//! Each object against its definition in the official schema.
//!
//! One object is checked at a time, without the parts inside it. That keeps each step short, checks an object in
//! another file as what it is used for, and keeps one fault from failing every `oneOf` around it.

use std::{cell::RefCell, collections::HashMap, sync::LazyLock};

use super::{Category, Checker, parts::Part};
use crate::{
    Document, Format, Node, References, Spec, Version,
    references::holds_literal_data,
    validate::{Dialect, Validator},
};

/// Swagger 2.0's schema takes the definitions of some keywords from this address.
const DRAFT_4: &str = "http://json-schema.org/draft-04/schema";

/// From OpenAPI 3.1, the official schemas leave Schema Objects out.
static SCHEMA_OBJECT: LazyLock<Document> =
    LazyLock::new(|| Document::parse_as(include_str!("schema_object.yaml").to_owned(), Format::Yaml));

pub struct Structure {
    official: &'static Document,
    validator: Validator<'static>,
    definitions: HashMap<Part, Option<Node<'static>>>,
}

impl Structure {
    pub fn new(spec: &'static Spec, official: &'static Document) -> Structure {
        let references = Box::leak(Box::new(References::new(official, false)));
        if let Some(url) = DRAFT_4.parse().ok().filter(|_| spec.version() == Version::Swagger2) {
            references.add(url, Ok(Document::parse_as(include_str!("draft_4.yaml").to_owned(), Format::Yaml)));
        }
        let dialect = if spec.version() >= Version::OpenApi31 { Dialect::Draft2020 } else { Dialect::Draft4 };
        Structure { official, validator: Validator::new(references, dialect), definitions: HashMap::new() }
    }

    fn definition(&mut self, spec: &Spec, part: Part, node: Node<'static>) -> Option<Node<'static>> {
        let (official, version) = (self.official.root(), spec.version());
        match (part, version) {
            (Part::Schema, Version::OpenApi31 | Version::OpenApi32) => {
                uses_draft_2020(spec, node).then(|| SCHEMA_OBJECT.root())
            }
            (Part::Schema, Version::Swagger2) if node.str("type") == Some("file") && node.key() != Some("items") => {
                official.follow("/definitions/fileSchema")
            }
            _ => *self.definitions.entry(part).or_insert_with(|| official.follow(&part.definition(version))),
        }
    }
}

impl Checker {
    #[inline(never)]
    pub(super) fn check_structure(&mut self, part: Part, node: Node<'static>, children: &[(Part, Node<'static>)]) {
        let Some(definition) = self.structure.definition(self.spec, part, node) else {
            return self.report.add_unchecked(node);
        };
        let mut children: Vec<_> = children.iter().map(|(_, child)| child.identity()).collect();
        children.sort_unstable();
        let strays = RefCell::new(Vec::new());
        let is_exempt = |value: Node<'static>| {
            if !value.is_object() || children.binary_search(&value.identity()).is_ok() {
                return value.is_object();
            }
            // Bundlers accept a reference to a file in place of anything, and so does the viewer.
            let is_stray = value.str("$ref").is_some() && self.spec.document().refers_to_other_files();
            strays.borrow_mut().extend(is_stray.then_some(value));
            is_stray
        };
        for violation in self.structure.validator.check_except(definition, node, &is_exempt) {
            let is_root = violation.node.parent().is_none();
            let message = if is_root { format!("The document {}", violation.predicate()) } else { violation.message };
            self.report.add(Category::Structure, violation.node, message);
        }
        if self.structure.validator.take_given_up() {
            self.report.add_unchecked(node);
        }
        for stray in strays.take().into_iter().filter(|&stray| !is_free_form(stray)) {
            stray.get("$ref").into_iter().for_each(|reference| self.follow(None, stray, reference));
        }
    }
}

/// Whether `value` is an extension or example data, in which `$ref` need not be a reference.
fn is_free_form(value: Node) -> bool {
    let is_free = |node: Node| {
        node.parent()
            .zip(node.key())
            .is_some_and(|(holder, key)| key.starts_with("x-") || holds_literal_data(holder, key))
    };
    is_free(value) || value.parent().is_some_and(is_free)
}

/// A schema may declare another dialect, whose keywords take other forms.
fn uses_draft_2020(spec: &Spec, schema: Node) -> bool {
    let declared = std::iter::successors(Some(schema), |it| it.parent()).find_map(|it| it.str("$schema"));
    let dialect = declared.or(spec.root().str("jsonSchemaDialect"));
    dialect.is_none_or(|dialect| dialect.contains("/2020-12/") || dialect.contains("/oas/3."))
}
