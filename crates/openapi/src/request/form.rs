//! The inputs of one operation.

use std::collections::{HashMap, HashSet};

use super::{BodyForm, Field, FieldKind, media, write_value};
use crate::{
    Operation, Value, Version,
    example::{Example, parameter_value},
    path_template::{Variable, variables_in},
    schema::Schema,
    spec::{ANY_METHOD, Location, Parameter, Style},
};

/// OpenAPI 3 says to ignore header parameters with these names, which other parts of an operation decide.
const RESERVED_HEADERS: [&str; 3] = ["accept", "content-type", "authorization"];

/// The key of the field that chooses the method.
pub(super) const METHOD: &str = "method";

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
        let declared = sendable_parameters(operation).into_iter().map(with_field);
        let parameters = method_input(operation).into_iter().chain(declared).collect();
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
    let text =
        |example: &Example| Some((example.label(), write_value(&schema, &example.value_for(parameter, &schema)?)));
    let examples = Example::of_parameter(spec, parameter).iter().filter_map(text).collect();
    // Only JSON and forms can be written from a value. Any other content is typed as it is sent.
    let content = parameter.content.as_ref().filter(|it| !media::is_json(it.name) && it.essence() != media::URLENCODED);
    let kind = content.map_or(FieldKind::Value, |content| FieldKind::Document(content.name));
    let field = Field { examples, kind, ..Field::new(key, parameter.name, parameter.required, schema) };
    field.prefilled(parameter_value(spec, parameter))
}

/// The path's own expressions decide its inputs, whichever of them the spec remembered to declare.
fn sendable_parameters(operation: Operation) -> Vec<Parameter> {
    let template = operation.path_template();
    let is_reserved = |name: &str| {
        operation.spec.version() != Version::Swagger2 && RESERVED_HEADERS.iter().any(|it| it.eq_ignore_ascii_case(name))
    };
    let variables: HashMap<_, _> = template.variables().map(|variable| (variable.name, variable)).collect();
    let mut parameters = operation.parameters();
    parameters.retain_mut(|parameter| match parameter.location {
        Location::Path => {
            let Some(variable) = variables.get(parameter.name) else { return false };
            parameter.required = !variable.is_optional;
            true
        }
        Location::Header => !is_reserved(parameter.name),
        _ => true,
    });
    let mut known: HashSet<_> = parameters.iter().map(|parameter| (parameter.location, parameter.name)).collect();
    let mut undeclared = Vec::new();
    for variable in variables_in(&template.path) {
        if known.insert((Location::Path, variable.name)) {
            let required = !variable.is_optional;
            undeclared.push(Parameter { required, ..undeclared_parameter(operation, variable.name) });
        }
    }
    for pair in &template.query {
        for Variable { name, is_optional, .. } in pair.variables() {
            let fitting = [(Location::Query, pair.key), (Location::Query, name), (Location::Path, name)];
            if fitting.iter().any(|parameter| known.contains(parameter)) {
                continue;
            }
            let mut parameter = undeclared_parameter(operation, name);
            if is_optional {
                (parameter.location, parameter.style, parameter.required) = (Location::Query, Style::Form, false);
            }
            known.insert((parameter.location, name));
            undeclared.push(parameter);
        }
    }
    undeclared.into_iter().chain(parameters).collect()
}

/// For an operation that serves any method. It stands with the path's inputs, since the two make the request line.
fn method_input(operation: Operation) -> Option<(Parameter, Field)> {
    if operation.method != ANY_METHOD {
        return None;
    }
    let choices: Vec<_> = operation.methods().into_iter().map(str::to_owned).collect();
    let field = Field::new(METHOD.to_owned(), "Method", true, Schema::any(operation.spec));
    Some((undeclared_parameter(operation, ""), Field { prefill: choices.first()?.clone(), choices, ..field }))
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
    let mut seen = HashSet::new();
    choices.retain(|name| seen.insert(name.clone()));
    let prefill = choices.first()?.clone();
    Some(Field { prefill, choices, ..Field::new("accept".to_owned(), "Accept", false, Schema::any(operation.spec)) })
}
