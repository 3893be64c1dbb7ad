//! The keywords for objects and arrays.

use super::{
    Direction,
    equality::Comparer,
    fault::{Fault, closest_name},
    run::{COMPARISONS_PER_STEP, Run, weight},
};
use crate::{Document, Kind, Node, Value};

/// How many schemas are searched for a required property's `readOnly` or `writeOnly`.
const MAX_SCHEMAS_SEARCHED: usize = 64;

impl<'a> Run<'_, 'a> {
    #[inline(never)]
    pub fn apply_to_properties(&mut self, schema: Node<'static>, object: Node<'a>) {
        let [named, patterned, others] =
            ["properties", "patternProperties", "additionalProperties"].map(|keyword| schema.get(keyword));
        let comparisons = object.len().saturating_mul(1 + patterned.map_or(0, Node::len));
        if named.or(patterned).or(others).is_none() || !self.spend(comparisons / COMPARISONS_PER_STEP) {
            return;
        }
        for (place, (name, value)) in object.entries().enumerate() {
            let own = named.and_then(|named| named.get(name));
            let mut is_declared = own.is_some();
            if let Some(own) = own {
                self.apply_to_part(own, value, place);
            }
            for (pattern, patterned) in patterned.into_iter().flat_map(Node::entries) {
                let matches = self.matches(pattern, name);
                is_declared |= matches != Some(false);
                if matches == Some(true) {
                    self.apply_to_part(patterned, value, place);
                }
            }
            if let Some(others) = others.filter(|_| !is_declared) {
                self.apply_to_other_property(others, schema, (name, value), place);
            }
        }
    }

    #[inline(never)]
    pub fn apply_to_items(&mut self, schema: Node<'static>, array: Node<'a>) {
        let (first, others) = match schema.get("items") {
            Some(items) if items.kind() == Kind::Array => (Some(items), schema.get("additionalItems")),
            items => (schema.get("prefixItems").filter(|_| self.is_2020()), items),
        };
        if first.or(others).is_none() || !self.spend(weight(array)) {
            return;
        }
        for (place, item) in array.items().enumerate() {
            if let Some(schema) = first.and_then(|first| first.item(place)).or(others) {
                self.apply_to_part(schema, item, place);
            }
        }
    }

    /// `since` is where this schema's share of `evaluated` starts.
    #[inline(never)]
    pub fn apply_to_unevaluated(&mut self, schema: Node<'static>, value: Node<'a>, since: usize) {
        let keyword = if value.is_object() { "unevaluatedProperties" } else { "unevaluatedItems" };
        let Some(others) = schema.get(keyword).filter(|_| self.spend(weight(value))) else {
            return;
        };
        let mut is_evaluated = vec![false; value.len()];
        for &place in self.evaluated.iter().skip(since) {
            if let Some(flag) = is_evaluated.get_mut(place) {
                *flag = true;
            }
        }
        let is_left = |place: usize| is_evaluated.get(place) == Some(&false);
        for (place, entry) in value.entries().enumerate().filter(|&(place, _)| is_left(place)) {
            self.apply_to_other_property(others, schema, entry, place);
        }
        for (place, item) in value.items().enumerate().filter(|&(place, _)| is_left(place)) {
            self.apply_to_part(others, item, place);
        }
    }

    #[inline(never)]
    pub fn check_object(&mut self, keyword: &str, argument: Node<'static>, object: Node<'a>) {
        match keyword {
            "required" => self.require(argument, object, None),
            "minProperties" | "maxProperties" => self.check_count(keyword, argument, object, object.len(), "property"),
            "propertyNames" if self.is_2020() => self.check_names(argument, object),
            "dependencies" | "dependentRequired" | "dependentSchemas" if self.spend(weight(argument)) => {
                for (name, dependency) in argument.entries().filter(|(name, _)| object.get(name).is_some()) {
                    self.require(dependency, object, Some(name));
                    self.apply_dependency(dependency, object, name);
                }
            }
            _ => {}
        }
    }

    #[inline(never)]
    pub fn check_array(&mut self, schema: Node<'static>, keyword: &str, argument: Node<'static>, array: Node<'a>) {
        match keyword {
            "minItems" | "maxItems" => self.check_count(keyword, argument, array, array.len(), "item"),
            "uniqueItems" if argument.as_bool() == Some(true) && self.spend(array.len()) => {
                let mut comparer = Comparer::default();
                if let Some((earlier, item)) = comparer.first_repeat(array) {
                    self.report(item, Fault::Repeats(earlier));
                }
                self.spend(comparer.steps());
            }
            "contains" if self.is_2020() => self.check_contains(schema, argument, array),
            _ => {}
        }
    }

    #[inline(never)]
    fn apply_to_other_property(
        &mut self,
        others: Node<'static>,
        schema: Node<'static>,
        (name, value): (&str, Node<'a>),
        place: usize,
    ) {
        if others.as_bool() != Some(false) {
            return self.apply_to_part(others, value, place);
        }
        let known = schema.get("properties").filter(|known| self.spend(known.len()));
        let suggestion = known.and_then(|known| closest_name(name, known.entries().map(|(name, _)| name)));
        // An aliased value stands at its anchor, so the key is what shows where the property is.
        let key = self.applying.last().and_then(|(_, object)| object.key_node(name));
        self.report(key.unwrap_or(value), Fault::UnknownProperty { suggestion });
        self.evaluated.push(place);
    }

    fn apply_dependency(&mut self, schema: Node<'static>, object: Node<'a>, because_of: &'static str) {
        let before = self.findings.len();
        self.apply(schema, object);
        for finding in self.findings.iter_mut().skip(before).filter(|it| it.node.parent() == Some(object)) {
            match finding.fault {
                Fault::UnknownProperty { .. } => finding.fault = Fault::Beside { is_key: true, other: because_of },
                Fault::NotAllowed => finding.fault = Fault::Beside { is_key: false, other: because_of },
                _ => {}
            }
        }
    }

    fn require(&mut self, names: Node<'static>, object: Node<'a>, because_of: Option<&'static str>) {
        if !self.spend(weight(names)) {
            return;
        }
        for name in names.items().filter_map(Node::as_text) {
            if object.get(name).is_none() && self.spend(1) && !self.travels_the_other_way(name, object) {
                self.report(object, Fault::Missing { names: vec![name], because_of });
            }
        }
    }

    /// The property may be declared beside `required`, or anywhere in an `allOf` around it.
    #[inline(never)]
    fn travels_the_other_way(&mut self, name: &str, object: Node<'a>) -> bool {
        let flags: &[&str] = match self.validator.direction {
            None => return false,
            Some(Direction::Request) => &["readOnly"],
            Some(Direction::Response) => &["writeOnly"],
            Some(Direction::Either) => &["readOnly", "writeOnly"],
        };
        let holders = self.with_merged_parts(self.schemas_applying_to(object).collect());
        let declarations = holders.iter().filter_map(|holder| holder.get("properties")?.get(name)).collect();
        self.with_merged_parts(declarations).iter().any(|it| flags.iter().any(|flag| it.flag(flag)))
    }

    /// `schemas`, and those that they take in through `$ref` and `allOf`.
    fn with_merged_parts(&mut self, mut schemas: Vec<Node<'static>>) -> Vec<Node<'static>> {
        for place in 0..MAX_SCHEMAS_SEARCHED {
            let Some(&schema) = schemas.get(place).filter(|_| self.spend(1)) else { break };
            let target = schema.get("$ref").and_then(|reference| self.validator.target(reference));
            for part in target.into_iter().chain(schema.items_of("allOf").take(MAX_SCHEMAS_SEARCHED)) {
                if schemas.len() < MAX_SCHEMAS_SEARCHED && self.spend(1) && !schemas.contains(&part) {
                    schemas.push(part);
                }
            }
        }
        schemas
    }

    #[inline(never)]
    fn check_names(&mut self, schema: Node<'static>, object: Node<'a>) {
        for key in object.entries().filter_map(|(name, _)| object.key_node(name)) {
            if !self.spend(1) {
                return;
            }
            let fault = if key.kind() == Kind::String {
                self.try_out(schema, key).findings.into_iter().next().map(|finding| finding.fault)
            } else {
                // YAML's `200:` is a number, yet names are always strings.
                let name = Document::from_value(&Value::from(key.as_text().unwrap_or_default()));
                let findings = Run::new(self.validator, &|_| false).findings(schema, name.root());
                findings.into_iter().next().map(|finding| finding.fault)
            };
            if let Some(fault) = fault {
                self.report(key, Fault::Name(Box::new(fault)));
            }
        }
    }

    #[inline(never)]
    fn check_contains(&mut self, schema: Node<'static>, wanted: Node<'static>, array: Node<'a>) {
        let (doubts, mut count) = (self.doubts, 0);
        for (place, item) in array.items().enumerate() {
            if !self.spend(1) {
                return;
            }
            if self.try_out(wanted, item).findings.is_empty() {
                count += 1;
                self.evaluated.push(place);
            }
        }
        let unit = "matching item";
        match schema.get("minContains") {
            Some(limit) => self.check_count("min", limit, array, count, unit),
            None if count == 0 => self.report(array, Fault::Count { is_minimum: true, limit: 1, count, unit }),
            None => {}
        }
        if let Some(limit) = schema.get("maxContains").filter(|_| self.doubts == doubts) {
            self.check_count("max", limit, array, count, unit);
        }
    }
}
