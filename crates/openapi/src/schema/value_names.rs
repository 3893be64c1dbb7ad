//! What generators call the values of an `enum`, and what they say of each.

use std::collections::HashMap;

use crate::Node;

/// Lists in the order of the values, or maps by value.
const NAME_LISTS: [&str; 6] =
    ["x-enum-varnames", "x-enumNames", "x-enum-names", "x-enumnames", "enumNames", "x-speakeasy-enums"];
const DESCRIPTION_LISTS: [&str; 3] = ["x-enum-descriptions", "x-enumDescriptions", "x-speakeasy-enum-descriptions"];

pub(super) struct ValueNames {
    names: Option<Node<'static>>,
    descriptions: Option<Node<'static>>,
    /// Swag's descriptions, by name.
    comments: Option<Node<'static>>,
    /// Objects with a value, a name and a description, as in `x-ms-enum`, by the value's text.
    entries: HashMap<&'static str, Node<'static>>,
}

impl ValueNames {
    pub(super) fn of(schema: Node<'static>, limit: usize) -> ValueNames {
        let of_azure = schema.get("x-ms-enum").into_iter().flat_map(|it| it.items_of("values"));
        let entries = of_azure.chain(schema.items_of("x-enum-values")).chain(schema.items_of("x-enum-elements"));
        ValueNames {
            names: NAME_LISTS.iter().find_map(|key| schema.get(key)),
            descriptions: DESCRIPTION_LISTS.iter().find_map(|key| schema.get(key)),
            comments: schema.get("x-enum-comments"),
            entries: entries
                .take(limit)
                .filter_map(|it| Some((it.text("value").or(it.text("numericValue"))?, it)))
                .collect(),
        }
    }

    pub(super) fn name(&self, index: usize, value: Node) -> Option<&'static str> {
        look_up(self.names, index, value)
            .or_else(|| self.entry(value, "name"))
            .or_else(|| self.entry(value, "identifier"))
    }

    pub(super) fn description(&self, index: usize, value: Node) -> Option<&'static str> {
        look_up(self.descriptions, index, value)
            .or_else(|| self.entry(value, "description"))
            .or_else(|| self.comments?.text(self.name(index, value)?))
    }

    fn entry(&self, value: Node, key: &str) -> Option<&'static str> {
        self.entries.get(value.as_text()?)?.text(key).filter(|text| !text.is_empty())
    }
}

fn look_up(texts: Option<Node<'static>>, index: usize, value: Node) -> Option<&'static str> {
    texts?.item(index).or_else(|| texts?.get(value.as_text()?))?.as_text().filter(|text| !text.is_empty())
}
