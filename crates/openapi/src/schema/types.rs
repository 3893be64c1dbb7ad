//! A schema's types, nullability and format.

use super::Schema;
use crate::{Kind, Node, Version};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Object,
    Array,
    String,
    Integer,
    Number,
    Boolean,
    Null,
}

/// How many listed values are looked at for the types that they imply.
const MAX_IMPLYING_VALUES: usize = 100;

/// What a schema without `type` is taken to describe, by its other keywords.
const IMPLYING_KEYWORDS: [(Type, &[&str]); 4] = [
    (Type::Object, &["properties", "additionalProperties", "patternProperties", "propertyNames", "minProperties"]),
    (Type::Array, &["items", "prefixItems", "contains", "minItems", "maxItems"]),
    (Type::String, &["pattern", "minLength", "maxLength", "contentMediaType", "contentEncoding"]),
    (Type::Number, &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]),
];

impl Type {
    pub fn name(self) -> &'static str {
        match self {
            Type::Object => "object",
            Type::Array => "array",
            Type::String => "string",
            Type::Integer => "integer",
            Type::Number => "number",
            Type::Boolean => "boolean",
            Type::Null => "null",
        }
    }

    fn named(name: Node) -> Option<Type> {
        let all = [Type::Object, Type::Array, Type::String, Type::Integer, Type::Number, Type::Boolean, Type::Null];
        match name.as_str() {
            Some("file") => Some(Type::String),
            Some(name) => all.into_iter().find(|it| it.name().eq_ignore_ascii_case(name)),
            None => (name.kind() == Kind::Null).then_some(Type::Null),
        }
    }

    fn of(value: Node) -> Type {
        match value.kind() {
            Kind::Null => Type::Null,
            Kind::Bool => Type::Boolean,
            Kind::Number if value.as_f64().is_some_and(|number| number.fract() == 0.0) => Type::Integer,
            Kind::Number => Type::Number,
            Kind::String => Type::String,
            Kind::Array => Type::Array,
            Kind::Object => Type::Object,
        }
    }

    fn shared_with(self, other: Type) -> Option<Type> {
        match (self, other) {
            (Type::Integer, Type::Number) | (Type::Number, Type::Integer) => Some(Type::Integer),
            _ => (self == other).then_some(self),
        }
    }
}

impl Schema {
    /// The declared types, or else those that the other keywords imply; none for any value. `Null` is listed only when
    /// nothing else is allowed: see `is_nullable`.
    pub fn types(&self) -> Vec<Type> {
        let mut types = self.declared_types().unwrap_or_else(|| self.implied_types());
        if types.iter().any(|&it| it != Type::Null) {
            types.retain(|&it| it != Type::Null);
        }
        types
    }

    /// The first of `types`.
    pub fn main_type(&self) -> Option<Type> {
        self.types().first().copied()
    }

    /// Whether the schema says that null is allowed, in any version's way.
    pub fn is_nullable(&self) -> bool {
        self.has_null_variant
            || self.flag("x-nullable")
            || (self.spec.version() < Version::OpenApi31 && self.flag("nullable"))
            || self.declared_types().unwrap_or_else(|| self.implied_types()).contains(&Type::Null)
    }

    /// Swagger 2.0's `type: file` is the format `binary`.
    pub fn format(&self) -> Option<&'static str> {
        if self.text("type") == Some("file") { Some("binary") } else { self.text("format") }
    }

    /// Whether no `type` rules out a value of this one. An integer counts as a number.
    pub(super) fn may_be(&self, kind: Type) -> bool {
        self.declared_types().is_none_or(|types| types.iter().any(|declared| declared.shared_with(kind).is_some()))
    }

    /// The types that every part allows. Where the parts contradict each other, the outermost is believed.
    pub(super) fn declared_types(&self) -> Option<Vec<Type>> {
        let named = |it: Node| std::iter::once(it).chain(it.items()).filter_map(Type::named).collect::<Vec<_>>();
        self.all("type").map(named).map(distinct).filter(|types| !types.is_empty()).reduce(|outer, inner| {
            let shared = outer.iter().filter_map(|one| inner.iter().find_map(|&other| one.shared_with(other)));
            Some(distinct(shared.collect())).filter(|shared| !shared.is_empty()).unwrap_or(outer)
        })
    }

    fn implied_types(&self) -> Vec<Type> {
        let mut types =
            distinct(self.listed_values(MAX_IMPLYING_VALUES).iter().map(|allowed| Type::of(allowed.value)).collect());
        if types.contains(&Type::Number) {
            types.retain(|&it| it != Type::Integer);
        }
        if types.is_empty() {
            let is_implied = |keywords: &[&str]| keywords.iter().any(|keyword| self.get(keyword).is_some());
            types.extend(IMPLYING_KEYWORDS.iter().find(|(_, keywords)| is_implied(keywords)).map(|&(it, _)| it));
        }
        if types.is_empty() && self.all("required").any(|names| !names.is_empty()) {
            types.push(Type::Object);
        }
        types
    }
}

fn distinct(types: Vec<Type>) -> Vec<Type> {
    types.into_iter().fold(Vec::new(), |mut kept, next| {
        if !kept.contains(&next) {
            kept.push(next);
        }
        kept
    })
}
