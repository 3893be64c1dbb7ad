//! Limits on a value, as numbers and in words. Where parts differ, the tightest counts.

use super::{Schema, Type};
use crate::Node;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    pub value: f64,
    /// The number as it was written.
    pub text: &'static str,
    pub is_exclusive: bool,
}

impl Schema {
    pub fn minimum(&self) -> Option<Bound> {
        let bounds = self.bounds("minimum", "exclusiveMinimum");
        bounds.max_by(|one, other| one.value.total_cmp(&other.value).then(one.is_exclusive.cmp(&other.is_exclusive)))
    }

    pub fn maximum(&self) -> Option<Bound> {
        let bounds = self.bounds("maximum", "exclusiveMaximum");
        bounds.min_by(|one, other| one.value.total_cmp(&other.value).then(other.is_exclusive.cmp(&one.is_exclusive)))
    }

    /// The least and the most, by a pair of keywords such as `minLength` and `maxLength`.
    pub fn count_range(&self, least: &str, most: &str) -> (u64, Option<u64>) {
        let counts = |keyword| self.all(keyword).filter_map(Node::as_f64).map(|count| count as u64);
        (counts(least).max().unwrap_or(0), counts(most).min())
    }

    pub fn patterns(&self) -> impl Iterator<Item = &'static str> {
        let applies = self.may_be(Type::String);
        self.all("pattern").filter_map(Node::as_text).filter(move |_| applies)
    }

    pub fn has_unique_items(&self) -> bool {
        self.parts.iter().any(|part| part.flag("uniqueItems"))
    }

    /// Short phrases such as `1 to 100` and `at most 64 characters`. Patterns and allowed values are not among them,
    /// nor limits on another type, which some generators write on every schema.
    pub fn constraints(&self) -> Vec<String> {
        let mut phrases = Vec::new();
        if self.may_be(Type::Number) {
            self.add_number_limits(&mut phrases);
        }
        if self.may_be(Type::String) {
            phrases.extend(counted(self.count_range("minLength", "maxLength"), "character", "characters"));
        }
        if self.may_be(Type::Array) {
            self.add_array_limits(&mut phrases);
        }
        if self.may_be(Type::Object) {
            self.add_object_limits(&mut phrases);
        }
        if self.may_be(Type::String) {
            phrases.extend(self.text("contentMediaType").map(|name| format!("holds {name}")));
            phrases.extend(self.text("contentEncoding").map(|name| format!("encoded as {name}")));
        }
        phrases
    }

    fn add_number_limits(&self, phrases: &mut Vec<String>) {
        let from = |it: Bound| format!("{} {}", if it.is_exclusive { ">" } else { "≥" }, it.text);
        let to = |it: Bound| format!("{} {}", if it.is_exclusive { "<" } else { "≤" }, it.text);
        phrases.extend(match (self.minimum(), self.maximum()) {
            (Some(low), Some(high)) if low.is_exclusive || high.is_exclusive => {
                Some(format!("{} and {}", from(low), to(high)))
            }
            (Some(low), Some(high)) => Some(format!("{} to {}", low.text, high.text)),
            (low, high) => low.map(from).or(high.map(to)),
        });
        phrases.extend(self.all("multipleOf").filter_map(Node::as_text).map(|step| format!("multiple of {step}")));
    }

    fn add_array_limits(&self, phrases: &mut Vec<String>) {
        phrases.extend(counted(self.count_range("minItems", "maxItems"), "item", "items"));
        phrases.extend(self.has_unique_items().then(|| "unique items".to_owned()));
        phrases.extend(counted(self.count_range("minContains", "maxContains"), "matching item", "matching items"));
        if self.all("items").chain(self.all("unevaluatedItems")).any(|it| it.as_bool() == Some(false)) {
            phrases.push("no other items".to_owned());
        }
    }

    fn add_object_limits(&self, phrases: &mut Vec<String>) {
        phrases.extend(counted(self.count_range("minProperties", "maxProperties"), "property", "properties"));
        phrases.extend(self.is_closed().then(|| "no other properties".to_owned()));
        for (name, others) in self.all("dependentRequired").flat_map(Node::entries) {
            let others: Vec<_> = others.items().filter_map(Node::as_text).collect();
            phrases.extend((!others.is_empty()).then(|| format!("{name} requires {}", others.join(", "))));
        }
    }

    /// Before OpenAPI 3.1 the exclusive keyword is a flag on the other; from then on it is a number.
    fn bounds(&self, inclusive: &'static str, exclusive: &'static str) -> impl Iterator<Item = Bound> {
        let bound = |node: Option<Node<'static>>, is_exclusive| {
            Some(Bound { value: node?.as_f64()?, text: node?.as_text()?, is_exclusive })
        };
        let of_part =
            move |it: &Node<'static>| [bound(it.get(inclusive), it.flag(exclusive)), bound(it.get(exclusive), true)];
        self.parts.iter().flat_map(of_part).flatten()
    }
}

fn counted(range: (u64, Option<u64>), one: &str, many: &str) -> Option<String> {
    let amount = |count| format!("{count} {}", if count == 1 { one } else { many });
    match range {
        (0, None) => None,
        (least, None) => Some(format!("at least {}", amount(least))),
        (least, Some(most)) if least == most => Some(format!("exactly {}", amount(most))),
        (0, Some(most)) => Some(format!("at most {}", amount(most))),
        (least, Some(most)) => Some(format!("{least} to {}", amount(most))),
    }
}
