//! The keywords that look at one value alone.

use std::cmp::Ordering;

use super::{
    Decimal,
    fault::Fault,
    format,
    run::{Run, weight},
};
use crate::{Kind, Node};

impl<'a> Run<'_, 'a> {
    /// False if the type is wrong, after which the other keywords would only add noise.
    #[inline(never)]
    pub fn check_type(&mut self, schema: Node<'static>, value: Node<'a>) -> bool {
        let Some(types) = schema.get("type").filter(|&types| self.spend(weight(types))) else { return true };
        let fits = has_one_of_types(value, types);
        if !fits {
            self.report(value, Fault::Type(type_names(types).collect()));
        }
        fits
    }

    #[inline(never)]
    pub fn check_format(&mut self, name: Node<'static>, value: Node<'a>) {
        if let Some(expected) = name.as_str().and_then(|name| format::expectation_missed(name, value)) {
            self.report(value, Fault::Format(expected));
        }
    }

    #[inline(never)]
    pub fn check_number(&mut self, schema: Node<'static>, keyword: &str, limit: Node<'static>, value: Node<'a>) {
        use Ordering::{Equal, Greater, Less};
        let (relation, allowed): (_, &[Ordering]) = match keyword {
            "minimum" if !schema.flag("exclusiveMinimum") => ("at least", &[Greater, Equal]),
            "maximum" if !schema.flag("exclusiveMaximum") => ("at most", &[Less, Equal]),
            "minimum" | "exclusiveMinimum" => ("greater than", &[Greater]),
            "maximum" | "exclusiveMaximum" => ("less than", &[Less]),
            "multipleOf" => ("a multiple of", &[]),
            _ => return,
        };
        self.spend(weight(limit));
        let (Some(number), Some(other)) = (Decimal::of(value), Decimal::of(limit)) else { return };
        let holds = if allowed.is_empty() {
            number.is_multiple_of(&other)
        } else {
            Some(allowed.contains(&number.cmp(&other)))
        };
        match holds {
            Some(true) => {}
            Some(false) => self.report(value, Fault::Bound { relation, limit }),
            None => self.doubts += 1,
        }
    }

    #[inline(never)]
    pub fn check_string(&mut self, keyword: &str, argument: Node<'static>, value: Node<'a>) {
        let text = value.as_str().unwrap_or_default();
        match (keyword, argument.as_str()) {
            ("minLength" | "maxLength", _) => {
                self.check_count(keyword, argument, value, text.chars().count(), "character");
            }
            ("pattern", Some(pattern)) if self.matches(pattern, text) == Some(false) => {
                self.report(value, Fault::Pattern(pattern));
            }
            _ => {}
        }
    }

    /// Checks a keyword that starts with `min` or `max` against how many of `unit` the value has.
    pub fn check_count(&mut self, keyword: &str, limit: Node, value: Node<'a>, count: usize, unit: &'static str) {
        self.spend(weight(limit));
        let Some(limit) = limit.as_f64().map(|limit| limit as usize) else { return };
        let is_minimum = keyword.starts_with("min");
        if (is_minimum && count < limit) || (!is_minimum && count > limit) {
            self.report(value, Fault::Count { is_minimum, limit, count, unit });
        }
    }
}

/// `types` is the value of `type`.
pub fn has_one_of_types(value: Node, types: Node) -> bool {
    type_names(types).next().is_none() || type_names(types).any(|name| has_type(value, name))
}

fn type_names(types: Node<'_>) -> impl Iterator<Item = &str> {
    // In YAML, `type: [string, null]` is easily written without the quotes.
    let listed = types.items().filter_map(|it| if it.kind() == Kind::Null { Some("null") } else { it.as_str() });
    types.as_str().into_iter().chain(listed)
}

/// A name that is no type of JSON's, such as Swagger's `file`, fits anything.
fn has_type(value: Node, name: &str) -> bool {
    match name {
        "object" => value.kind() == Kind::Object,
        "string" => value.kind() == Kind::String,
        "array" => value.kind() == Kind::Array,
        "boolean" => value.kind() == Kind::Bool,
        "number" => value.kind() == Kind::Number,
        "integer" => Decimal::of(value).is_some_and(|number| number.is_integer()),
        "null" => value.kind() == Kind::Null,
        _ => true,
    }
}
