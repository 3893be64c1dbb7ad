//! The inputs of one operation.

use super::{BodyForm, Field, FieldKind, media, write_value};
use crate::{
    Operation, Value, Version,
    example::{Example, parameter_value},
    schema::Schema,
    spec::{Location, Parameter, Style},
    text::template_names,
};

/// OpenAPI 3 says to ignore header parameters with these names, which other parts of an operation decide.
const RESERVED_HEADERS: [&str; 3] = ["accept", "content-type", "authorization"];

#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub operation: Operation,
    pub parameters: Vec<(Parameter, Field)>,
    pub body: Option<BodyForm>,
    /// The media type to ask for, if a success documents any.
    pub accept: Option<Field>,
}

impl Form {
    /// A form without its body, which follows the chosen media type. `parameter_macro` overrides a prefill.
    pub fn new(operation: Operation, parameter_macro: &dyn Fn(&Parameter) -> Option<Value>) -> Form {
        let with_field = |parameter: Parameter| {
            let mut field = parameter_field(operation, &parameter, parameter.label());
            if let Some(value) = parameter_macro(&parameter).filter(|value| *value != Value::Null) {
                field.prefill = write_value(&field.schema, &value);
            }
            (parameter, field)
        };
        let parameters = sendable_parameters(operation).into_iter().map(with_field).collect();
        Form { operation, parameters, body: None, accept: accept_field(operation) }
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        let body = self.body.iter().flat_map(|body| &body.fields);
        let body = body.flat_map(|field| std::iter::once(field).chain(&field.part_headers));
        self.parameters.iter().map(|(_, field)| field).chain(body).chain(&self.accept)
    }
}

pub(super) fn parameter_field(operation: Operation, parameter: &Parameter, key: String) -> Field {
    let spec = operation.spec;
    let schema = Schema::any(spec).below(parameter.schema);
    let text = |example: &Example| Some((example.label(), write_value(&schema, &example.value()?)));
    let examples = Example::of_parameter(spec, parameter).iter().filter_map(text).collect();
    // Only JSON and forms can be written from a value. Any other content is typed as it is sent.
    let content = parameter.content.as_ref().filter(|it| !media::is_json(it.name) && it.essence() != media::URLENCODED);
    let kind = content.map_or(FieldKind::Value, |content| FieldKind::Document(content.name));
    let field = Field { examples, kind, ..Field::new(key, parameter.name, parameter.required, schema) };
    field.prefilled(parameter_value(spec, parameter))
}

/// The path's own expressions decide its inputs, whichever of them the spec remembered to declare.
fn sendable_parameters(operation: Operation) -> Vec<Parameter> {
    let mut expressions: Vec<_> = template_names(operation.path).collect();
    let mut seen = std::collections::HashSet::new();
    expressions.retain(|name| seen.insert(*name));
    let is_reserved = |name: &str| {
        operation.spec.version() != Version::Swagger2 && RESERVED_HEADERS.iter().any(|it| it.eq_ignore_ascii_case(name))
    };
    let mut parameters = operation.parameters();
    parameters.retain(|parameter| match parameter.location {
        Location::Path => seen.remove(parameter.name),
        Location::Header => !is_reserved(parameter.name),
        _ => true,
    });
    let undeclared = expressions.into_iter().filter(|name| seen.contains(name));
    undeclared.map(|name| undeclared_parameter(operation, name)).chain(parameters).collect()
}

fn undeclared_parameter(operation: Operation, name: &'static str) -> Parameter {
    Parameter {
        node: operation.node,
        name,
        location: Location::Path,
        description: None,
        required: true,
        deprecated: false,
        allow_empty_value: false,
        allow_reserved: false,
        style: Style::Simple,
        explode: false,
        schema: None,
        content: None,
    }
}

fn accept_field(operation: Operation) -> Option<Field> {
    let responses = operation.responses();
    let has_success = responses.iter().any(|response| response.status.starts_with('2'));
    let answers =
        responses.iter().filter(|it| if has_success { it.status.starts_with('2') } else { it.status == "default" });
    let mut choices: Vec<_> = answers.flat_map(|it| &it.content).map(|content| content.name.to_owned()).collect();
    if choices.is_empty() && operation.spec.version() == Version::Swagger2 {
        choices.extend(operation.swagger_media_types("produces").into_iter().map(str::to_owned));
    }
    let mut seen = std::collections::HashSet::new();
    choices.retain(|name| seen.insert(name.clone()));
    let prefill = choices.first()?.clone();
    Some(Field { prefill, choices, ..Field::new("accept".to_owned(), "Accept", false, Schema::any(operation.spec)) })
}
