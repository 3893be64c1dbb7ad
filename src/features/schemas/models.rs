//! The Schemas section. A spec may have thousands, so rows are drawn in parts and a closed one stays light.

use std::{ops::Range, sync::Arc};

use leptos::prelude::*;
use speclens_openapi::{Target, schema::Schema};

use super::{
    example_panel::{panel, title},
    tree::{Cursor, tree},
    used_by::used_by,
};
use crate::viewer_core::{
    Selection, Viewer,
    parts::{CLOSED_ROW_HEIGHT, Deferred, WithFiles, copy_link_button, in_parts, place_toggle},
    place_name,
    registry::Rendered,
    slots::{MODEL_WRAPPER, NamedSchema},
};

const TYPICAL_BODY_HEIGHT: f64 = 400.0;
/// Below this many operations, the section's start may be on the first screen.
const FEW_OPERATIONS: usize = 16;

pub fn models(viewer: Viewer, (): ()) -> Rendered {
    let Some(schemas) = listed(viewer) else { return Ok(().into_any()) };
    let count = schemas.len();
    let target = Target::Schemas;
    let rows = move || {
        if !viewer.is_open(target) {
            return None;
        }
        let rows = untrack(|| rows(viewer, schemas.clone()));
        Some(view! { <div class="sl-operations">{rows}</div> })
    };
    Ok(view! {
        <section class="sl-tag" data-part="schemas" data-place=place_name(target)>
            <div class="sl-tag-head">
                <h2>{place_toggle(viewer, target, "Schemas".into_any())}</h2>
                <span class="sl-badge">{count.to_string()}</span>
                {copy_link_button(viewer, target, "Copy a link to the schemas")}
            </div>
            {rows}
        </section>
    }
    .into_any())
}

pub fn model(viewer: Viewer, named: NamedSchema) -> Rendered {
    let NamedSchema { name, node } = named;
    let target = Target::Schema(name);
    // A schema in a file that is not loaded yet has no summary, rather than costing a request.
    let schema = Schema::new(viewer.spec(), node);
    let summary =
        schema.description().or(schema.title().filter(|&title| title != name)).and_then(|it| it.trim().lines().next());
    let body = move || {
        let all_open = viewer.options().default_models_expand_depth > 1;
        let now = Signal::derive(move || !all_open || viewer.destination() == Some(target));
        view! {
            <Deferred viewer height=TYPICAL_BODY_HEIGHT now ahead=true>
                <WithFiles viewer starts=vec![node]>
                    {model_body(viewer, named)}
                </WithFiles>
            </Deferred>
        }
    };
    let headline = view! {
        <span class="sl-path" class:sl-deprecated=schema.is_deprecated()>
            {name}
        </span>
        <span class="sl-summary" dir="auto">
            {summary}
        </span>
    };
    Ok(view! {
        <div class="sl-operation" data-schema=name data-place=place_name(target)>
            <div class="sl-operation-row">
                <h3>{place_toggle(viewer, target, headline.into_any())}</h3>
                {copy_link_button(viewer, target, "Copy a link to this schema")}
            </div>
            {move || viewer.is_open(target).then(body)}
        </div>
    }
    .into_any())
}

/// The named schemas, unless there are none or the options hide them.
pub fn listed(viewer: Viewer) -> Option<Arc<[NamedSchema]>> {
    if viewer.options().default_models_expand_depth < 0 {
        return None;
    }
    let schemas = viewer.spec().schemas();
    if schemas.is_empty() {
        return None;
    }
    Some(schemas.into_iter().map(|(name, node)| NamedSchema { name, node }).collect())
}

/// Whether `place` is one of the `schemas` in `range`.
pub fn holds(schemas: &[NamedSchema], range: Range<usize>, place: Option<Target>) -> bool {
    let Some(Target::Schema(name)) = place else { return false };
    schemas.get(range).is_some_and(|part| part.iter().any(|schema| schema.name == name))
}

fn rows(viewer: Viewer, schemas: Arc<[NamedSchema]>) -> AnyView {
    let count = schemas.len();
    let listed = schemas.clone();
    let is_near_top = viewer.outline().operations.len() < FEW_OPERATIONS;
    let is_needed = move |range: Range<usize>| {
        let destination = viewer.destination();
        (range.start == 0 && (is_near_top || destination == Some(Target::Schemas)))
            || holds(&listed, range, destination)
    };
    let row = move |index: usize| schemas.get(index).map(|&named| viewer.render(MODEL_WRAPPER, named)).into_any();
    in_parts(viewer, count, CLOSED_ROW_HEIGHT, is_needed, row)
}

fn model_body(viewer: Viewer, NamedSchema { name, node }: NamedSchema) -> AnyView {
    let selection = Selection::schema(viewer, name, node);
    // The list is the first level, and its rows are the second.
    let levels = viewer.options().default_models_expand_depth.saturating_sub(1).max(1);
    let cursor = Cursor::new(viewer, Some(selection), levels);
    view! {
        <div class="sl-operation-body">
            {tree(cursor, Schema::new(viewer.spec(), node), Some(name))}
            <div class="sl-operation-console">
                {panel(selection, title("Example"), "schema-example")} {used_by(viewer, node)}
            </div>
        </div>
    }
    .into_any()
}
