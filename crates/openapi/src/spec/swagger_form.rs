//! Swagger 2.0's `formData` parameters as the request body that OpenAPI 3 would have written.

use std::sync::PoisonError;

use super::{Encoding, MediaType, Operation, RequestBody, Spec, Style};
use crate::{
    Document, Node, Value,
    media::{FORM_DATA, URLENCODED, includes},
};

type Field = (&'static str, Node<'static>);

impl Operation {
    pub(super) fn swagger_form(self) -> Option<RequestBody> {
        let nodes = self.parameter_nodes().into_iter().filter(|(_, node)| node.str("in") == Some("formData"));
        let fields: Vec<Field> = nodes.filter_map(|(_, node)| Some((node.text("name")?, node))).collect();
        if fields.is_empty() {
            return None;
        }
        let has_file = fields.iter().any(|&(_, node)| is_file(node) || node.get("items").is_some_and(is_file));
        let mut names = self.swagger_media_types("consumes");
        names.retain(|name| includes(FORM_DATA, name) || (includes(URLENCODED, name) && !has_file));
        if names.is_empty() {
            names.push(if has_file { FORM_DATA } else { URLENCODED });
        }
        let lists = fields.iter().filter(|(_, node)| node.str("type") == Some("array"));
        let styled = |&(name, node): &Field| {
            (name, Encoding { style: Some(Style::of_collection(node, Style::Form)), ..Encoding::default() })
        };
        let encoding: Vec<_> = lists.filter(|(_, node)| !node.get("items").is_some_and(is_file)).map(styled).collect();
        let schema = Some(self.form_schema(&fields));
        let media_type = |name| MediaType { name, schema, encoding: encoding.clone(), ..MediaType::default() };
        Some(RequestBody {
            description: None,
            required: fields.iter().any(|(_, node)| node.flag("required")),
            content: names.into_iter().map(media_type).collect(),
        })
    }

    fn form_schema(self, fields: &[Field]) -> Node<'static> {
        let key = (self.node.identity(), self.path_part("parameters").unwrap_or(self.node).identity());
        let mut schemas = self.spec.form_schemas.lock().unwrap_or_else(PoisonError::into_inner);
        *schemas.entry(key).or_insert_with(|| {
            let required = fields.iter().filter(|(_, node)| node.flag("required")).map(|&(name, _)| name.into());
            let properties = fields.iter().map(|&(name, node)| (name, field_schema(self.spec, node)));
            let schema = Value::object([
                ("type", "object".into()),
                ("required", Value::Array(required.collect())),
                ("properties", Value::object(properties)),
            ]);
            Document::from_value(&schema).keep().root()
        })
    }
}

fn is_file(node: Node) -> bool {
    node.str("type") == Some("file")
}

fn field_schema(spec: &Spec, node: Node<'static>) -> Value {
    let mut schema = Value::Object(Vec::new());
    for (key, value) in node.entries() {
        match (key, value.as_str()) {
            ("name" | "in" | "required" | "collectionFormat" | "allowEmptyValue", _) => {}
            ("items", _) => schema.set(key, field_schema(spec, value)),
            ("x-example", _) => schema.set("example", value.to_value()),
            // The schema is a document of its own, from which a relative reference would lead nowhere.
            ("$ref", Some(reference)) => {
                schema
                    .set(key, spec.references().address(node, reference).map_or(reference.into(), String::from).into());
            }
            _ => schema.set(key, value.to_value()),
        }
    }
    if is_file(node) {
        schema.set("type", "string".into());
        schema.set("format", "binary".into());
    }
    schema
}
