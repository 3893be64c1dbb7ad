//! The kinds of object in a spec, and which holds which.

use crate::{Node, Version, spec::method_named};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Root,
    PathItem,
    Operation,
    Parameter,
    RequestBody,
    Response,
    MediaType,
    Encoding,
    Header,
    Example,
    Link,
    Callback,
    SecurityScheme,
    Schema,
}

/// How a field holds its objects.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    One,
    /// One, or a list of them.
    OneOrList,
    List,
    Map,
    /// A map in which `x-` keys are extensions rather than names.
    ExtensibleMap,
}

type Found = Vec<(Part, Node<'static>)>;
/// Gives the list or map that a node is or refers to.
type Resolve<'a> = &'a mut dyn FnMut(Node<'static>) -> Option<Node<'static>>;

impl Part {
    /// The part that a section of `components`, or of a Swagger 2.0 document, holds.
    pub fn in_section(name: &str) -> Option<Part> {
        Some(match name {
            "schemas" | "definitions" => Part::Schema,
            "responses" => Part::Response,
            "parameters" => Part::Parameter,
            "examples" => Part::Example,
            "requestBodies" => Part::RequestBody,
            "headers" => Part::Header,
            "securitySchemes" => Part::SecurityScheme,
            "links" => Part::Link,
            "callbacks" => Part::Callback,
            "pathItems" => Part::PathItem,
            "mediaTypes" => Part::MediaType,
            _ => return None,
        })
    }

    /// Such as "a request body".
    pub fn in_words(self) -> &'static str {
        self.names()[0]
    }

    /// Where the official schema of `version` defines this part.
    pub fn definition(self, version: Version) -> String {
        let [_, swagger, openapi_30, later] = self.names();
        match version {
            _ if self == Part::Root => String::new(),
            Version::Swagger2 => format!("/definitions/{swagger}"),
            Version::OpenApi30 => format!("/definitions/{openapi_30}"),
            _ => format!("/$defs/{later}"),
        }
    }

    pub fn allows_reference(self, version: Version) -> bool {
        match self {
            Part::Root | Part::Operation | Part::Encoding => false,
            Part::MediaType => version >= Version::OpenApi32,
            _ => true,
        }
    }

    pub fn has_fields_beside_reference(self, version: Version) -> bool {
        self == Part::PathItem || (self == Part::Schema && version >= Version::OpenApi31)
    }

    /// The objects in `node` that are parts themselves, in the order of the text.
    #[inline(never)]
    pub fn children(self, node: Node<'static>, version: Version, resolve: Resolve) -> Found {
        let mut found = Vec::new();
        for (key, value) in node.entries() {
            if self == Part::Root && key == "components" && version > Version::Swagger2 {
                for (name, section) in resolve(value).into_iter().flat_map(Node::entries) {
                    collect(Part::in_section(name).map(|part| (Holds::Map, part)), section, resolve, &mut found);
                }
            } else {
                collect(self.field(key, version), value, resolve, &mut found);
            }
        }
        found.retain(|(_, child)| child.is_object());
        found
    }

    fn field(self, key: &str, version: Version) -> Option<(Holds, Part)> {
        use Holds::{ExtensibleMap, List, Map, One, OneOrList};
        use Part::*;
        let is_swagger = version == Version::Swagger2;
        Some(match (self, key) {
            (Root, "paths" | "x-ms-paths") => (ExtensibleMap, PathItem),
            (Root, "definitions" | "parameters" | "responses") if is_swagger => (Map, Part::in_section(key)?),
            (Root, "webhooks" | "x-webhooks") if !is_swagger => (Map, PathItem),
            (PathItem, _) if method_named(key).is_some() => (One, Operation),
            (PathItem, "additionalOperations" | "x-oai-additionalOperations") => (Map, Operation),
            (PathItem | Operation, "parameters") => (List, Parameter),
            (Operation, "responses") => (ExtensibleMap, Response),
            (Response | Encoding, "headers") => (Map, Header),
            (Parameter | Header | MediaType, "schema") | (MediaType, "itemSchema") => (One, Schema),
            (Response, "schema") if is_swagger => (One, Schema),
            (Schema, "properties" | "patternProperties" | "dependentSchemas" | "$defs" | "definitions") => {
                (Map, Schema)
            }
            (Schema, "allOf" | "anyOf" | "oneOf" | "prefixItems") => (List, Schema),
            (Schema, "items") => (OneOrList, Schema),
            (Schema, "additionalProperties" | "not" | "if" | "then" | "else" | "contains" | "propertyNames") => {
                (One, Schema)
            }
            (Schema, "unevaluatedProperties" | "unevaluatedItems" | "contentSchema") => (One, Schema),
            _ if is_swagger => return None,
            (Operation, "requestBody") => (One, RequestBody),
            (Operation, "callbacks") => (Map, Callback),
            (Callback, _) if !key.starts_with("x-") => (One, PathItem),
            (Parameter | Header | RequestBody | Response, "content") => (Map, MediaType),
            (Parameter | Header | MediaType, "examples") => (Map, Example),
            (Response, "links") => (Map, Link),
            (MediaType | Encoding, "encoding") => (Map, Encoding),
            (MediaType | Encoding, "prefixEncoding") => (List, Encoding),
            (MediaType | Encoding, "itemEncoding") => (One, Encoding),
            _ => return None,
        })
    }

    /// In words, and in the official schemas of Swagger 2.0, OpenAPI 3.0 and later versions.
    fn names(self) -> [&'static str; 4] {
        match self {
            Part::Root => ["a whole document", "", "", ""],
            Part::PathItem => ["a path", "pathItem", "PathItem", "path-item"],
            Part::Operation => ["an operation", "operation", "Operation", "operation"],
            Part::Parameter => ["a parameter", "parameter", "Parameter", "parameter"],
            Part::RequestBody => ["a request body", "", "RequestBody", "request-body"],
            Part::Response => ["a response", "response", "Response", "response"],
            Part::MediaType => ["a media type", "", "MediaType", "media-type"],
            Part::Encoding => ["an encoding", "", "Encoding", "encoding"],
            Part::Header => ["a header", "header", "Header", "header"],
            Part::Example => ["an example", "", "Example", "example"],
            Part::Link => ["a link", "", "Link", "link"],
            Part::Callback => ["a callback", "", "Callback", "callbacks"],
            Part::SecurityScheme => ["a security scheme", "", "SecurityScheme", "security-scheme"],
            Part::Schema => ["a schema", "schema", "Schema", "schema"],
        }
    }
}

fn collect(field: Option<(Holds, Part)>, value: Node<'static>, resolve: Resolve, found: &mut Found) {
    let Some((holds, part)) = field else { return };
    match holds {
        Holds::One => found.push((part, value)),
        Holds::OneOrList => found.extend(std::iter::once(value).chain(value.items()).map(|it| (part, it))),
        Holds::List => found.extend(resolve(value).into_iter().flat_map(Node::items).map(|it| (part, it))),
        Holds::Map | Holds::ExtensibleMap => {
            let entries = resolve(value).into_iter().flat_map(Node::entries);
            let named = entries.filter(|(name, _)| holds == Holds::Map || !name.starts_with("x-"));
            found.extend(named.map(|(_, it)| (part, it)));
        }
    }
}
