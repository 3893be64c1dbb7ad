//! The values that a schema lists: `enum`, `const`, `default` and examples.

use std::collections::HashSet;

use super::Schema;
use crate::{Kind, Node};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AllowedValue {
    pub value: Node<'static>,
    pub description: Option<&'static str>,
}

impl Schema {
    /// The only values allowed, without null: from `const`, `enum`, or a `oneOf` or `anyOf` of nothing but those.
    pub fn allowed_values(&self) -> Vec<AllowedValue> {
        let mut values = self.listed_values();
        values.retain(|allowed| allowed.value.kind() != Kind::Null);
        values
    }

    pub fn default_value(&self) -> Option<Node<'static>> {
        self.get("default")
    }

    /// The values of `examples`, `example` and `x-example`, outermost first.
    pub fn examples(&self) -> Vec<Node<'static>> {
        self.parts.iter().flat_map(|&part| Schema::examples_in(part)).collect()
    }

    pub(crate) fn examples_in(part: Node<'static>) -> impl Iterator<Item = Node<'static>> {
        part.items_of("examples").chain(part.get("example")).chain(part.get("x-example"))
    }

    pub(super) fn listed_values(&self) -> Vec<AllowedValue> {
        let in_variants = self.open_lists().filter_map(|(_, _, list)| self.values_of_variants(list));
        let lists = self.parts.iter().filter_map(|&part| values_in(part)).chain(in_variants);
        let shared = lists.reduce(|mut outer, inner| {
            let inner: HashSet<_> = inner.iter().map(|allowed| allowed.value.to_value().to_json()).collect();
            let is_shared = |allowed: &AllowedValue| inner.contains(&allowed.value.to_value().to_json());
            if outer.iter().any(is_shared) {
                outer.retain(is_shared);
            }
            outer
        });
        shared.unwrap_or_default()
    }

    /// The values of a `oneOf` or `anyOf` that is an enum in all but name, usually so that each has a description.
    pub(super) fn values_of_variants(&self, list: Node<'static>) -> Option<Vec<AllowedValue>> {
        let mut values = Vec::new();
        for written in list.items().filter(|&variant| !self.is_null_variant(variant)) {
            let variant = self.spec.resolve(written).ok()?;
            let mut listed = values_in(variant)?;
            if let [only] = &mut listed[..] {
                only.description = only.description.or(variant.text("description")).or(variant.text("title"));
            }
            values.extend(listed);
        }
        (!values.is_empty()).then_some(values)
    }
}

fn values_in(part: Node<'static>) -> Option<Vec<AllowedValue>> {
    if let Some(value) = part.get("const") {
        return Some(vec![AllowedValue { value, description: None }]);
    }
    let descriptions = part.get("x-enum-descriptions").or(part.get("x-enumDescriptions"));
    let allowed = |(index, value): (usize, Node<'static>)| {
        let description = descriptions.and_then(|all| all.item(index).or_else(|| all.get(value.as_text()?)));
        AllowedValue { value, description: description.and_then(Node::as_text).filter(|text| !text.is_empty()) }
    };
    Some(part.get("enum").filter(|values| values.items().len() > 0)?.items().enumerate().map(allowed).collect())
}
