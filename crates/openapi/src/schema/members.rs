//! The schemas inside a schema: properties, items, and those that state further rules.

use std::{
    cell::LazyCell,
    collections::{HashMap, HashSet},
};

use super::{Direction, Schema, gather::MAX_PARTS};
use crate::{Kind, Node, validate::lists_items};

#[derive(Clone, Debug, PartialEq)]
pub struct Property {
    pub name: &'static str,
    pub required: bool,
    pub schema: Schema,
}

/// A schema that applies to something other than a named property or an item.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// Such as `not`, `if` or `patternProperties`.
    pub keyword: &'static str,
    /// The pattern, property or definition that the keyword lists it under.
    pub key: Option<&'static str>,
    pub schema: Schema,
}

/// How many objects are joined for all the properties of one schema. Past that, each gets `FEW_PARTS`.
const MAX_PARTS_OF_PROPERTIES: usize = 20_000;
const FEW_PARTS: usize = 8;

const RULE_KEYWORDS: [&str; 13] = [
    "patternProperties",
    "propertyNames",
    "unevaluatedProperties",
    "contains",
    "unevaluatedItems",
    "contentSchema",
    "if",
    "then",
    "else",
    "dependentSchemas",
    "not",
    "$defs",
    "definitions",
];

impl Schema {
    /// The properties of all parts that travel in `direction`, with those that are only named in `required` last.
    pub fn properties(&self, direction: Direction) -> Vec<Property> {
        let mut declared: Vec<(&'static str, Vec<Node<'static>>)> = Vec::new();
        let mut places = HashMap::new();
        let written = self.bases_first.iter().flat_map(|part| part.entries_of("properties"));
        let written = written.map(|(name, node)| (name, Some(node)));
        for (name, node) in written.chain(self.required().map(|name| (name, None))) {
            let place = *places.entry(name).or_insert(declared.len());
            match declared.get_mut(place) {
                Some((_, nodes)) => nodes.extend(node),
                None => declared.push((name, node.into_iter().collect())),
            }
        }
        let required: HashSet<_> = self.required().collect();
        let of_undeclared = LazyCell::new(|| self.additional_properties());
        let mut parts = 0;
        let property = |(name, nodes): (_, Vec<_>)| {
            let most_parts = if parts < MAX_PARTS_OF_PROPERTIES { MAX_PARTS } else { FEW_PARTS };
            let undeclared = if nodes.is_empty() { of_undeclared.clone() } else { None };
            let schema = undeclared.unwrap_or_else(|| self.below_up_to(most_parts, nodes.into_iter().rev()));
            parts += schema.parts.len();
            Property { name, required: required.contains(name), schema }
        };
        declared.into_iter().map(property).filter(|property| property.schema.travels_in(direction)).collect()
    }

    pub fn has_properties(&self) -> bool {
        self.all("properties").chain(self.all("required")).any(|it| !it.is_empty())
    }

    /// The schema of the declared property `name`.
    pub fn property(&self, name: &str) -> Option<Schema> {
        self.below_any(self.bases_first.iter().rev().filter_map(|part| part.get("properties")?.get(name)))
    }

    /// The names that any part requires, whatever the direction.
    pub fn required(&self) -> impl Iterator<Item = &'static str> {
        self.parts.iter().flat_map(|part| part.texts_of("required"))
    }

    /// The schema of properties that are not declared, if the spec gives one or says `true`.
    pub fn additional_properties(&self) -> Option<Schema> {
        self.below_any(self.all("additionalProperties")).filter(|schema| !schema.is_impossible)
    }

    /// Whether properties that are not declared are forbidden.
    pub fn is_closed(&self) -> bool {
        self.all("additionalProperties").chain(self.all("unevaluatedProperties")).any(|it| it.as_bool() == Some(false))
    }

    /// The schema of the items, after those of `prefix_items`.
    pub fn items(&self) -> Option<Schema> {
        let items = self.below_any(self.parts.iter().filter_map(|part| match part.get("items")? {
            tuple if tuple.kind() == Kind::Array => part.get("additionalItems"),
            items => Some(items),
        }));
        match self.parts.iter().copied().find(|&part| lists_items(part)) {
            None => items,
            listing_array => Some(Schema { listing_array, ..items.unwrap_or_else(|| self.below([])) }),
        }
    }

    /// A tuple's first items.
    pub fn prefix_items(&self) -> Vec<Schema> {
        let tuples: Vec<_> = self.all("prefixItems").chain(self.all("items")).collect();
        (0..).map_while(|index| self.below_any(tuples.iter().filter_map(|tuple| tuple.item(index)))).collect()
    }

    /// Every other schema inside this one, part by part, so that an `if` stays beside its `then`.
    pub fn rules(&self) -> Vec<Rule> {
        let mut rules = Vec::new();
        for part in &self.bases_first {
            for (keyword, node) in RULE_KEYWORDS.into_iter().filter_map(|it| Some((it, part.get(it)?))) {
                let rule = |key, node| Rule { keyword, key, schema: self.below([node]) };
                match keyword {
                    "patternProperties" | "dependentSchemas" | "$defs" | "definitions" => {
                        rules.extend(node.entries().map(|(key, node)| rule(Some(key), node)));
                    }
                    "unevaluatedProperties" | "unevaluatedItems" if !node.is_object() => {}
                    _ => rules.push(rule(None, node)),
                }
            }
        }
        rules
    }

    fn below_any(&self, nodes: impl Iterator<Item = Node<'static>>) -> Option<Schema> {
        let mut nodes = nodes.peekable();
        nodes.peek().is_some().then(|| self.below(nodes))
    }
}
