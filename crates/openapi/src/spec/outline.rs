//! Tags and their operations: the one thing that is built up front.

use std::collections::{HashMap, HashSet};

use super::{Link, Operation, Role, Spec};
use crate::{Node, RefError};

/// How many rows are listed, an operation counting once for each tag. Paths that refer to one item can multiply them.
pub const MAX_LISTED_OPERATIONS: usize = 200_000;

/// The top-level keys that hold Path Item Objects. Azure's specs put the paths that have a query in `x-ms-paths`.
pub const PATH_SECTIONS: [(&str, Role); 4] =
    [("paths", Role::Path), ("x-ms-paths", Role::Path), ("webhooks", Role::Webhook), ("x-webhooks", Role::Webhook)];

/// Swagger UI's name, which deep links use, for the tag of operations that have none.
const UNTAGGED: &str = "default";
const WEBHOOKS: &str = "webhooks";

#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// Paths' operations and then webhooks, each once, in the order of the text.
    pub operations: Vec<Operation>,
    /// In the order they are shown: by group, and each nested tag after its parent.
    pub tags: Vec<Tag>,
    /// Paths whose reference cannot be followed.
    pub broken_paths: Vec<(&'static str, RefError)>,
    /// Whether operations past `MAX_LISTED_OPERATIONS` were left out.
    pub is_cut_short: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tag {
    pub name: &'static str,
    /// `x-displayName` or `summary`, else the name.
    pub title: &'static str,
    pub description: Option<&'static str>,
    pub external_docs: Option<Link>,
    /// Its heading in `x-tagGroups`.
    pub group: Option<&'static str>,
    /// How many parents it has.
    pub depth: usize,
    /// Indexes into `Outline::operations`.
    pub operations: Vec<usize>,
    pub node: Option<Node<'static>>,
}

impl Outline {
    pub fn new(spec: &'static Spec) -> Outline {
        let mut outline = Outline::default();
        let mut rows = 0;
        'sections: for (key, role) in PATH_SECTIONS {
            let items = match spec.root().get(key).map(|section| spec.resolve(section)) {
                None => continue,
                Some(Ok(section)) => section.entries(),
                Some(Err(error)) => {
                    outline.broken_paths.push((key, error));
                    continue;
                }
            };
            for (path, item) in items.filter(|(path, _)| role == Role::Webhook || !path.starts_with("x-")) {
                let operations = Operation::all_in(spec, path, item, role);
                for operation in
                    operations.map_err(|error| outline.broken_paths.push((path, error))).unwrap_or_default()
                {
                    rows += operation.node.get("tags").map_or(0, Node::len).max(1);
                    if rows > MAX_LISTED_OPERATIONS {
                        outline.is_cut_short = true;
                        break 'sections;
                    }
                    outline.operations.push(operation);
                }
            }
        }
        outline.tags = nest(group(spec, collect_tags(spec, &outline.operations)));
        outline
    }
}

/// Declared tags in their order, then the others as operations name them.
fn collect_tags(spec: &'static Spec, operations: &[Operation]) -> Vec<Tag> {
    let mut tags = Vec::new();
    let mut places = HashMap::new();
    let declared = spec.part(spec.root(), "tags").into_iter().flat_map(Node::items);
    for node in declared.filter_map(|node| spec.resolve(node).ok()) {
        let Some(name) = node.text("name").filter(|name| !places.contains_key(name)) else { continue };
        places.insert(name, tags.len());
        tags.push(Tag {
            name,
            title: node.text("x-displayName").or(node.text("summary")).unwrap_or(name),
            description: spec.annotation(node, node, "description"),
            external_docs: Link::external_docs(node),
            node: Some(node),
            ..Tag::default()
        });
    }
    for (index, operation) in operations.iter().enumerate() {
        // Webhooks are kept apart from what a client can call, whatever their tags.
        let is_webhook = operation.role == Role::Webhook;
        let mut names: Vec<_> = operation.tags().filter(|name| !is_webhook && !name.is_empty()).collect();
        if names.is_empty() {
            names.push(if is_webhook { WEBHOOKS } else { UNTAGGED });
        }
        for name in names {
            let place = *places.entry(name).or_insert(tags.len());
            if place == tags.len() {
                tags.push(Tag { name, title: if is_webhook { "Webhooks" } else { name }, ..Tag::default() });
            }
            if let Some(tag) = tags.get_mut(place).filter(|tag| tag.operations.last() != Some(&index)) {
                tag.operations.push(index);
            }
        }
    }
    tags
}

/// Orders tags by `x-tagGroups`. Those in no group follow under "Other", so that every operation stays reachable.
fn group(spec: &'static Spec, mut tags: Vec<Tag>) -> Vec<Tag> {
    let mut ranks = HashMap::new();
    for group in spec.root().items_of("x-tagGroups") {
        for name in group.texts_of("tags") {
            let rank = ranks.len();
            ranks.entry(name).or_insert((rank, group.text("name")));
        }
    }
    if !ranks.is_empty() {
        tags.iter_mut().for_each(|tag| tag.group = ranks.get(tag.name).map_or(Some("Other"), |&(_, group)| group));
        tags.sort_by_key(|tag| ranks.get(tag.name).map_or(usize::MAX, |&(rank, _)| rank));
    }
    tags
}

/// Puts each tag after its `parent`. A tag whose parents form a cycle stands at the top.
fn nest(tags: Vec<Tag>) -> Vec<Tag> {
    let names: HashSet<_> = tags.iter().map(|tag| tag.name).collect();
    let parent_of = |tag: &Tag| tag.node.and_then(|node| node.text("parent")).filter(|name| names.contains(name));
    let mut children: HashMap<Option<&str>, Vec<usize>> = HashMap::new();
    for (index, tag) in tags.iter().enumerate() {
        children.entry(parent_of(tag)).or_default().push(index);
    }
    let tops = children.remove(&None).unwrap_or_default().into_iter().chain(0..tags.len());
    let mut pending: Vec<_> = tops.rev().map(|index| (index, 0)).collect();
    let mut unplaced: Vec<_> = tags.into_iter().map(Some).collect();
    let mut nested = Vec::new();
    while let Some((index, depth)) = pending.pop() {
        let Some(tag) = unplaced.get_mut(index).and_then(Option::take) else { continue };
        pending.extend(children.get(&Some(tag.name)).into_iter().flatten().rev().map(|&child| (child, depth + 1)));
        let inherited = nested.last().filter(|_| depth > 0).map(|before: &Tag| before.group);
        nested.push(Tag { depth, group: inherited.unwrap_or(tag.group), ..tag });
    }
    nested
}
