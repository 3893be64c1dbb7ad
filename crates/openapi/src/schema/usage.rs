//! Which operations use a schema.

use std::collections::{HashMap, HashSet};

use crate::{Node, Operation, Spec, references::holds_literal_data};

/// The references between the parts of a spec, backwards. Files that are not loaded yet are not in it.
pub struct Usage {
    spec: &'static Spec,
    /// For each target of a reference, the targets and operations that hold such a reference.
    holders: HashMap<Node<'static>, Vec<Node<'static>>>,
}

impl Usage {
    pub fn new(spec: &'static Spec, operations: &[Operation]) -> Usage {
        let mut holders: HashMap<Node, Vec<Node>> = HashMap::new();
        let mut seen: HashSet<_> = operations.iter().flat_map(|operation| operation.reference_roots()).collect();
        let mut pending: Vec<_> = seen.iter().map(|&root| (root, root)).collect();
        while let Some((holder, node)) = pending.pop() {
            for (key, value) in node.entries() {
                let targets: Vec<_> = match (key, value.as_str()) {
                    ("$ref" | "$dynamicRef", Some(it)) => spec.references().target(node, it).into_iter().collect(),
                    ("discriminator", _) => variants_of(spec, node),
                    _ => Vec::new(),
                };
                for target in targets {
                    holders.entry(target).or_default().push(holder);
                    pending.extend(seen.insert(target).then_some((target, target)));
                }
                if !value.is_empty() && !is_extension(node, key) && !holds_literal_data(node, key) {
                    pending.push((holder, value));
                }
            }
            pending.extend(node.items().filter(|item| !item.is_empty()).map(|item| (holder, item)));
        }
        Usage { spec, holders }
    }

    /// The indices of the `operations` that reach `schema`, those with the fewest references in between first.
    pub fn operations_using(&self, schema: Node<'static>, operations: &[Operation]) -> Vec<usize> {
        let mut level: Vec<_> = std::iter::once(schema).chain(self.spec.resolve(schema)).collect();
        let mut distances: HashMap<_, _> = level.iter().map(|&node| (node, 0_usize)).collect();
        let mut distance = 0;
        while !level.is_empty() {
            distance += 1;
            let holders = level.iter().filter_map(|node| self.holders.get(node)).flatten().copied();
            let is_new = |&holder: &Node<'static>| {
                !distances.contains_key(&holder) && distances.insert(holder, distance).is_none()
            };
            level = holders.filter(is_new).collect();
        }
        let distance_to = |(index, operation): (usize, &Operation)| {
            Some((*operation.reference_roots().iter().filter_map(|root| distances.get(root)).min()?, index))
        };
        let mut found: Vec<_> = operations.iter().enumerate().filter_map(distance_to).collect();
        found.sort_unstable();
        found.into_iter().map(|(_, index)| index).collect()
    }
}

/// Headers and properties may have names such as `x-request-id`.
fn is_extension(holder: Node, key: &str) -> bool {
    key.starts_with("x-") && !matches!(holder.key(), Some("headers" | "properties"))
}

/// A subtype is used wherever its base is, though nothing refers to it.
fn variants_of(spec: &'static Spec, holder: Node<'static>) -> Vec<Node<'static>> {
    let variants = super::Schema::new(spec, holder).choice().into_iter().flat_map(|choice| choice.variants);
    variants.map(|variant| variant.node).collect()
}
