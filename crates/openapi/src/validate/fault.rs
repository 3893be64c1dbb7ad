//! What can be wrong with a value, and the words for it. Most findings are thrown away with their choice, so the words
//! come last.

use super::Violation;
use crate::{Kind, Node};

/// How many allowed values or names a message lists.
const MAX_LISTED: usize = 8;
/// How many characters of a value or a name a message quotes.
const MAX_QUOTED: usize = 60;

#[derive(Clone)]
pub struct Finding<'a> {
    pub node: Node<'a>,
    pub fault: Fault,
}

#[derive(Clone)]
pub enum Fault {
    Type(Vec<&'static str>),
    Enum(Vec<Node<'static>>),
    Format(&'static str),
    Pattern(&'static str),
    Bound {
        relation: &'static str,
        limit: Node<'static>,
    },
    Count {
        is_minimum: bool,
        limit: usize,
        count: usize,
        unit: &'static str,
    },
    /// One of these properties is needed.
    Missing {
        names: Vec<&'static str>,
        because_of: Option<&'static str>,
    },
    /// These properties exclude each other.
    Together(Vec<&'static str>),
    /// The finding's node is the property's key.
    UnknownProperty {
        suggestion: Option<&'static str>,
    },
    /// The finding's node is the property's key.
    Name(Box<Fault>),
    /// The property is not allowed because `other` is there. The finding's node is its key or its value.
    Beside {
        is_key: bool,
        other: &'static str,
    },
    /// The place of the earlier item that is equal.
    Repeats(usize),
    /// How many choices of a `oneOf` fit.
    Ambiguous(usize),
    Excluded,
    NotAllowed,
}

impl<'a> Finding<'a> {
    #[inline(never)]
    pub fn to_violation(&self) -> Violation<'a> {
        let subject = match self.fault {
            Fault::UnknownProperty { .. } | Fault::Beside { is_key: true, .. } => {
                quote(self.node.as_text().unwrap_or_default())
            }
            Fault::Name(_) => format!("The name {}", quote(self.node.as_text().unwrap_or_default())),
            _ => name_of(self.node),
        };
        let message = format!("{subject} {}", self.fault.predicate(self.node));
        Violation { node: self.node, message, subject_length: subject.len() }
    }
}

impl Fault {
    /// Widens this fault by what `other` would allow, if they are of one kind.
    pub fn absorb(&mut self, other: &Fault) -> bool {
        match (self, other) {
            (Fault::Type(own), Fault::Type(more))
            | (Fault::Missing { names: own, .. }, Fault::Missing { names: more, .. }) => own.extend(more),
            (Fault::Enum(own), Fault::Enum(more)) => own.extend(more),
            _ => return false,
        }
        true
    }

    fn predicate(&self, value: Node) -> String {
        let quoted = |names: &[&str], word| list(names.iter().map(|name| quote(name)), word);
        match self {
            Fault::Type(names) => {
                let actual = match value.kind() {
                    Kind::String => format!("the string {}", show(value)),
                    Kind::Number => format!("the number {}", show(value)),
                    _ => show(value),
                };
                format!("must be {}, not {actual}", list(names.iter().map(|name| with_article(name)), "or"))
            }
            Fault::Enum(allowed) if allowed.is_empty() => "is not allowed, because its enum is empty".to_owned(),
            Fault::Enum(allowed) if allowed.iter().any(|it| matches!(it.kind(), Kind::Array | Kind::Object)) => {
                "is none of the values that its schema allows".to_owned()
            }
            Fault::Enum(allowed) => {
                format!("must be {}, not {}", list(allowed.iter().map(|&it| show(it)), "or"), show(value))
            }
            Fault::Format(expected) => format!("must be {expected}, not {}", show(value)),
            Fault::Pattern(pattern) => format!("must match the pattern {}", shorten(pattern)),
            Fault::Bound { relation, limit } => format!("must be {relation} {}, not {}", show(*limit), show(value)),
            Fault::Count { is_minimum: true, limit: 1, unit: "character" | "item" | "property", .. } => {
                "must not be empty".to_owned()
            }
            Fault::Count { is_minimum, limit, count, unit } => {
                let units = match (limit, *unit) {
                    (1, _) => (*unit).to_owned(),
                    (_, "property") => "properties".to_owned(),
                    _ => format!("{unit}s"),
                };
                format!("must have at {} {limit} {units}, not {count}", if *is_minimum { "least" } else { "most" })
            }
            Fault::Missing { names, because_of: None } => format!("is missing {}", quoted(names, "or")),
            Fault::Missing { names, because_of: Some(present) } => {
                format!("has {}, so it needs {}", quote(present), quoted(names, "or"))
            }
            Fault::Together(names) => format!("cannot have {} together", quoted(names, "and")),
            Fault::UnknownProperty { suggestion: Some(name) } => {
                format!("is not allowed here. Did you mean {}?", quote(name))
            }
            Fault::UnknownProperty { suggestion: None } | Fault::NotAllowed => "is not allowed here".to_owned(),
            Fault::Name(fault) if matches!(**fault, Fault::Excluded) => "is not allowed here".to_owned(),
            Fault::Name(fault) => fault.predicate(value),
            Fault::Beside { other, .. } => format!("is not allowed together with {}", quote(other)),
            Fault::Repeats(earlier) => format!("repeats item {}", earlier + 1),
            Fault::Ambiguous(count) => format!("fits {count} choices of a oneOf, and must fit only one"),
            Fault::Excluded if value.as_text().is_some() => format!("must not be {}", show(value)),
            Fault::Excluded => "has a combination of contents that is not allowed".to_owned(),
        }
    }
}

/// The known name that `name` is most likely a slip for.
#[inline(never)]
pub fn closest_name<'n>(name: &str, known: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    let allowed_slips = match name.len() {
        0..4 | MAX_QUOTED.. => 0,
        4..8 => 1,
        _ => 2,
    };
    let name = name.to_ascii_lowercase();
    let near = known.filter(|it| it.len().abs_diff(name.len()) <= allowed_slips);
    let slips = near.map(|it| (strsim::osa_distance(&name, &it.to_ascii_lowercase()), it));
    slips.filter(|&(slips, _)| slips <= allowed_slips).min_by_key(|&(slips, _)| slips).map(|(_, it)| it)
}

/// `text` in quotes, cut if it is long.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", shorten(text))
}

fn name_of(node: Node) -> String {
    let Some(parent) = node.parent() else { return "The value".to_owned() };
    match (parent.items().position(|item| item == node), parent.key()) {
        (Some(place), Some(key)) => format!("Item {} of {}", place + 1, quote(key)),
        (Some(place), None) => format!("Item {}", place + 1),
        (None, _) => quote(node.key().unwrap_or_default()),
    }
}

fn show(value: Node) -> String {
    match value.kind() {
        Kind::String => quote(value.as_str().unwrap_or_default()),
        Kind::Number | Kind::Bool => shorten(value.as_text().unwrap_or_default()),
        Kind::Null => "null".to_owned(),
        Kind::Array => "an array".to_owned(),
        Kind::Object => "an object".to_owned(),
    }
}

fn shorten(text: &str) -> String {
    let kept = text.chars().take(MAX_QUOTED).map(|it| if it.is_control() { ' ' } else { it });
    kept.chain(text.chars().nth(MAX_QUOTED).map(|_| '…')).collect()
}

fn with_article(type_name: &str) -> String {
    match type_name {
        "null" => type_name.to_owned(),
        "array" | "integer" | "object" => format!("an {type_name}"),
        _ => format!("a {type_name}"),
    }
}

/// Such as `a, b or c`, without repeats.
fn list(mut items: impl ExactSizeIterator<Item = String>, word: &str) -> String {
    let mut shown = Vec::new();
    while let Some(item) = (shown.len() < MAX_LISTED).then(|| items.next()).flatten() {
        if !shown.contains(&item) {
            shown.push(item);
        }
    }
    if items.len() > 0 {
        shown.push(format!("{} more", items.len()));
    }
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {word} {last}", others.join(", ")),
        _ => shown.concat(),
    }
}
