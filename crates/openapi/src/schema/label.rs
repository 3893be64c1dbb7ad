//! What to call a schema.

use super::{Schema, Type};
use crate::{Node, Version};

/// How many arrays, maps and variants deep a label looks, and how many variants it spells out.
const MAX_LABEL_DEPTH: usize = 3;
const MAX_LABELLED_VARIANTS: usize = 3;

impl Schema {
    /// Such as `string`, `Pet`, `array of Pet`, `map of integer` or `string or Pet`. Format and null are left out.
    pub fn type_label(&self) -> String {
        self.label_at(0)
    }

    /// The name without a long namespace.
    pub fn short_name(&self) -> Option<&'static str> {
        self.name().map(without_namespace)
    }

    /// The same as `type_label`, without the schema's own name.
    pub fn unnamed_label(&self) -> String {
        Schema { identity: None, ..self.clone() }.type_label()
    }

    fn label_at(&self, depth: usize) -> String {
        if self.is_impossible {
            return "never".to_owned();
        }
        let types = self.types();
        let list = self.open_lists().map(|(_, _, list)| list).next();
        let is_compound = types == [Type::Object] || (types.is_empty() && list.is_some());
        if let Some(name) = self.short_name().filter(|_| is_compound || depth >= MAX_LABEL_DEPTH) {
            return name.to_owned();
        }
        let labels: Vec<_> = match list {
            _ if !types.is_empty() => types.into_iter().map(|it| self.label_of_type(it, depth)).collect(),
            Some(list) if depth < MAX_LABEL_DEPTH && list.len() <= MAX_LABELLED_VARIANTS + 1 => {
                let variants = list.items().filter(|&variant| !self.is_null_variant(variant));
                variants.map(|variant| self.below([variant]).label_at(depth + 1)).collect()
            }
            Some(list) => return format!("one of {}", list.items().filter(|&it| !self.is_null_variant(it)).count()),
            None => Vec::new(),
        };
        let distinct = labels.iter().enumerate().filter(|&(at, label)| !labels.iter().take(at).any(|it| it == label));
        match distinct.map(|(_, label)| label.as_str()).collect::<Vec<_>>().join(" or ") {
            label if !label.is_empty() => label,
            _ if self.failure.is_some() => "unknown".to_owned(),
            _ => "any".to_owned(),
        }
    }

    fn label_of_type(&self, kind: Type, depth: usize) -> String {
        let (container, inner) = match kind {
            Type::Array if !self.prefix_items().is_empty() => return "tuple".to_owned(),
            Type::Array => ("array", self.items()),
            Type::Object if !self.has_properties() => ("map", self.additional_properties()),
            _ => return kind.name().to_owned(),
        };
        match inner
            .filter(|_| depth < MAX_LABEL_DEPTH)
            .map(|inner| inner.label_at(depth + 1) + if inner.is_nullable() { " or null" } else { "" })
        {
            Some(inner) if inner.contains(" or ") => format!("{container} of ({inner})"),
            Some(inner) if inner != "any" => format!("{container} of {inner}"),
            _ => kind.name().to_owned(),
        }
    }
}

/// `io.k8s.api.core.v1.Pod` reads better as `Pod`. A name such as `issuing.card` stays whole.
fn without_namespace(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((namespace, last))
            if namespace.contains('.')
                && last.starts_with(char::is_uppercase)
                && last.chars().all(char::is_alphanumeric) =>
        {
            last
        }
        _ => name,
    }
}

/// The name that `node` is defined under, if it has one.
pub(super) fn name_of(node: Node<'static>) -> Option<&'static str> {
    let Some(parent) = node.parent() else {
        let file = node.document().url()?.path_segments()?.next_back()?;
        return Some(file.rsplit_once('.').map_or(file, |(stem, _)| stem)).filter(|stem| !stem.is_empty());
    };
    let is_named = match parent.parent() {
        // A file of its own may be a map of schemas.
        None => {
            let is_keyword = matches!(node.key()?, "items" | "additionalProperties" | "not" | "schema");
            Version::of(parent).is_none() && !is_keyword
        }
        Some(holder) => {
            ["schemas", "definitions", "$defs"].iter().any(|key| holder.get(key) == Some(parent))
                && holder.parent().is_none_or(|above| above.get("properties") != Some(holder))
        }
    };
    if is_named { node.key() } else { None }
}
