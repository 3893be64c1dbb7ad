//! The values that a schema lists: `enum`, `const`, `default` and examples.

use std::collections::HashSet;

use super::{Schema, meant::listed_as, value_names::ValueNames};
use crate::{Kind, Node, Value, validate::lists_items};

/// How many of a list's values are looked at for each use of a schema. Many fields may refer to one huge list, so only
/// validation, and a reader who asks, go through the rest.
pub const MAX_OFFERED_VALUES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AllowedValue {
    pub value: Node<'static>,
    pub description: Option<&'static str>,
}

/// An allowed value as its author meant it, in the schema's type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedValue {
    pub value: Value,
    /// Such as `Drafted` for `0`. A name that only spells the value again is left out.
    pub name: Option<&'static str>,
    pub description: Option<&'static str>,
}

#[derive(Clone, Copy)]
pub(super) struct Listed {
    pub value: Node<'static>,
    name: Option<&'static str>,
    description: Option<&'static str>,
}

impl NamedValue {
    /// Such as `0 (Drafted)`.
    pub fn label(&self) -> String {
        let text = self.value.to_text();
        self.name.map_or(text.clone(), |name| format!("{text} ({name})"))
    }
}

impl Schema {
    /// The only values allowed, without null: from `const`, `enum`, or a `oneOf` or `anyOf` of nothing but those.
    pub fn allowed_values(&self) -> Vec<AllowedValue> {
        let allowed = |it: Listed| AllowedValue { value: it.value, description: it.description.or(it.name) };
        self.listed_values(usize::MAX).into_iter().filter(|it| it.value.kind() != Kind::Null).map(allowed).collect()
    }

    /// The same values, to show or send.
    pub fn named_values(&self) -> Vec<NamedValue> {
        self.named(usize::MAX)
    }

    /// The first of `named_values`. There is one more than `MAX_OFFERED_VALUES` if the list goes on.
    pub fn first_values(&self) -> Vec<NamedValue> {
        // Null may be among them.
        let mut values = self.named(MAX_OFFERED_VALUES + 2);
        values.truncate(MAX_OFFERED_VALUES + 1);
        values
    }

    /// Whether there are any `allowed_values`.
    pub fn lists_values(&self) -> bool {
        self.listed_values(2).iter().any(|listed| listed.value.kind() != Kind::Null)
    }

    /// The one value that is allowed, if there is only one.
    pub fn only_value(&self) -> Option<Node<'static>> {
        let mut values = self.listed_values(MAX_OFFERED_VALUES);
        values.retain(|listed| listed.value.kind() != Kind::Null);
        if let [only] = values[..] { Some(only.value) } else { None }
    }

    fn named(&self, limit: usize) -> Vec<NamedValue> {
        let types = self.declared_types().unwrap_or_default();
        let letters = |text: &str| text.replace(['_', '-', ' ', '.'], "").to_lowercase();
        let named = |Listed { value, name, description }| NamedValue {
            value: listed_as(&types, value.to_value()),
            name: name.filter(|name| value.as_text().is_none_or(|text| letters(text) != letters(name))),
            description,
        };
        self.listed_values(limit).into_iter().filter(|it| it.value.kind() != Kind::Null).map(named).collect()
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

    /// Reads at most `limit` values of each list.
    pub(super) fn listed_values(&self, limit: usize) -> Vec<Listed> {
        let in_variants = self.open_lists().filter_map(|(_, _, list)| self.values_of_variants(list, limit));
        let holders = self.parts.iter().copied().filter(|&part| !lists_items(part)).chain(self.listing_array);
        let lists = holders.filter_map(|part| values_in(part, limit)).chain(in_variants);
        let shared = lists.reduce(|mut outer, inner| {
            let inner: HashSet<_> = inner.iter().map(|allowed| allowed.value.to_value().to_json()).collect();
            let is_shared = |allowed: &Listed| inner.contains(&allowed.value.to_value().to_json());
            if outer.iter().any(is_shared) {
                outer.retain(is_shared);
            }
            outer
        });
        shared.unwrap_or_default()
    }

    /// The values of a `oneOf` or `anyOf` that is an enum in all but name, usually so that each has a description.
    pub(super) fn values_of_variants(&self, list: Node<'static>, limit: usize) -> Option<Vec<Listed>> {
        let mut values = Vec::new();
        for written in list.items().filter(|&variant| !self.is_null_variant(variant)) {
            let variant = self.spec.resolve(written).ok().filter(|&variant| !lists_items(variant))?;
            let mut listed = values_in(variant, limit.saturating_sub(values.len()))?;
            if let [only] = &mut listed[..] {
                only.name = only.name.or(variant.text("title"));
                only.description = only.description.or(variant.text("description"));
            }
            values.extend(listed);
        }
        (!values.is_empty()).then_some(values)
    }
}

fn values_in(part: Node<'static>, limit: usize) -> Option<Vec<Listed>> {
    if let Some(value) = part.get("const") {
        return Some(vec![Listed { value, name: None, description: None }]);
    }
    let values = part.get("enum").filter(|values| values.items().len() > 0)?;
    let names = ValueNames::of(part, limit);
    let listed =
        |(index, value)| Listed { value, name: names.name(index, value), description: names.description(index, value) };
    Some(values.items().take(limit).enumerate().map(listed).collect())
}
