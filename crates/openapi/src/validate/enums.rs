//! `enum`, and the two slips in it that generators make.

use super::{equality::Comparer, fault::Fault, run::Run, scalars::has_one_of_types};
use crate::{Kind, Node};

/// Whether `schema` is an array whose `enum` lists what its items may be, as springfox writes it.
pub fn lists_items(schema: Node) -> bool {
    let is_item = |first: Node| !matches!(first.kind(), Kind::Array | Kind::Null);
    schema.get("enum").and_then(|values| values.item(0)).is_some_and(is_item) && schema.str("type") == Some("array")
}

/// Whether a listed value is not of the type that `schema` declares, as `"1"` for an integer.
pub fn is_mistyped(schema: Node, listed: Node) -> bool {
    listed.kind() != Kind::Null && schema.get("type").is_some_and(|types| !has_one_of_types(listed, types))
}

impl<'a> Run<'_, 'a> {
    /// `allowed` is the `enum` or the `const` of `schema`.
    #[inline(never)]
    pub fn check_enum(&mut self, schema: Node<'static>, allowed: &[Node<'static>], value: Node<'a>) {
        if !(self.validator.forgives_enums && lists_items(schema)) {
            return self.check_listed(schema, allowed, value);
        }
        for item in value.items() {
            if self.spend(1) {
                self.check_listed(schema, allowed, item);
            }
        }
    }

    fn check_listed(&mut self, schema: Node<'static>, allowed: &[Node<'static>], value: Node<'a>) {
        let spells_value = |listed: Node| {
            listed.kind() != value.kind()
                && listed.as_text().zip(value.as_text()).is_some_and(|(one, other)| one.eq_ignore_ascii_case(other))
                && is_mistyped(schema, listed)
        };
        let mut comparer = Comparer::default();
        let is_allowed = allowed.iter().any(|&it| comparer.are_equal(it, value))
            || (self.validator.forgives_enums && allowed.iter().copied().any(spells_value));
        if self.spend(comparer.steps()) && !is_allowed {
            self.report(value, Fault::Enum(allowed.to_vec()));
        }
    }
}
