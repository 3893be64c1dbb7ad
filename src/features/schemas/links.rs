//! A response's links: which operation its values feed, and how.

use leptos::prelude::*;
use speclens_openapi::{Operation, spec::ResponseLink};

use super::facts::{Fact, fact_line, short_text};
use crate::viewer_core::{
    Viewer,
    parts::{Markdown, PlaceLink},
};

pub fn link_row(viewer: Viewer, link: &ResponseLink) -> AnyView {
    let is_target = |operation: &Operation| {
        link.referred_operation == Some(operation.node)
            || (link.operation_id.is_some() && link.operation_id == operation.id())
    };
    let found = viewer.outline().operations.iter().position(is_target);
    let destination = found.and_then(|index| operation_link(viewer, index)).unwrap_or_else(|| {
        let name = link.operation_id.or(link.operation_ref).unwrap_or("an operation");
        view! { <span class="sl-field-type">{format!("{name}, which is not in this spec")}</span> }.into_any()
    });
    let parameters = link.parameters.iter().map(|&(name, value)| Fact::value(&format!("{name} ="), short_text(value)));
    let body = link.request_body.map(|value| Fact::value("body =", short_text(value)));
    let facts = parameters.chain(body).chain(link.server.map(|url| Fact::value("on", url))).collect();
    let description = link.description.map(|text| {
        view! {
            <div class="sl-field-text">
                <Markdown viewer text />
            </div>
        }
    });
    view! {
        <div class="sl-field" data-link=link.name>
            <div class="sl-field-head">
                <span class="sl-field-name">{link.name}</span>
                " "
                {destination}
            </div>
            {description}
            {fact_line(facts)}
        </div>
    }
    .into_any()
}

/// A link to the operation at `index` in the outline.
pub fn operation_link(viewer: Viewer, index: usize) -> Option<AnyView> {
    let operation = *viewer.outline().operations.get(index)?;
    let target = viewer.links().first_place_of(index)?;
    let link = view! {
        <PlaceLink viewer target attr:class="sl-operation-link" attr:title=operation.summary()>
            <span class="sl-nav-method" data-method=operation.method>
                {operation.method}
            </span>
            " "
            <span>{operation.path}</span>
        </PlaceLink>
    };
    Some(link.into_any())
}
