//! `$ref`s, resolved on demand against the document that holds them, and never inlined.
//!
//! Nothing here loads anything. A caller asks `missing` which files a part needs, fetches them, and hands them to `add`.

#[cfg(test)]
mod tests;

use std::{
    collections::{HashMap, HashSet},
    sync::{Mutex, MutexGuard, PoisonError},
};

use percent_encoding::percent_decode_str;
use url::Url;

use crate::{Document, Node, NodeKey};

/// How many files one spec may be split over.
pub const MAX_FILES: usize = 10_000;
/// How many references may lead one to the next before the chain is taken for a cycle.
const MAX_CHAIN: usize = 64;
/// How many slashes a reference may have for its unescaped names to be looked for.
const MAX_UNESCAPED_STEPS: usize = 24;

pub struct References {
    root: &'static Document,
    /// Whether JSON Schema's `$id` moves the base of the references below it, as it does from OpenAPI 3.1.
    honours_ids: bool,
    files: Mutex<Files>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RefError {
    #[error("{0} has not been loaded")]
    NotLoaded(Box<Url>),
    #[error("Could not load {url}: {cause}")]
    LoadFailed { url: Box<Url>, cause: String },
    #[error("The reference \"{0}\" points to nothing")]
    NoTarget(String),
    #[error("The reference \"{0}\" is not a valid address")]
    BadAddress(String),
    #[error("The reference \"{0}\" leads back to itself")]
    Cycle(String),
}

#[derive(Default)]
struct Files {
    by_url: HashMap<Url, Result<&'static Document, String>>,
    in_order: Vec<&'static Document>,
    /// How many of `in_order` have had their `$id`s and anchors indexed, which is put off until one is looked for.
    indexed: usize,
    by_id: HashMap<Url, Node<'static>>,
    anchors: HashMap<(NodeKey, &'static str), Node<'static>>,
}

impl References {
    pub fn new(root: &'static Document, honours_ids: bool) -> References {
        let references = References { root, honours_ids, files: Mutex::default() };
        references.files().in_order.push(root);
        if let Some(url) = root.url() {
            references.files().by_url.insert(file_of(url.clone()), Ok(root));
        }
        references
    }

    /// Records the outcome of loading `url`. A syntax error in the file counts as a failure.
    pub fn add(&self, url: Url, loaded: Result<Document, String>) {
        let mut files = self.files();
        if files.by_url.get(&url).is_some_and(Result::is_ok) {
            return;
        }
        let outcome = loaded.map(Document::keep);
        files.in_order.extend(outcome.iter());
        files.by_url.insert(url, outcome);
    }

    /// Forgets the loads that failed, so that `missing` names those files again.
    pub fn forget_failures(&self) {
        self.files().by_url.retain(|_, outcome| outcome.is_ok());
    }

    /// The root document and every file loaded so far.
    pub fn documents(&self) -> Vec<&'static Document> {
        self.files().in_order.clone()
    }

    pub(crate) fn loaded_files(&self) -> usize {
        self.files().in_order.len()
    }

    /// The file at `url`, even if it is not JSON or YAML, as a description or a code sample may not be.
    pub fn file(&self, url: &Url) -> Result<&'static Document, RefError> {
        let url = Box::new(file_of(url.clone()));
        let files = self.files();
        match files.by_url.get(&url) {
            Some(Ok(document)) => Ok(document),
            Some(Err(cause)) => Err(RefError::LoadFailed { url, cause: cause.clone() }),
            None if files.by_url.len() >= MAX_FILES => {
                Err(RefError::LoadFailed { url, cause: format!("a spec may have at most {MAX_FILES} files") })
            }
            None => Err(RefError::NotLoaded(url)),
        }
    }

    /// Follows `$ref`s from `node` until a value that has none.
    pub fn resolve(&self, node: Node<'static>) -> Result<Node<'static>, RefError> {
        let mut current = node;
        for _ in 0..MAX_CHAIN {
            match current.str("$ref") {
                Some(reference) => current = self.target(current, reference)?,
                None => return Ok(current),
            }
        }
        Err(RefError::Cycle(node.str("$ref").unwrap_or_default().to_owned()))
    }

    /// What `reference`, written in `holder`, points to: one step, so the target may hold another `$ref`.
    pub fn target(&self, holder: Node<'static>, reference: &str) -> Result<Node<'static>, RefError> {
        self.exact_target(holder, reference).or_else(|error| self.spelled_target(holder, reference).ok_or(error))
    }

    /// The same, by the rules of JSON Pointer alone.
    pub(crate) fn exact_target(&self, holder: Node<'static>, reference: &str) -> Result<Node<'static>, RefError> {
        let (address, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        let found = if address.is_empty() {
            // Specs often give a schema an `$id` and still point from inside it into the whole document.
            self.find(self.resource_of(holder), &fragment).or_else(|| holder.document().root().follow(&fragment))
        } else {
            self.find(self.resource_at(holder, address)?, &fragment)
        };
        found.ok_or_else(|| RefError::NoTarget(reference.to_owned()))
    }

    /// The text at `key`. Tools allow a `$ref` in place of a description or a code sample, also to a plain text file.
    pub fn text(&self, holder: Node<'static>, key: &str) -> Option<&'static str> {
        let node = holder.get(key)?;
        match node.str("$ref") {
            None => node.as_text(),
            Some(reference) if reference.contains('#') => self.resolve(node).ok()?.as_text(),
            Some(reference) => Some(self.file(&self.address(node, reference).ok()?).ok()?.source()),
        }
    }

    /// `reference` as an absolute address.
    pub fn address(&self, holder: Node<'static>, reference: &str) -> Result<Url, RefError> {
        let address = Url::options().base_url(self.base_of(holder).as_ref()).parse(reference);
        address.map_err(|_| RefError::BadAddress(reference.to_owned()))
    }

    /// The nearest schema around `node` that has an `$id`, or else the document's root.
    pub fn resource_of(&self, node: Node<'static>) -> Node<'static> {
        let with_id = || std::iter::successors(Some(node), |it| it.parent()).find(|&it| id_of(it).is_some());
        self.honours_ids.then(with_id).flatten().unwrap_or(node.document().root())
    }

    /// The schema in `resource` whose `$anchor` or `$dynamicAnchor` is `name`.
    pub fn anchor(&self, resource: Node<'static>, name: &str) -> Option<Node<'static>> {
        let files = self.indexed_files();
        let anchors: &HashMap<(NodeKey, &str), Node<'static>> = &files.anchors;
        anchors.get(&(resource.identity(), name)).copied()
    }

    /// The files still to load before every reference reachable from `starts` can be followed. Loading them may
    /// bring more to light, so callers repeat until none is left.
    pub fn missing(&self, starts: impl IntoIterator<Item = Node<'static>>) -> Vec<Url> {
        let mut missing = Vec::new();
        if !self.root.refers_to_other_files() {
            return missing;
        }
        let mut pending: Vec<_> = starts.into_iter().collect();
        let mut followed: HashSet<Node> = pending.iter().copied().collect();
        while let Some(node) = pending.pop() {
            let mapping = node.get("discriminator").into_iter().flat_map(|it| it.entries_of("mapping"));
            let mapped = mapping.filter_map(|(_, target)| target.as_str()).filter(|it| names_a_place(it));
            for reference in node.str("$ref").into_iter().chain(mapped) {
                match self.target(node, reference) {
                    Ok(target) if followed.insert(target) => pending.push(target),
                    Err(RefError::NotLoaded(url)) => missing.push(*url),
                    _ => {}
                }
            }
            pending.extend(node.items());
            pending.extend(node.entries().filter(|&(key, _)| !holds_literal_data(node, key)).map(|(_, value)| value));
        }
        missing.sort();
        missing.dedup();
        missing
    }

    fn files(&self) -> MutexGuard<'_, Files> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What a reference spells out when its generator pasted a name into it without escaping `/`, `~` or `%`.
    fn spelled_target(&self, holder: Node<'static>, reference: &str) -> Option<Node<'static>> {
        let (address, written) = reference.split_once('#')?;
        let root =
            if address.is_empty() { holder.document().root() } else { self.resource_at(holder, address).ok()? };
        let decoded = percent_decode_str(written).decode_utf8_lossy();
        [&decoded, written].into_iter().find_map(|path| follow_unescaped(root, path.trim_start_matches('/')))
    }

    fn find(&self, resource: Node<'static>, fragment: &str) -> Option<Node<'static>> {
        if fragment.is_empty() || fragment.starts_with('/') {
            resource.follow(fragment)
        } else {
            self.anchor(resource, fragment)
        }
    }

    fn resource_at(&self, holder: Node<'static>, address: &str) -> Result<Node<'static>, RefError> {
        let url = self.address(holder, address)?;
        if let Some(&resource) =
            self.honours_ids.then(|| self.indexed_files()).as_ref().and_then(|it| it.by_id.get(&url))
        {
            return Ok(resource);
        }
        let document = self.file(&url)?;
        match document.error() {
            None => Ok(document.root()),
            Some(error) => {
                let line = crate::Lines::new(document.source()).position(error.offset).line;
                Err(RefError::LoadFailed { url: Box::new(url), cause: format!("line {line}: {}", error.message) })
            }
        }
    }

    fn base_of(&self, node: Node<'static>) -> Option<Url> {
        let (outer, own) = match node.parent() {
            Some(parent) => (self.base_of(parent), id_of(node)),
            None => (node.document().url().cloned(), node.str("$self").or(id_of(node))),
        };
        let own =
            own.filter(|_| self.honours_ids).and_then(|id| Url::options().base_url(outer.as_ref()).parse(id).ok());
        own.or(outer)
    }

    fn indexed_files(&self) -> MutexGuard<'_, Files> {
        let mut files = self.files();
        while let Some(&document) = files.in_order.get(files.indexed) {
            files.indexed += 1;
            for object in document.objects().filter(|&object| has_a_name(object) && !is_literal_data(object)) {
                let is_named = id_of(object).is_some() || (object.parent().is_none() && object.str("$self").is_some());
                if let Some(url) = is_named.then(|| self.base_of(object)).flatten() {
                    files.by_id.entry(file_of(url)).or_insert(object);
                }
                for name in ["$anchor", "$dynamicAnchor"].into_iter().filter_map(|key| object.str(key)) {
                    files.anchors.entry((self.resource_of(object).identity(), name)).or_insert(object);
                }
            }
        }
        files
    }
}

/// Takes the longest key that fits at each step.
fn follow_unescaped<'a>(mut node: Node<'a>, mut path: &str) -> Option<Node<'a>> {
    if path.matches('/').count() > MAX_UNESCAPED_STEPS {
        return None;
    }
    loop {
        if let Some(found) = node.get(path) {
            return Some(found);
        }
        let step = |(at, _)| {
            let (key, rest) = path.split_at_checked(at)?;
            Some((node.get(key).or_else(|| node.item(key.parse().ok()?))?, rest.get(1..)?))
        };
        (node, path) = path.rmatch_indices('/').find_map(step)?;
    }
}

/// Whether the value at `key` is example data, in which `$ref` is a key like any other.
pub fn holds_literal_data(object: Node, key: &str) -> bool {
    const NAME_MAPS: [&str; 12] = [
        "properties",
        "patternProperties",
        "dependentSchemas",
        "$defs",
        "definitions",
        "schemas",
        "responses",
        "parameters",
        "headers",
        "examples",
        "requestBodies",
        "links",
    ];
    let is_data_key = matches!(key, "example" | "value" | "dataValue" | "default" | "enum" | "const")
        || (key == "examples" && object.get(key).is_some_and(|examples| !examples.is_object()));
    // A file of its own may be a map of names, such as responses with a `default`.
    is_data_key && object.parent().is_some() && !object.key().is_some_and(|name| NAME_MAPS.contains(&name))
}

/// Whether a discriminator's mapping value is a reference rather than a schema's name.
pub fn names_a_place(value: &str) -> bool {
    value.contains(['/', '#']) || [".json", ".yaml", ".yml"].iter().any(|ending| value.ends_with(ending))
}

fn has_a_name(object: Node) -> bool {
    ["$id", "$self", "$anchor", "$dynamicAnchor"].iter().any(|key| object.str(key).is_some())
}

fn is_literal_data(node: Node) -> bool {
    let mut ancestors = std::iter::successors(Some(node), |it| it.parent());
    ancestors.any(|it| it.parent().zip(it.key()).is_some_and(|(holder, key)| holds_literal_data(holder, key)))
}

fn id_of(node: Node<'_>) -> Option<&str> {
    node.str("$id").filter(|id| !id.starts_with('#'))
}

fn file_of(mut url: Url) -> Url {
    url.set_fragment(None);
    url
}
