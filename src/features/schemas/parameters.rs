//! An operation's parameters by location, and the row that response headers share with them.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    example::Example,
    schema::{Schema, Type},
    spec::{Location, Parameter, Style},
};

use super::{
    facts::{Fact, short_text},
    field::{Field, field_row},
    tree::{Cursor, field_list},
};
use crate::viewer_core::{Viewer, parts::failure_notice, registry::Rendered};

const MAX_EXAMPLES: usize = 10;

pub fn parameters(viewer: Viewer, operation: Operation) -> Rendered {
    let all = operation.parameters();
    let group = |location: Location| {
        let listed: Vec<_> = all.iter().filter(|parameter| parameter.location == location).cloned().collect();
        if listed.is_empty() {
            return None;
        }
        Some(view! {
            <div data-part="parameters" data-location=location.name()>
                <h4 class="sl-section-title">{title_of(location)}</h4>
                {parameter_rows(viewer, listed)}
            </div>
        })
    };
    let broken = operation.broken_parameters().iter().map(failure_notice).collect_view();
    Ok(view! {
        {Location::ALL.into_iter().filter_map(group).collect_view()}
        {broken}
    }
    .into_any())
}

pub fn parameter_rows(viewer: Viewer, parameters: Vec<Parameter>) -> AnyView {
    let count = parameters.len();
    let row = move |index: usize| parameters.get(index).map(|it| parameter_row(viewer, it)).into_any();
    field_list(viewer, count, Arc::new(row))
}

pub fn parameter_row(viewer: Viewer, parameter: &Parameter) -> AnyView {
    let spec = viewer.spec();
    let options = viewer.options();
    let schema = Schema::any(spec).below(parameter.schema);
    let mut facts: Vec<_> =
        Example::of_parameter(spec, parameter).iter().take(MAX_EXAMPLES).map(example_fact).collect();
    let is_compound = schema.types().iter().any(|it| matches!(it, Type::Array | Type::Object));
    if let Some(media_type) = &parameter.content {
        facts.push(Fact::value("sent as", media_type.name));
    } else if is_compound || !matches!(parameter.style, Style::Simple | Style::Form) {
        facts.push(style_fact(parameter.style, parameter.explode));
    }
    if parameter.allow_empty_value {
        facts.push(Fact::words("may be empty"));
    }
    if parameter.allow_reserved {
        facts.push(Fact::words("reserved characters are not escaped"));
    }
    let field = Field {
        required: parameter.required,
        deprecated: parameter.deprecated || schema.is_deprecated(),
        description: parameter.description,
        shows_limits: options.show_common_extensions,
        facts,
        holder: Some(parameter.node),
        ..Field::new(parameter.name, schema)
    };
    field_row(Cursor::new(viewer, None, options.default_model_expand_depth.saturating_sub(1)), field)
}

pub fn style_fact(style: Style, explode: bool) -> Fact {
    let is_exploded = explode && style != Style::DeepObject;
    Fact::words(format!("{} style{}", style.name(), if is_exploded { ", exploded" } else { "" }))
}

fn example_fact(example: &Example) -> Fact {
    let words = example.name.map_or("example".to_owned(), |_| format!("example ({})", example.label()));
    let value = example.data.map(short_text).or(example.serialized.map(str::to_owned));
    let elsewhere = || example.external.as_ref().map(ToString::to_string);
    let failure = || example.failure.as_ref().map(ToString::to_string);
    Fact { words, values: value.or_else(elsewhere).or_else(failure).into_iter().collect() }
}

fn title_of(location: Location) -> &'static str {
    match location {
        Location::Path => "Path parameters",
        Location::Query => "Query parameters",
        Location::QueryString => "Query string",
        Location::Header => "Headers",
        Location::Cookie => "Cookies",
    }
}
