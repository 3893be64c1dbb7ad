//! Typed views over a document, in which the differences between Swagger 2.0 and OpenAPI 3.2 end.

mod body;
mod info;
mod operation;
mod outline;
mod parameter;
mod response;
mod server;
mod swagger_form;
#[cfg(test)]
mod tests;

use std::{
    collections::{HashMap, HashSet},
    sync::{Mutex, PoisonError},
};

use url::Url;

pub use self::{
    body::{Encoding, MediaType, RequestBody},
    info::{Info, Link, Logo},
    operation::{ANY_METHOD, Badge, Callback, CodeSample, Operation, Role, SecurityRequirement},
    outline::{MAX_LISTED_OPERATIONS, Outline, Tag},
    parameter::{Location, Parameter, Style},
    response::{Response, ResponseLink},
    server::{Server, ServerVariable},
};
pub(crate) use self::{operation::method_named, outline::PATH_SECTIONS};
use crate::{Document, Node, NodeKey, RefError, References};

/// An API description. It lives as long as its page, so `&'static Spec` and its nodes are `Copy`.
pub struct Spec {
    document: &'static Document,
    version: Version,
    references: References,
    /// Schemas made from Swagger 2.0 form parameters, by operation, so that each is made once.
    form_schemas: Mutex<HashMap<(NodeKey, NodeKey), Node<'static>>>,
    variants: Mutex<HashMap<VariantsKey, Vec<TaggedVariant>>>,
}

/// A variant of a schema's choice, and its discriminator's value.
pub(crate) type TaggedVariant = (Node<'static>, Option<&'static str>);

#[derive(PartialEq, Eq, Hash)]
struct VariantsKey {
    holder: NodeKey,
    choice: NodeKey,
    /// A file that loads may bring more variants to light.
    loaded_files: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    Swagger2,
    OpenApi30,
    OpenApi31,
    OpenApi32,
}

impl Version {
    /// The patch number is ignored, and a later minor version is read as the newest that is known.
    pub fn of(root: Node) -> Option<Version> {
        let numbers = |key| {
            let mut parts = root.text(key)?.trim().split(['.', '-']);
            Some((parts.next()?, parts.next().unwrap_or("0").parse::<u32>().ok()?))
        };
        match (numbers("openapi"), numbers("swagger")) {
            (Some(("3", 0)), _) => Some(Version::OpenApi30),
            (Some(("3", 1)), _) => Some(Version::OpenApi31),
            (Some(("3", _)), _) => Some(Version::OpenApi32),
            (_, Some(("2", 0))) => Some(Version::Swagger2),
            _ => None,
        }
    }
}

impl Spec {
    /// `None` if the document declares no version that is known.
    pub fn new(document: &'static Document) -> Option<&'static Spec> {
        let version = Version::of(document.root())?;
        let references = References::new(document, version >= Version::OpenApi31);
        let (form_schemas, variants) = Default::default();
        Some(Box::leak(Box::new(Spec { document, version, references, form_schemas, variants })))
    }

    pub fn document(&self) -> &'static Document {
        self.document
    }

    pub fn root(&self) -> Node<'static> {
        self.document.root()
    }

    pub fn url(&self) -> Option<&'static Url> {
        self.document.url()
    }

    pub fn version(&self) -> Version {
        self.version
    }

    pub fn references(&self) -> &References {
        &self.references
    }

    /// Follows `$ref`s from `node` until a value that has none.
    pub fn resolve(&self, node: Node<'static>) -> Result<Node<'static>, RefError> {
        self.references.resolve(node)
    }

    /// The named schemas, unresolved.
    pub fn schemas(&self) -> Vec<(&'static str, Node<'static>)> {
        self.components("schemas", "definitions")
    }

    /// The schema of this name, unresolved.
    pub(crate) fn schema_named(&self, name: &str) -> Option<Node<'static>> {
        self.section("schemas", "definitions")?.get(name)
    }

    /// What `find` gives for this choice, which may search every schema, and so is asked once.
    pub(crate) fn remembered_variants(
        &self,
        holder: Node<'static>,
        choice: Node<'static>,
        find: impl FnOnce() -> Vec<TaggedVariant>,
    ) -> Vec<TaggedVariant> {
        let loaded_files = self.references.loaded_files();
        let key = VariantsKey { holder: holder.identity(), choice: choice.identity(), loaded_files };
        let remembered = || self.variants.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(variants) = remembered().get(&key) {
            return variants.clone();
        }
        let variants = find();
        remembered().insert(key, variants.clone());
        variants
    }

    /// The named security schemes, unresolved.
    pub fn security_schemes(&self) -> Vec<(&'static str, Node<'static>)> {
        self.components("securitySchemes", "securityDefinitions")
    }

    /// The files still to load before the introduction and the outline can be built. Repeat until none is left.
    pub fn missing_for_outline(&self) -> Vec<Url> {
        let mut missing = Vec::new();
        let mut resolve = |node| match self.resolve(node) {
            Err(RefError::NotLoaded(url)) => {
                missing.push(*url);
                None
            }
            outcome => outcome.ok(),
        };
        let root = self.root();
        let mut parts = Vec::new();
        let holds_paths = |key: &str| PATH_SECTIONS.iter().any(|(name, _)| *name == key);
        for (key, node) in root.entries().filter(|(key, _)| !key.starts_with("x-") || holds_paths(key)) {
            let Some(section) = resolve(node) else { continue };
            match key {
                "info" => parts.extend(section.get("description")),
                "tags" => parts.extend(section.items().filter_map(&mut resolve).filter_map(|it| it.get("description"))),
                "components" => parts.extend(["schemas", "securitySchemes"].iter().filter_map(|it| section.get(it))),
                _ if holds_paths(key) => {
                    let items = section.entries().filter(|(path, _)| !path.starts_with("x-"));
                    let items: HashSet<_> = items.filter_map(|(_, item)| resolve(item)).collect();
                    parts.extend(items.into_iter().flat_map(operation::methods_of).map(|(_, operation)| operation));
                }
                _ => {}
            }
        }
        parts.extend(self.security_schemes().into_iter().map(|(_, scheme)| scheme));
        for part in parts {
            resolve(part);
        }
        missing.sort();
        missing.dedup();
        missing
    }

    /// The value at `key` with its reference followed, if it is there and can be.
    fn part(&self, holder: Node<'static>, key: &str) -> Option<Node<'static>> {
        self.resolve(holder.get(key)?).ok()
    }

    /// A reference's own `summary` or `description` wins over its target's, from OpenAPI 3.1.
    fn annotation(&self, written: Node<'static>, resolved: Node<'static>, key: &str) -> Option<&'static str> {
        let own = (self.version >= Version::OpenApi31).then(|| self.references.text(written, key)).flatten();
        own.or_else(|| self.references.text(resolved, key)).filter(|text| !text.trim().is_empty())
    }

    fn components(&self, key: &str, swagger_key: &str) -> Vec<(&'static str, Node<'static>)> {
        self.section(key, swagger_key).into_iter().flat_map(Node::entries).collect()
    }

    fn section(&self, key: &str, swagger_key: &str) -> Option<Node<'static>> {
        match self.version {
            Version::Swagger2 => self.part(self.root(), swagger_key),
            _ => self.part(self.root(), "components").and_then(|components| self.part(components, key)),
        }
    }
}

impl std::fmt::Debug for Spec {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.document.fmt(formatter)
    }
}

impl PartialEq for Spec {
    fn eq(&self, other: &Spec) -> bool {
        std::ptr::eq(self, other)
    }
}
