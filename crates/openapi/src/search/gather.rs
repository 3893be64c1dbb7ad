//! Which texts of an operation, a tag or a schema can be found.

use std::collections::HashSet;

use super::{Entry, Field, MAX_TITLE_BYTES};
use crate::{Node, NodeKey, Operation, Spec, Target, spec::MediaType};

/// How many schemas are read for one entry, and how many texts and bytes are kept of it.
const MAX_SCHEMAS: usize = 2000;
const MAX_TEXTS: usize = 4000;
const MAX_BYTES: usize = 200_000;

pub struct Gatherer<'a> {
    spec: &'static Spec,
    named_schemas: &'a HashSet<NodeKey>,
    /// Those still to read come after those that have been, so that outer fields come first.
    schemas: Vec<Node<'static>>,
    seen_schemas: HashSet<NodeKey>,
    seen_texts: HashSet<&'static str>,
    bytes_left: usize,
    pub texts: Vec<(Field, &'static str)>,
}

impl<'a> Gatherer<'a> {
    pub fn new(spec: &'static Spec, named_schemas: &'a HashSet<NodeKey>) -> Gatherer<'a> {
        let (schemas, seen_schemas, seen_texts, texts) = Default::default();
        Gatherer { spec, named_schemas, schemas, seen_schemas, seen_texts, bytes_left: MAX_BYTES, texts }
    }

    pub fn add_names(&mut self, entry: &Entry) {
        self.add(Field::Title, Some(entry.title));
        if let Some(operation) = entry.operation {
            self.add(Field::Path, Some(operation.path));
            self.add(Field::Method, Some(operation.method));
            self.add(Field::Id, operation.id());
            self.add(Field::Tag, operation.tags());
        } else if let Some(node) = entry.node {
            self.add(Field::Id, node.text("name").filter(|_| matches!(entry.target, Target::Tag(_))));
            self.add(Field::Description, node.str("title"));
        }
    }

    pub fn add_details(&mut self, entry: &Entry) {
        let Some(written) = entry.node else { return };
        let node = self.spec.resolve(written).unwrap_or(written);
        self.add(Field::Description, self.spec.references().text(node, "description"));
        match (entry.operation, entry.target) {
            (Some(operation), _) => self.add_operation(operation),
            (None, Target::Schema(_)) => self.schemas.extend([written, node]),
            _ => {}
        }
        for place in 0..MAX_SCHEMAS {
            let Some(&schema) = self.schemas.get(place) else { break };
            self.add_schema(schema);
        }
    }

    fn add_operation(&mut self, operation: Operation) {
        self.add(Field::Description, operation.summary().filter(|it| it.len() > MAX_TITLE_BYTES));
        let responses = operation.responses();
        let headers = responses.iter().flat_map(|response| response.headers.iter().flatten().cloned());
        for parameter in operation.parameters().into_iter().chain(headers) {
            self.add(Field::Parameter, Some(parameter.name));
            self.add(Field::Detail, parameter.description);
            self.queue(parameter.schema);
        }
        if let Some(Ok(body)) = operation.request_body() {
            self.add_content(body.description, &body.content);
        }
        for response in &responses {
            self.add_content(response.description, &response.content);
        }
        self.add(Field::Detail, operation.node.entries_of("callbacks").map(|(name, _)| name));
    }

    fn add_content(&mut self, description: Option<&'static str>, content: &[MediaType]) {
        self.add(Field::Detail, description);
        self.queue(content.iter().flat_map(|media_type| [media_type.schema, media_type.item_schema]).flatten());
    }

    fn add_schema(&mut self, schema: Node<'static>) {
        for (keyword, value) in schema.entries() {
            match keyword {
                "description" => self.add(Field::Detail, value.as_str()),
                "enum" => self.add(Field::Value, value.items().filter_map(Node::as_str)),
                "const" => self.add(Field::Value, value.as_str()),
                "properties" => {
                    self.add(Field::Property, value.entries().map(|(name, _)| name));
                    self.queue(value.entries().map(|(_, property)| property));
                }
                "allOf" | "anyOf" | "oneOf" | "prefixItems" => self.queue(value.items()),
                "patternProperties" | "$defs" => self.queue(value.entries().map(|(_, inner)| inner)),
                "items" | "additionalProperties" | "then" | "else" => self.queue(Some(value)),
                "$ref" => self.queue(value.as_str().and_then(|it| self.spec.references().target(schema, it).ok())),
                _ => {}
            }
        }
    }

    fn queue(&mut self, schemas: impl IntoIterator<Item = Node<'static>>) {
        let is_new =
            |it: &Node| !self.named_schemas.contains(&it.identity()) && self.seen_schemas.insert(it.identity());
        let room = MAX_SCHEMAS.saturating_sub(self.schemas.len());
        self.schemas.extend(schemas.into_iter().take(room).filter(is_new));
    }

    fn add(&mut self, field: Field, texts: impl IntoIterator<Item = &'static str>) {
        for text in texts.into_iter().take(MAX_TEXTS.saturating_sub(self.texts.len())) {
            let text = text.get(..text.floor_char_boundary(self.bytes_left)).unwrap_or_default();
            if !text.is_empty() && self.seen_texts.insert(text) {
                self.bytes_left -= text.len();
                self.texts.push((field, text));
            }
        }
    }
}
