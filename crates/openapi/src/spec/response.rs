//! Documented responses.

use super::{MediaType, Operation, Parameter, Spec, Version};
use crate::{Node, RefError, media};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Response {
    /// `200`, `4XX` or `default`.
    pub status: &'static str,
    pub summary: Option<&'static str>,
    pub description: Option<&'static str>,
    pub headers: Vec<Result<Parameter, RefError>>,
    pub content: Vec<MediaType>,
    pub links: Vec<Result<ResponseLink, RefError>>,
    /// The Response Object, unless `failure` says why its reference cannot be followed.
    pub node: Option<Node<'static>>,
    pub failure: Option<RefError>,
}

/// How a response's values feed another operation.
#[derive(Clone, Debug, PartialEq)]
pub struct ResponseLink {
    pub name: &'static str,
    pub description: Option<&'static str>,
    pub operation_id: Option<&'static str>,
    pub operation_ref: Option<&'static str>,
    /// The Operation Object that `operation_ref` points to.
    pub referred_operation: Option<Node<'static>>,
    pub parameters: Vec<(&'static str, Node<'static>)>,
    pub request_body: Option<Node<'static>>,
    pub server: Option<&'static str>,
}

impl Operation {
    pub fn responses(self) -> Vec<Response> {
        let written = self.spec.part(self.node, "responses").into_iter().flat_map(Node::entries);
        written.filter(|(status, _)| !status.starts_with("x-")).map(|(status, it)| self.response(status, it)).collect()
    }

    /// The response that documents `status`: its own, else its range's, else the default.
    pub fn response_for(self, status: u16) -> Option<Response> {
        let responses = self.responses();
        let find = |key: &str| responses.iter().find(|response| response.status.eq_ignore_ascii_case(key));
        find(&status.to_string()).or_else(|| find(&format!("{}XX", status / 100))).or_else(|| find("default")).cloned()
    }

    fn response(self, status: &'static str, written: Node<'static>) -> Response {
        let spec = self.spec;
        let node = match spec.resolve(written) {
            Ok(node) => node,
            Err(failure) => return Response { status, failure: Some(failure), ..Response::default() },
        };
        let is_swagger = spec.version() == Version::Swagger2;
        Response {
            status,
            summary: spec.annotation(written, node, "summary"),
            description: spec.annotation(written, node, "description"),
            headers: Parameter::headers_in(spec, node),
            content: if is_swagger { self.swagger_content(node) } else { MediaType::all_in(spec, node) },
            links: node.entries_of("links").map(|(name, link)| ResponseLink::new(spec, name, link)).collect(),
            node: Some(node),
            failure: None,
        }
    }

    fn swagger_content(self, response: Node<'static>) -> Vec<MediaType> {
        let schema = response.get("schema");
        let mut names = if schema.is_some() { self.swagger_media_types("produces") } else { Vec::new() };
        let examples = response.entries_of("examples");
        let is_listed = |name: &&str| names.iter().any(|listed| !listed.contains('*') && media::includes(listed, name));
        names.extend(examples.clone().map(|(name, _)| name).filter(|name| !is_listed(name)).collect::<Vec<_>>());
        if names.is_empty() && schema.is_some() {
            names.push("application/json");
        }
        let example = |name| Some(media::best_match(examples.clone(), |(key, _)| key, name)?.1);
        names
            .into_iter()
            .map(|name| MediaType { name, schema, example: example(name), ..MediaType::default() })
            .collect()
    }
}

impl Response {
    /// The one to show first: the first success, or else the first.
    pub fn first_to_show(responses: &[Response]) -> usize {
        responses.iter().position(|response| response.status.starts_with('2')).unwrap_or(0)
    }
}

impl ResponseLink {
    fn new(spec: &'static Spec, name: &'static str, written: Node<'static>) -> Result<ResponseLink, RefError> {
        let node = spec.resolve(written)?;
        let operation_ref = node.str("operationRef");
        let target = operation_ref.and_then(|reference| spec.references().target(node, reference).ok());
        Ok(ResponseLink {
            name,
            description: spec.annotation(written, node, "description"),
            operation_id: node.text("operationId"),
            operation_ref,
            referred_operation: target.and_then(|target| spec.resolve(target).ok()),
            parameters: node.entries_of("parameters").collect(),
            request_body: node.get("requestBody"),
            server: node.get("server").and_then(|server| server.str("url")),
        })
    }
}
