//! The specification's `style` table.

use crate::{Node, Value, spec::Style, text::encode};

/// RFC 3986's reserved characters, without those that would end a query, and a path segment.
pub const RESERVED_IN_QUERY: &str = ":/?[]@!$&'()*+,;=";
pub const RESERVED_IN_PATH: &str = ":[]@!$&'()*+,;=";
pub const RESERVED_IN_COOKIE: &str = ":/?#[]@!$&'()*+,=";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    /// Everything but RFC 3986's unreserved characters.
    All,
    /// `allowReserved`: these characters pass too, as does an existing `%XX`.
    Except(&'static str),
    Nothing,
}

#[derive(Clone, Copy, Debug)]
pub struct Styling {
    pub style: Style,
    pub explode: bool,
    pub escape: Escape,
    /// Swagger 2.0's Items Object, which says how a list inside the list is joined.
    pub items: Option<Node<'static>>,
}

impl Escape {
    pub fn apply(self, text: &str) -> String {
        let reserved = match self {
            Escape::All => return encode(text),
            Escape::Nothing => return text.to_owned(),
            Escape::Except(reserved) => reserved,
        };
        let is_triple =
            |at: usize| text.as_bytes().get(at + 1..at + 3).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit));
        let escape = |(at, character): (usize, char)| match character {
            '%' if is_triple(at) => character.to_string(),
            _ if reserved.contains(character) => character.to_string(),
            _ => encode(character.encode_utf8(&mut [0; 4])),
        };
        text.char_indices().map(escape).collect()
    }
}

impl Styling {
    pub fn new(style: Style, explode: bool, escape: Escape) -> Styling {
        Styling { style, explode, escape, items: None }
    }

    /// The names and values of a query, a form or cookies. An empty array or object has none.
    pub fn pairs(self, name: &str, value: &Value) -> Vec<(String, String)> {
        let mut pairs = Vec::new();
        match value {
            _ if self.style == Style::DeepObject => self.deep_pairs(name, value, &mut pairs),
            Value::Array(items) if self.explode || items.is_empty() => {
                pairs.extend(items.iter().map(|item| (self.name(name), self.item(item))));
            }
            Value::Object(entries) if self.explode || entries.is_empty() => {
                for (key, value) in entries {
                    match value {
                        // Servers bind such an object as if each property were a parameter of its own.
                        Value::Array(_) => pairs.extend(self.pairs(key, value)),
                        _ => pairs.push((self.name(key), self.text(value))),
                    }
                }
            }
            _ => pairs.push((self.name(name), self.joined(value))),
        }
        pairs
    }

    /// The one text of a path expression or a header.
    pub fn expand(self, name: &str, value: &Value) -> String {
        let exploded = |separator| match value {
            Value::Array(items) if self.explode => join(items.iter().map(|item| self.text(item)), separator),
            Value::Object(entries) if self.explode => {
                join(entries.iter().map(|(key, value)| format!("{}={}", self.name(key), self.text(value))), separator)
            }
            _ => self.joined(value),
        };
        match self.style {
            Style::Matrix => {
                let pair =
                    |(name, text): (_, String)| format!(";{name}{}{text}", if text.is_empty() { "" } else { "=" });
                self.pairs(name, value).into_iter().map(pair).collect()
            }
            Style::Label => format!(".{}", exploded(".")),
            _ => exploded(","),
        }
    }

    /// The specification defines one level. Deeper ones follow the convention of PHP, Rails, `qs` and Stripe.
    fn deep_pairs(self, name: &str, value: &Value, pairs: &mut Vec<(String, String)>) {
        match value {
            Value::Object(entries) => {
                for (key, value) in entries {
                    self.deep_pairs(&format!("{name}[{key}]"), value, pairs);
                }
            }
            Value::Array(items) => {
                let needs_index = items.iter().any(is_container);
                for (index, item) in items.iter().enumerate() {
                    let index = if needs_index { index.to_string() } else { String::new() };
                    self.deep_pairs(&format!("{name}[{index}]"), item, pairs);
                }
            }
            _ => pairs.push((self.name(name), self.text(value))),
        }
    }

    fn joined(self, value: &Value) -> String {
        let delimiter = match self.style {
            Style::SpaceDelimited => self.name(" "),
            Style::PipeDelimited => self.name("|"),
            Style::TabDelimited => self.name("\t"),
            _ => ",".to_owned(),
        };
        match value {
            // Commas inside commas would lose the nesting, so that is done only where the spec asks for it.
            Value::Array(items) if delimiter == "," && self.items.is_none() => {
                join(items.iter().map(|item| self.text(item)), &delimiter)
            }
            Value::Array(items) => join(items.iter().map(|item| self.item(item)), &delimiter),
            Value::Object(entries) => {
                join(entries.iter().flat_map(|(key, value)| [self.name(key), self.text(value)]), &delimiter)
            }
            _ => self.text(value),
        }
    }

    /// One item of a list. A list of scalars or lists is joined in its turn.
    fn item(self, item: &Value) -> String {
        match item {
            Value::Array(inner) if !inner.iter().any(|it| matches!(it, Value::Object(_))) => {
                let style = self.items.map_or(Style::Form, |items| Style::of_collection(items, Style::Form).0);
                Styling { style, items: self.items.and_then(|it| it.get("items")), ..self }.joined(item)
            }
            _ => self.text(item),
        }
    }

    /// `allowReserved` is about values only.
    fn name(self, name: &str) -> String {
        if self.escape == Escape::Nothing { name.to_owned() } else { encode(name) }
    }

    fn text(self, value: &Value) -> String {
        self.escape.apply(&plain_text(value))
    }
}

/// A value with no structure of its own: null is empty, and a nested array or object is JSON.
pub fn plain_text(value: &Value) -> String {
    if *value == Value::Null { String::new() } else { value.to_text() }
}

pub fn is_container(value: &Value) -> bool {
    matches!(value, Value::Array(_) | Value::Object(_))
}

pub fn join_pairs(pairs: Vec<(String, String)>, separator: &str) -> String {
    join(pairs.into_iter().map(|(name, text)| format!("{name}={text}")), separator)
}

fn join(texts: impl Iterator<Item = String>, separator: &str) -> String {
    texts.collect::<Vec<_>>().join(separator)
}
