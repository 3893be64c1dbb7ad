//! Finding operations, tags and schemas by their words, or by a pasted URL.

mod address;
mod gather;
mod rank;
#[cfg(test)]
mod tests;
mod words;

use std::collections::{HashMap, HashSet};

pub use self::words::{excerpt, marked};
use self::{address::Routes, gather::Gatherer};
use crate::{Node, NodeKey, Operation, Outline, Spec, Target};

/// How many results a search gives.
pub const MAX_HITS: usize = 30;
/// A longer summary is a description in the wrong field.
const MAX_TITLE_BYTES: usize = 200;
/// How many characters of a query are read.
const MAX_QUERY_CHARACTERS: usize = 2000;

/// Built in steps, names first. It can be searched at any time.
pub struct Index {
    spec: &'static Spec,
    entries: Vec<Entry>,
    texts: Vec<Text>,
    /// Each word, with the places in `texts` that have it.
    words: HashMap<Box<str>, Vec<u32>>,
    routes: Routes,
    /// These have entries of their own, so what refers to them does not repeat their fields.
    named_schemas: HashSet<NodeKey>,
    steps_taken: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Results {
    /// The best first.
    pub hits: Vec<Hit>,
    /// How many there are, with those beyond `MAX_HITS`.
    pub total: usize,
    /// The words to mark, in lower case: the query's, and those that were taken for them.
    pub words: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hit {
    pub target: Target,
    pub title: &'static str,
    pub operation: Option<Operation>,
    /// The text that matched, where the title and the path do not show it.
    pub reason: Option<(Field, &'static str)>,
}

/// What a text is to its operation, tag or schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Title,
    Path,
    Method,
    Id,
    Tag,
    Description,
    Parameter,
    Property,
    Value,
    /// The description of a parameter, a response or a property.
    Detail,
}

struct Entry {
    target: Target,
    title: &'static str,
    operation: Option<Operation>,
    node: Option<Node<'static>>,
}

struct Text {
    content: &'static str,
    entry: u32,
    field: Field,
    word_count: u8,
}

impl Index {
    /// `schemas` are the named ones that the reference shows.
    pub fn new(spec: &'static Spec, outline: &Outline, schemas: Vec<(&'static str, Node<'static>)>) -> Index {
        let mut entries = Vec::new();
        let mut is_listed = HashSet::new();
        for (tag, listed) in outline.tags.iter().enumerate() {
            entries.push(Entry { target: Target::Tag(tag), title: listed.title, operation: None, node: listed.node });
            for &place in listed.operations.iter().filter(|&&place| is_listed.insert(place)) {
                entries.extend(outline.operations.get(place).map(|&operation| {
                    Entry {
                        target: Target::Operation { tag, operation: place },
                        title: operation
                            .summary()
                            .filter(|it| it.len() <= MAX_TITLE_BYTES)
                            .or(operation.id())
                            .unwrap_or(operation.path),
                        operation: Some(operation),
                        node: Some(operation.node),
                    }
                }));
            }
        }
        let mut named_schemas = HashSet::new();
        for (title, node) in schemas {
            named_schemas.extend([node.identity(), spec.resolve(node).unwrap_or(node).identity()]);
            entries.push(Entry { target: Target::Schema(title), title, operation: None, node: Some(node) });
        }
        let routes = Routes::new(spec);
        Index { spec, entries, texts: Vec::new(), words: HashMap::new(), routes, named_schemas, steps_taken: 0 }
    }

    /// Reads the names, or else the details, of one more entry. False when nothing is left.
    pub fn step(&mut self) -> bool {
        let is_naming = self.steps_taken < self.entries.len();
        let place = self.steps_taken - if is_naming { 0 } else { self.entries.len() };
        let Some(entry) = self.entries.get(place) else { return false };
        self.steps_taken += 1;
        let mut gatherer = Gatherer::new(self.spec, &self.named_schemas);
        if is_naming {
            gatherer.add_names(entry);
            entry.operation.into_iter().for_each(|operation| self.routes.add(place, operation));
        } else {
            gatherer.add_details(entry);
        }
        for (field, content) in gatherer.texts {
            self.add_text(place, field, content);
        }
        true
    }

    pub fn search(&self, query: &str) -> Results {
        let query: String = query.trim().chars().take(MAX_QUERY_CHARACTERS).collect();
        let by_address: Vec<_> = self.routes.find(&query).into_iter().map(|place| (place, None)).collect();
        let is_known_url = query.contains("://") && !by_address.is_empty();
        let (by_words, words) = self.find_words(if is_known_url { "" } else { &query });
        // `repos/merge` is more likely an operation id than the start of a path.
        let is_address = query.starts_with('/') || query.contains(" /") || query.contains("://");
        let mut found = if is_address { [by_address, by_words] } else { [by_words, by_address] }.concat();
        let mut is_listed = HashSet::new();
        found.retain(|&(place, _)| is_listed.insert(place));
        let hit = |&(place, reason): &(usize, Option<&Text>)| {
            let &Entry { target, title, operation, .. } = self.entries.get(place)?;
            Some(Hit { target, title, operation, reason: reason.map(|text| (text.field, text.content)) })
        };
        Results { hits: found.iter().take(MAX_HITS).filter_map(hit).collect(), total: found.len(), words }
    }

    fn add_text(&mut self, entry: usize, field: Field, content: &'static str) {
        let place = self.texts.len() as u32;
        let word_count = words::for_each_indexed(content, |word| match self.words.get_mut(word) {
            Some(places) if places.last() == Some(&place) => {}
            Some(places) => places.push(place),
            None => drop(self.words.insert(word.into(), vec![place])),
        });
        self.texts.push(Text { content, entry: entry as u32, field, word_count: word_count.clamp(1, 255) as u8 });
    }
}

impl Field {
    /// What to call a text of this kind beside a result. `None` if it speaks for itself.
    pub fn label(self) -> Option<&'static str> {
        match self {
            Field::Id => Some("Id"),
            Field::Tag => Some("Tag"),
            Field::Parameter => Some("Parameter"),
            Field::Property => Some("Field"),
            Field::Value => Some("Value"),
            _ => None,
        }
    }
}
