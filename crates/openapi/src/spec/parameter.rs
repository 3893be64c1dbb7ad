//! Parameters, and response headers, which have the same fields.

use super::{MediaType, Operation, Spec, Version};
use crate::{Node, RefError};

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// The Parameter or Header Object, which also holds its examples and extensions.
    pub node: Node<'static>,
    pub name: &'static str,
    pub location: Location,
    pub description: Option<&'static str>,
    pub required: bool,
    pub deprecated: bool,
    pub allow_empty_value: bool,
    pub allow_reserved: bool,
    pub style: Style,
    pub explode: bool,
    /// Unresolved. For a `content` parameter it is the media type's; in Swagger 2.0 it is `node` itself.
    pub schema: Option<Node<'static>>,
    /// Set when the value is serialised as a media type rather than by `style`.
    pub content: Option<MediaType>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    Path,
    Query,
    QueryString,
    Header,
    Cookie,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Matrix,
    Label,
    Simple,
    Form,
    SpaceDelimited,
    PipeDelimited,
    /// Swagger 2.0's `tsv`. Like the two above, it may there stand in a path or a header too.
    TabDelimited,
    DeepObject,
    Cookie,
}

impl Location {
    pub const ALL: [Location; 5] =
        [Location::Path, Location::Query, Location::QueryString, Location::Header, Location::Cookie];

    /// The value of `in`.
    pub fn name(self) -> &'static str {
        match self {
            Location::Path => "path",
            Location::Query => "query",
            Location::QueryString => "querystring",
            Location::Header => "header",
            Location::Cookie => "cookie",
        }
    }

    fn default_style(self) -> Style {
        if matches!(self, Location::Path | Location::Header) { Style::Simple } else { Style::Form }
    }
}

impl Style {
    const NAMED: [(&str, Style); 9] = [
        ("matrix", Style::Matrix),
        ("label", Style::Label),
        ("simple", Style::Simple),
        ("form", Style::Form),
        ("spaceDelimited", Style::SpaceDelimited),
        ("pipeDelimited", Style::PipeDelimited),
        ("tabDelimited", Style::TabDelimited),
        ("deepObject", Style::DeepObject),
        ("cookie", Style::Cookie),
    ];

    pub fn name(self) -> &'static str {
        Style::NAMED.iter().find(|(_, style)| *style == self).map_or("", |(name, _)| name)
    }

    /// The `style` and `explode` of a Parameter or Encoding Object, with their defaults.
    pub(super) fn of(node: Node, default: Style) -> (Style, bool) {
        let named = Style::NAMED.iter().find(|(name, _)| node.str("style") == Some(name));
        let style = named.map_or(default, |&(_, style)| style);
        (style, node.bool("explode").unwrap_or(matches!(style, Style::Form | Style::Cookie)))
    }

    /// Swagger 2.0's `collectionFormat` as a style and `explode`.
    pub(crate) fn of_collection(node: Node, default: Style) -> (Style, bool) {
        match node.str("collectionFormat") {
            Some("ssv") => (Style::SpaceDelimited, false),
            Some("pipes") => (Style::PipeDelimited, false),
            Some("tsv") => (Style::TabDelimited, false),
            format => (default, format == Some("multi")),
        }
    }
}

impl Operation {
    /// The path's parameters and the operation's, which override them, without those whose reference is broken.
    pub fn parameters(self) -> Vec<Parameter> {
        let parameter = |(written, node): (_, Node<'static>)| {
            let location = Location::ALL.into_iter().find(|location| node.str("in") == Some(location.name()))?;
            Some(Parameter::new(self.spec, node.text("name")?, location, written, node))
        };
        self.parameter_nodes().into_iter().filter_map(parameter).collect()
    }

    /// Why `parameters` lacks some.
    pub fn broken_parameters(self) -> Vec<RefError> {
        self.written_parameters().filter_map(|written| self.spec.resolve(written).err()).collect()
    }

    /// Each as written and resolved, with Swagger 2.0's body and form parameters among them.
    pub(super) fn parameter_nodes(self) -> Vec<(Node<'static>, Node<'static>)> {
        let mut nodes: Vec<(Node, Node)> = Vec::new();
        let mut places = std::collections::HashMap::new();
        for written in self.written_parameters() {
            let Ok(node) = self.spec.resolve(written) else { continue };
            let place = *places.entry((node.text("name"), node.str("in"))).or_insert(nodes.len());
            match nodes.get_mut(place) {
                Some(overridden) => *overridden = (written, node),
                None => nodes.push((written, node)),
            }
        }
        nodes
    }

    fn written_parameters(self) -> impl Iterator<Item = Node<'static>> {
        let lists = [self.path_part("parameters"), self.node.get("parameters")].into_iter().flatten();
        lists.filter_map(move |list| self.spec.resolve(list).ok()).flat_map(Node::items)
    }
}

impl Parameter {
    pub(super) fn new(
        spec: &'static Spec,
        name: &'static str,
        location: Location,
        written: Node<'static>,
        node: Node<'static>,
    ) -> Parameter {
        let content = MediaType::all_in(spec, node).into_iter().next();
        let default = location.default_style();
        let (schema, (style, explode)) = match spec.version() {
            Version::Swagger2 => (node.get("schema").or(Some(node)), Style::of_collection(node, default)),
            _ => (node.get("schema").or(content.as_ref().and_then(|it| it.schema)), Style::of(node, default)),
        };
        Parameter {
            node,
            name,
            location,
            description: spec.annotation(written, node, "description"),
            required: location == Location::Path || node.flag("required"),
            deprecated: node.flag("deprecated"),
            allow_empty_value: node.flag("allowEmptyValue"),
            allow_reserved: node.flag("allowReserved"),
            style,
            explode,
            schema,
            content,
        }
    }

    /// A response's Header Objects.
    pub(super) fn headers_in(spec: &'static Spec, holder: Node<'static>) -> Vec<Result<Parameter, RefError>> {
        let header =
            |(name, written)| Ok(Parameter::new(spec, name, Location::Header, written, spec.resolve(written)?));
        spec.part(holder, "headers").into_iter().flat_map(Node::entries).map(header).collect()
    }

    /// Such as `query:limit`: unique in an operation, and the value of the `data-param` hook.
    pub fn label(&self) -> String {
        format!("{}:{}", self.location.name(), self.name)
    }
}
