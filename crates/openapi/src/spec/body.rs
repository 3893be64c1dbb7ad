//! Request bodies and media types.

use super::{Location, Operation, Parameter, Spec, Style, Version};
use crate::{Node, RefError, media};

#[derive(Clone, Debug, PartialEq)]
pub struct RequestBody {
    pub description: Option<&'static str>,
    pub required: bool,
    pub content: Vec<MediaType>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MediaType {
    /// As written, such as `application/json; charset=utf-8` or `image/*`.
    pub name: &'static str,
    /// Unresolved.
    pub schema: Option<Node<'static>>,
    /// The schema of each item of a stream, unresolved.
    pub item_schema: Option<Node<'static>>,
    /// The example's value itself.
    pub example: Option<Node<'static>>,
    /// Example Objects by name, unresolved.
    pub examples: Vec<(&'static str, Node<'static>)>,
    /// By property name.
    pub encoding: Vec<(&'static str, Encoding)>,
    /// By position, for multipart bodies that are arrays: the first items, then all the others.
    pub prefix_encoding: Vec<Encoding>,
    pub item_encoding: Option<Encoding>,
    /// The Media Type Object; Swagger 2.0 has none.
    pub node: Option<Node<'static>>,
    /// Why the Media Type Object's own reference cannot be followed.
    pub failure: Option<RefError>,
}

/// How one field of a form is sent.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Encoding {
    pub content_type: Option<&'static str>,
    pub headers: Vec<Parameter>,
    /// The style and `explode`, when the spec asks for styling, which then wins over `content_type`.
    pub style: Option<(Style, bool)>,
    pub allow_reserved: bool,
    /// For a field that is itself a form: its media type and its own fields' encodings.
    pub nested: Option<Box<MediaType>>,
}

impl Operation {
    pub fn request_body(self) -> Option<Result<RequestBody, RefError>> {
        let spec = self.spec;
        if spec.version() == Version::Swagger2 {
            return self.swagger_body().or_else(|| self.swagger_form()).map(Ok);
        }
        let written = self.node.get("requestBody")?;
        Some(spec.resolve(written).map(|node| RequestBody {
            description: spec.annotation(written, node, "description"),
            required: node.flag("required"),
            content: MediaType::all_in(spec, node),
        }))
    }

    /// Swagger 2.0's `consumes` or `produces`.
    pub(crate) fn swagger_media_types(self, key: &str) -> Vec<&'static str> {
        if self.node.get(key).is_some() { self.node } else { self.spec.root() }.texts_of(key).collect()
    }

    fn swagger_body(self) -> Option<RequestBody> {
        let (written, node) = self.parameter_nodes().into_iter().rfind(|(_, node)| node.str("in") == Some("body"))?;
        let mut names = self.swagger_media_types("consumes");
        if names.is_empty() {
            names.push("application/json");
        }
        let example = |name| Some(media::best_match(node.entries_of("x-examples"), |(key, _)| key, name)?.1);
        let media_type = |name| MediaType {
            name,
            schema: node.get("schema"),
            example: example(name).or(node.get("x-example")),
            ..MediaType::default()
        };
        Some(RequestBody {
            description: self.spec.annotation(written, node, "description"),
            required: node.flag("required"),
            content: names.into_iter().map(media_type).collect(),
        })
    }
}

impl MediaType {
    /// The `content` of a body, response or parameter.
    pub(super) fn all_in(spec: &'static Spec, holder: Node<'static>) -> Vec<MediaType> {
        let media_type = |(name, written)| match spec.resolve(written) {
            Ok(node) => MediaType {
                schema: node.get("schema"),
                item_schema: node.get("itemSchema"),
                example: node.get("example"),
                examples: spec.part(node, "examples").into_iter().flat_map(Node::entries).collect(),
                node: Some(node),
                ..MediaType::with_encodings(spec, name, node)
            },
            Err(failure) => MediaType { name, failure: Some(failure), ..MediaType::default() },
        };
        spec.part(holder, "content").into_iter().flat_map(Node::entries).map(media_type).collect()
    }

    fn with_encodings(spec: &'static Spec, name: &'static str, holder: Node<'static>) -> MediaType {
        MediaType {
            name,
            encoding: holder.entries_of("encoding").map(|(field, it)| (field, Encoding::new(spec, it))).collect(),
            prefix_encoding: holder.items_of("prefixEncoding").map(|it| Encoding::new(spec, it)).collect(),
            item_encoding: holder.get("itemEncoding").map(|it| Encoding::new(spec, it)),
            ..MediaType::default()
        }
    }

    /// The name without parameters, in lower case.
    pub fn essence(&self) -> String {
        media::essence(self.name)
    }
}

impl Encoding {
    fn new(spec: &'static Spec, node: Node<'static>) -> Encoding {
        // A header's `content` could hold this same encoding again, so those that have one are left out.
        let header = |(name, written)| {
            let header = spec.resolve(written).ok().filter(|header| header.get("content").is_none())?;
            Some(Parameter::new(spec, name, Location::Header, written, header))
        };
        let is_styled = ["style", "explode", "allowReserved"].iter().any(|key| node.get(key).is_some());
        let form_type = node.str("contentType").filter(|it| spec.version() >= Version::OpenApi32 && media::is_form(it));
        Encoding {
            content_type: node.str("contentType"),
            headers: node.entries_of("headers").filter_map(header).collect(),
            style: is_styled.then(|| Style::of(node, Style::Form)),
            allow_reserved: node.flag("allowReserved"),
            nested: form_type.map(|name| Box::new(MediaType::with_encodings(spec, name, node))),
        }
    }
}
