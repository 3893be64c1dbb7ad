//! Equality as JSON Schema defines it: `1.0` is `1`, and the order of an object's keys does not count.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
};

use super::Decimal;
use crate::{Kind, Node};

pub fn are_equal(left: Node, right: Node) -> bool {
    left.kind() == right.kind()
        && left.len() == right.len()
        && match left.kind() {
            Kind::Null => true,
            Kind::Bool => left.as_bool() == right.as_bool(),
            Kind::Number => Decimal::of(left) == Decimal::of(right),
            Kind::String => left.as_str() == right.as_str(),
            Kind::Array => left.items().zip(right.items()).all(|(left, right)| are_equal(left, right)),
            Kind::Object => left.entries().all(|(key, left)| right.get(key).is_some_and(|it| are_equal(left, it))),
        }
}

/// The first item that equals an earlier one, with the earlier one's place.
pub fn first_repeat(array: Node<'_>) -> Option<(usize, Node<'_>)> {
    let mut places = HashMap::new();
    array.items().enumerate().find_map(|(place, item)| {
        let earlier = *places.entry(fingerprint(item)).or_insert(place);
        (earlier != place && are_equal(array.item(earlier)?, item)).then_some((earlier, item))
    })
}

fn fingerprint(node: Node) -> u64 {
    let hash_entry = |(key, value)| hash((key, fingerprint(value)));
    match node.kind() {
        Kind::Array => node.items().fold(1, |earlier, item| hash((earlier, fingerprint(item)))),
        Kind::Object => node.entries().map(hash_entry).fold(2, u64::wrapping_add),
        _ => hash((node.as_bool(), node.as_str(), Decimal::of(node))),
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
