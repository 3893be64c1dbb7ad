//! One method on one path, webhook or callback.

use std::{cell::LazyCell, collections::HashSet};

use super::{Link, Spec};
use crate::{Node, RefError, path_template::PathTemplate};

const METHODS: [&str; 9] = ["GET", "PUT", "POST", "DELETE", "OPTIONS", "HEAD", "PATCH", "TRACE", "QUERY"];

/// The method of a gateway's operation that serves every method which its path does not list.
pub const ANY_METHOD: &str = "ANY";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operation {
    pub spec: &'static Spec,
    /// As it is sent: upper case, or as `additionalOperations` spells it. See also `ANY_METHOD`.
    pub method: &'static str,
    /// The path template, a webhook's name or a callback's expression.
    pub path: &'static str,
    pub role: Role,
    /// The Operation Object. If its reference cannot be followed, the reference itself: see `failure`.
    pub node: Node<'static>,
    /// The Path Item Object as written and as referred to; the first wins.
    path_items: [Node<'static>; 2],
}

/// Who makes the request: the API's client for `Path`, otherwise the API.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Path,
    Webhook,
    Callback,
}

/// Schemes by name, with their scopes, that must all be met. With none, the operation may be called anonymously.
pub type SecurityRequirement = Vec<(&'static str, Vec<&'static str>)>;

#[derive(Clone, Debug, PartialEq)]
pub struct Callback {
    pub name: &'static str,
    pub operations: Result<Vec<Operation>, RefError>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CodeSample {
    pub label: &'static str,
    pub language: &'static str,
    pub source: &'static str,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Badge {
    pub name: &'static str,
    pub color: Option<&'static str>,
}

impl Operation {
    /// The operations of one Path Item Object.
    pub(super) fn all_in(
        spec: &'static Spec,
        path: &'static str,
        item: Node<'static>,
        role: Role,
    ) -> Result<Vec<Operation>, RefError> {
        let resolved = spec.resolve(item)?;
        let mut methods = methods_of(item);
        if resolved != item {
            let referred = methods_of(resolved).into_iter().filter(|(it, _)| methods.iter().all(|(own, _)| own != it));
            methods = referred.chain(methods.iter().copied()).collect();
        }
        let operation = |(method, node)| {
            let node = spec.resolve(node).unwrap_or(node);
            Operation { spec, method, path, role, node, path_items: [item, resolved] }
        };
        Ok(methods.into_iter().map(operation).collect())
    }

    /// Such as `GET /pet/{petId}`: unique among a spec's paths, and the value of the `data-operation` hook.
    pub fn label(self) -> String {
        format!("{} {}", self.method, self.path)
    }

    /// Why the operation, which stands in another file, cannot be shown.
    pub fn failure(self) -> Option<RefError> {
        self.spec.resolve(self.node).err()
    }

    pub fn id(self) -> Option<&'static str> {
        self.node.text("operationId").filter(|id| !id.trim().is_empty())
    }

    pub fn summary(self) -> Option<&'static str> {
        self.own_or_path_text("summary")
    }

    pub fn description(self) -> Option<&'static str> {
        self.own_or_path_text("description")
    }

    pub fn is_deprecated(self) -> bool {
        self.node.flag("deprecated")
    }

    pub fn tags(self) -> impl Iterator<Item = &'static str> {
        self.node.texts_of("tags")
    }

    pub fn external_docs(self) -> Option<Link> {
        Link::external_docs(self.node)
    }

    /// Alternatives, of which one must be met. With none, no credentials are sent.
    pub fn security(self) -> Vec<SecurityRequirement> {
        let inherited = || self.spec.root().get("security").filter(|_| self.role == Role::Path);
        let scheme = |(name, scopes): (_, Node<'static>)| (name, scopes.items().filter_map(Node::as_text).collect());
        let alternatives = self.node.get("security").or_else(inherited).into_iter().flat_map(Node::items);
        alternatives.map(|requirement| requirement.entries().map(scheme).collect()).collect()
    }

    pub fn callbacks(self) -> Vec<Callback> {
        let operations = |callback| {
            let expressions = self.spec.resolve(callback)?.entries().filter(|(key, _)| !key.starts_with("x-"));
            let found = expressions.map(|(path, item)| Operation::all_in(self.spec, path, item, Role::Callback));
            Ok(found.collect::<Result<Vec<_>, _>>()?.concat())
        };
        self.node.entries_of("callbacks").map(|(name, it)| Callback { name, operations: operations(it) }).collect()
    }

    pub fn code_samples(self) -> Vec<CodeSample> {
        let sample = |node| {
            let node = self.spec.resolve(node).ok()?;
            let language = node.text("lang").unwrap_or("text");
            let source = self.spec.references().text(node, "source")?;
            Some(CodeSample { label: node.text("label").unwrap_or(language), language, source })
        };
        self.node.items_of("x-codeSamples").chain(self.node.items_of("x-code-samples")).filter_map(sample).collect()
    }

    pub fn badges(self) -> Vec<Badge> {
        let badge = |node: Node<'static>| {
            let name = node.as_text().or(node.text("name")).or(node.text("label"))?;
            Some(Badge { name, color: node.str("color") })
        };
        self.node.items_of("x-badges").filter_map(badge).collect()
    }

    /// Where the operation's references start, for `References::missing`.
    pub fn reference_roots(self) -> Vec<Node<'static>> {
        std::iter::once(self.node).chain(self.path_part("parameters")).collect()
    }

    /// The methods that a request for it may have.
    pub fn methods(self) -> Vec<&'static str> {
        if self.method != ANY_METHOD {
            return vec![self.method];
        }
        let listed: Vec<_> = self.path_items.into_iter().flat_map(methods_of).map(|(method, _)| method).collect();
        let common = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];
        let mut methods = common.to_vec();
        methods.retain(|method| !listed.contains(method));
        if methods.is_empty() { common.to_vec() } else { methods }
    }

    pub(crate) fn path_template(self) -> PathTemplate<'static> {
        let declared = LazyCell::new(|| {
            let parameters = self.parameter_nodes().into_iter().map(|(_, node)| node);
            let in_url = parameters.filter(|node| matches!(node.str("in"), Some("path" | "query")));
            in_url.filter_map(|node| node.text("name")).collect::<HashSet<_>>()
        });
        PathTemplate::read(self.path, &|name| declared.contains(name))
    }

    /// A field of the Path Item Object.
    pub(super) fn path_part(self, key: &str) -> Option<Node<'static>> {
        self.path_items.iter().find_map(|item| item.get(key))
    }

    fn own_or_path_text(self, key: &str) -> Option<&'static str> {
        let [written, referred] = self.path_items;
        [self.node, written, referred].into_iter().find_map(|holder| self.spec.annotation(holder, holder, key))
    }
}

pub(super) fn methods_of(item: Node<'static>) -> Vec<(&'static str, Node<'static>)> {
    let mut methods = Vec::new();
    for (key, node) in item.entries().filter(|(_, node)| node.is_object()) {
        match method_named(key) {
            Some(method) => methods.push((method, node)),
            None if matches!(key, "additionalOperations" | "x-oai-additionalOperations") => {
                methods.extend(node.entries().filter(|(_, it)| it.is_object()));
            }
            None => {}
        }
    }
    methods
}

/// The method that a key of a Path Item Object stands for.
pub(crate) fn method_named(key: &str) -> Option<&'static str> {
    // As in `x-amazon-apigateway-any-method`. Other gateways copied it under their own names.
    if key.starts_with("x-") && key.ends_with("-any-method") {
        return Some(ANY_METHOD);
    }
    METHODS.into_iter().find(|method| method.eq_ignore_ascii_case(key))
}
