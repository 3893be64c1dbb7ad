//! Equality as JSON Schema defines it: `1.0` is `1`, and the order of an object's keys does not count.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
};

use super::{
    Decimal,
    run::{COMPARISONS_PER_STEP, weight},
};
use crate::{Kind, Node};

/// Counts its work, which a value's depth would hide from the caller.
#[derive(Default)]
pub struct Comparer {
    comparisons: usize,
}

impl Comparer {
    pub fn steps(&self) -> usize {
        self.comparisons / COMPARISONS_PER_STEP
    }

    pub fn are_equal(&mut self, left: Node, right: Node) -> bool {
        self.count(left);
        left.kind() == right.kind()
            && left.len() == right.len()
            && match left.kind() {
                Kind::Null => true,
                Kind::Bool => left.as_bool() == right.as_bool(),
                Kind::Number => {
                    self.count(right);
                    Decimal::of(left) == Decimal::of(right)
                }
                Kind::String => left.as_str() == right.as_str(),
                Kind::Array => left.items().zip(right.items()).all(|(left, right)| self.are_equal(left, right)),
                Kind::Object => {
                    left.entries().all(|(key, left)| right.get(key).is_some_and(|it| self.are_equal(left, it)))
                }
            }
    }

    /// The first item that equals an earlier one, with the earlier one's place.
    pub fn first_repeat<'a>(&mut self, array: Node<'a>) -> Option<(usize, Node<'a>)> {
        let mut places = HashMap::new();
        array.items().enumerate().find_map(|(place, item)| {
            let earlier = *places.entry(self.fingerprint(item)).or_insert(place);
            (earlier != place && self.are_equal(array.item(earlier)?, item)).then_some((earlier, item))
        })
    }

    fn fingerprint(&mut self, node: Node) -> u64 {
        self.count(node);
        match node.kind() {
            Kind::Array => node.items().fold(1, |earlier, item| hash((earlier, self.fingerprint(item)))),
            Kind::Object => {
                node.entries().map(|(key, it)| hash((key, self.fingerprint(it)))).fold(2, u64::wrapping_add)
            }
            _ => hash((node.as_bool(), node.as_str(), Decimal::of(node))),
        }
    }

    fn count(&mut self, node: Node) {
        self.comparisons = self.comparisons.saturating_add(1 + weight(node) * COMPARISONS_PER_STEP);
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
