//! One view of a schema for Swagger 2.0, OpenAPI 3.0 and JSON Schema 2020-12.
//!
//! A `Schema` is one level: the objects that `$ref` and `allOf` join at one place of a value. What lies below is read
//! when it is asked for, so a cycle costs nothing. Code that walks down by itself compares `identity` to stop.

mod choice;
mod constraints;
mod gather;
mod label;
mod meant;
mod members;
mod picks;
#[cfg(test)]
mod tests;
mod types;
mod usage;
mod value_names;
mod values;

pub(crate) use self::meant::{form_fields, parsed_json};
pub use self::{
    choice::{Choice, ChoiceKind, Variant},
    constraints::Bound,
    members::{Property, Rule},
    picks::{Picks, Place},
    types::Type,
    usage::Usage,
    values::{AllowedValue, MAX_OFFERED_VALUES, NamedValue},
};
pub use crate::validate::Direction;
use crate::{Node, RefError, Spec, spec::Link};

#[derive(Clone, Debug, PartialEq)]
pub struct Schema {
    spec: &'static Spec,
    /// The nodes that it was made from, unresolved.
    sources: Vec<Node<'static>>,
    /// The objects that all apply, the one whose annotations win first.
    parts: Vec<Node<'static>>,
    /// The same objects, bases before what extends them, which is the order that properties read best in.
    bases_first: Vec<Node<'static>>,
    identity: Option<Node<'static>>,
    failure: Option<RefError>,
    is_impossible: bool,
    has_null_variant: bool,
    /// The `oneOf`s, `anyOf`s and discriminators that are no longer open.
    settled: Vec<Node<'static>>,
    /// The discriminating properties' values, for the variants that were chosen.
    tags: Vec<(&'static str, &'static str)>,
    /// The resources with an `$id` on the way here, outermost first, for `$dynamicRef`.
    scope: Vec<Node<'static>>,
    /// For an array's items: the array, if its `enum` lists their values.
    listing_array: Option<Node<'static>>,
}

impl Schema {
    /// `node` is unresolved. It may be a Swagger 2.0 parameter or header, which is its own schema.
    pub fn new(spec: &'static Spec, node: Node<'static>) -> Schema {
        Schema::any(spec).below([node])
    }

    /// The schema that allows every value.
    pub fn any(spec: &'static Spec) -> Schema {
        Schema {
            spec,
            sources: Vec::new(),
            parts: Vec::new(),
            bases_first: Vec::new(),
            identity: None,
            failure: None,
            is_impossible: false,
            has_null_variant: false,
            settled: Vec::new(),
            tags: Vec::new(),
            scope: Vec::new(),
            listing_array: None,
        }
    }

    pub fn spec(&self) -> &'static Spec {
        self.spec
    }

    /// The nodes that a value must be valid against.
    pub fn sources(&self) -> &[Node<'static>] {
        &self.sources
    }

    /// The schema objects that all apply here.
    pub fn parts(&self) -> &[Node<'static>] {
        &self.parts
    }

    /// The node that defines the schema, past references and wrappers that only annotate it.
    pub fn identity(&self) -> Option<Node<'static>> {
        self.identity
    }

    /// The key under `schemas`, `definitions` or `$defs`, or the name of the file that holds only this schema.
    pub fn name(&self) -> Option<&'static str> {
        self.identity.and_then(label::name_of)
    }

    /// Why a reference at this level cannot be followed. The other parts still count.
    pub fn failure(&self) -> Option<&RefError> {
        self.failure.as_ref()
    }

    /// Whether the schema is `false`, which no value meets.
    pub fn is_impossible(&self) -> bool {
        self.is_impossible
    }

    /// The outermost value of `keyword`.
    pub fn get(&self, keyword: &str) -> Option<Node<'static>> {
        self.all(keyword).next()
    }

    /// Every part's value of `keyword`, outermost first.
    pub fn all(&self, keyword: &str) -> impl Iterator<Item = Node<'static>> {
        self.parts.iter().filter_map(move |part| part.get(keyword))
    }

    pub fn text(&self, keyword: &str) -> Option<&'static str> {
        self.all(keyword).find_map(Node::as_text)
    }

    pub fn title(&self) -> Option<&'static str> {
        self.annotators().find_map(|part| part.text("title")).filter(|title| !title.trim().is_empty())
    }

    pub fn description(&self) -> Option<&'static str> {
        let references = self.spec.references();
        // A named schema that extends another is not what that one's description speaks of.
        let is_extension =
            self.name().is_some() && self.bases_first.iter().filter(|it| it.get("properties").is_some()).count() > 1;
        let inherited = self.parts.iter().copied().filter(|_| !is_extension);
        self.annotators()
            .chain(inherited)
            .filter_map(|part| references.text(part, "description"))
            .find(|it| !it.trim().is_empty())
    }

    pub fn external_docs(&self) -> Option<Link> {
        self.parts.iter().find_map(|&part| Link::external_docs(part))
    }

    pub fn is_deprecated(&self) -> bool {
        self.flag("deprecated")
    }

    pub fn is_read_only(&self) -> bool {
        self.flag("readOnly")
    }

    pub fn is_write_only(&self) -> bool {
        self.flag("writeOnly")
    }

    /// Whether a property with this schema is part of a value that travels in `direction`.
    pub fn travels_in(&self, direction: Direction) -> bool {
        match direction {
            Direction::Request => !self.is_read_only(),
            Direction::Response => !self.is_write_only(),
            Direction::Either => true,
        }
    }

    /// The `x-` entries, each name once.
    pub fn extensions(&self) -> Vec<(&'static str, Node<'static>)> {
        let mut seen = std::collections::HashSet::new();
        self.parts.iter().flat_map(|part| part.extensions()).filter(|(name, _)| seen.insert(*name)).collect()
    }

    fn flag(&self, keyword: &str) -> bool {
        self.all(keyword).find_map(Node::as_bool) == Some(true)
    }

    /// The parts that speak of this schema itself rather than of a base that it extends.
    fn annotators(&self) -> impl Iterator<Item = Node<'static>> {
        let is_base = |part: Node<'static>| {
            Some(part) != self.identity && Some(&part) != self.parts.first() && label::name_of(part).is_some()
        };
        self.parts.iter().copied().filter(move |&part| !is_base(part))
    }
}
