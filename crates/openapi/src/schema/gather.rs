//! Joins the objects that apply at one place: references, `allOf`, and a `oneOf` or `anyOf` that leaves no choice.

use super::{Schema, label::name_of};
use crate::{Kind, Node, RefError, Version};

/// How many objects are joined at one place, and how many references and `allOf`s deep.
pub(super) const MAX_PARTS: usize = 512;
const MAX_NESTING: usize = 64;
/// How many variants of a list are looked at for one that is null, besides the last.
const MAX_SCANNED_VARIANTS: usize = 32;

/// Keywords with which a schema is more than a wrapper around another.
const SHAPING_KEYWORDS: [&str; 7] =
    ["properties", "items", "prefixItems", "additionalProperties", "patternProperties", "enum", "discriminator"];

impl Schema {
    /// The schema that `nodes`, written somewhere in this one, make together. The first one's annotations win.
    pub fn below(&self, nodes: impl IntoIterator<Item = Node<'static>>) -> Schema {
        self.below_up_to(MAX_PARTS, nodes)
    }

    pub(super) fn below_up_to(&self, most_parts: usize, nodes: impl IntoIterator<Item = Node<'static>>) -> Schema {
        Schema { scope: self.scope.clone(), ..Schema::any(self.spec) }.joined_up_to(most_parts, nodes)
    }

    /// This schema with `nodes` applying as well.
    pub fn joined(self, nodes: impl IntoIterator<Item = Node<'static>>) -> Schema {
        self.joined_up_to(MAX_PARTS, nodes)
    }

    fn joined_up_to(self, most_parts: usize, nodes: impl IntoIterator<Item = Node<'static>>) -> Schema {
        let mut gatherer = Gatherer { found: Vec::new(), schema: self, most_parts };
        let mut identity = None;
        for node in nodes {
            gatherer.schema.sources.push(node);
            gatherer.enter_resource_of(node);
            let defined = gatherer.visit(node, 0, 0);
            identity = identity.or(defined);
        }
        let Gatherer { mut found, mut schema, .. } = gatherer;
        // What is written in place wins over what it refers to, wherever it stands in an `allOf`.
        found.sort_by_key(|&(references_followed, _)| references_followed);
        schema.parts.extend(found.into_iter().map(|(_, part)| part));
        schema.identity = identity.or(schema.identity).or(schema.parts.first().copied());
        schema
    }

    /// Whether `variant` allows null and nothing else.
    pub(super) fn is_null_variant(&self, variant: Node<'static>) -> bool {
        let Ok(node) = self.spec.resolve(variant) else { return false };
        let is_null = |value: Node| value.kind() == Kind::Null;
        let names_null = |name: Node| is_null(name) || name.as_str() == Some("null");
        node.get("type").is_some_and(|it| names_null(it) || (it.len() == 1 && it.items().all(names_null)))
            || node.get("const").is_some_and(is_null)
            || node.get("enum").is_some_and(|values| values.len() == 1 && values.items().all(is_null))
    }
}

struct Gatherer {
    schema: Schema,
    /// Each new part, with the number of references that led to it.
    found: Vec<(usize, Node<'static>)>,
    most_parts: usize,
}

impl Gatherer {
    /// Returns the node that defines what `node` describes, or `None` if it only annotates.
    fn visit(&mut self, node: Node<'static>, followed: usize, nesting: usize) -> Option<Node<'static>> {
        self.schema.is_impossible |= node.as_bool() == Some(false);
        if !node.is_object() || nesting > MAX_NESTING || self.found.len() >= self.most_parts {
            return None;
        }
        if self.schema.parts.contains(&node) || self.found.iter().any(|&(_, part)| part == node) {
            return Some(node);
        }
        let reference = node.str("$ref");
        if let Some(reference) = reference.filter(|_| self.schema.spec.version() < Version::OpenApi31) {
            let target = self.follow(node, reference)?;
            return self.visit(target, followed + 1, nesting + 1);
        }
        self.found.push((followed, node));
        if node.str("$id").is_some() {
            self.enter_resource_of(node);
        }
        let mut inner = Vec::new();
        let targets = [reference.and_then(|it| self.follow(node, it)), self.follow_dynamic(node)];
        for target in targets.into_iter().flatten() {
            self.enter_resource_of(target);
            inner.extend(self.visit(target, followed + 1, nesting + 1));
        }
        for member in node.items_of("allOf").take(self.most_parts) {
            inner.extend(self.visit(member, followed, nesting + 1));
        }
        let mut has_choice = false;
        for list in ["oneOf", "anyOf"].into_iter().filter_map(|keyword| node.get(keyword)) {
            let mut variants = list.items();
            let last = variants.next_back();
            let scanned = variants.take(MAX_SCANNED_VARIANTS).chain(last);
            let (nulls, others): (Vec<_>, Vec<_>) = scanned.partition(|&variant| self.schema.is_null_variant(variant));
            self.schema.has_null_variant |= !nulls.is_empty();
            match others[..] {
                [only] if node.get("discriminator").is_none() => {
                    self.schema.settled.push(list);
                    inner.extend(self.visit(only, followed + 1, nesting + 1));
                }
                _ => has_choice = true,
            }
        }
        self.schema.bases_first.push(node);
        let is_shaped = has_choice || SHAPING_KEYWORDS.iter().any(|keyword| node.get(keyword).is_some());
        match inner[..] {
            _ if is_shaped => Some(node),
            [only] if reference.is_some() && name_of(only).is_some() => Some(only),
            _ if name_of(node).is_some() => Some(node),
            [] => None,
            [only] => Some(only),
            _ => Some(node),
        }
    }

    fn follow(&mut self, holder: Node<'static>, reference: &str) -> Option<Node<'static>> {
        let references = self.schema.spec.references();
        let target = references.target(holder, reference).and_then(|target| match references.resolve(target) {
            Err(cycle @ RefError::Cycle(_)) => Err(cycle),
            _ => Ok(target),
        });
        target.map_err(|failure| self.schema.failure.get_or_insert(failure)).ok()
    }

    fn follow_dynamic(&mut self, holder: Node<'static>) -> Option<Node<'static>> {
        let reference = holder.str("$dynamicRef")?;
        let name = reference.split_once('#').map_or("", |(_, name)| name);
        let is_dynamic = |target: &Node| target.str("$dynamicAnchor") == Some(name);
        let references = self.schema.spec.references();
        let outermost = self.schema.scope.iter().find_map(|&it| references.anchor(it, name).filter(is_dynamic));
        match references.target(holder, reference) {
            Ok(target) if !is_dynamic(&target) => Some(target),
            _ => outermost.or_else(|| self.follow(holder, reference)),
        }
    }

    fn enter_resource_of(&mut self, node: Node<'static>) {
        let resource = self.schema.spec.references().resource_of(node);
        if resource.str("$id").is_some() && !self.schema.scope.contains(&resource) {
            self.schema.scope.push(resource);
        }
    }
}
