//! The sidebar's entry for the Schemas section, which unfolds while the reader is there.

use std::{ops::Range, sync::Arc};

use leptos::prelude::*;
use speclens_openapi::Target;

use super::models::{holds, listed};
use crate::viewer_core::{
    Viewer,
    parts::{NAV_ROW_HEIGHT, in_parts, nav_branch, nav_link},
    registry::Rendered,
    slots::NamedSchema,
};

pub fn sidebar_models(viewer: Viewer, (): ()) -> Rendered {
    let Some(schemas) = listed(viewer) else { return Ok(().into_any()) };
    let is_there = Signal::derive(move || matches!(viewer.current_place(), Some(Target::Schemas | Target::Schema(_))));
    let link = entry(viewer, Target::Schemas, "Schemas");
    let branch =
        nav_branch(link, "List of schemas".to_owned(), is_there, Box::new(move || entries(viewer, schemas.clone())));
    Ok(view! { <div class="sl-nav-tag sl-nav-schemas">{branch}</div> }.into_any())
}

fn entries(viewer: Viewer, schemas: Arc<[NamedSchema]>) -> AnyView {
    let listed = schemas.clone();
    let is_needed = move |range: Range<usize>| range.start == 0 || holds(&listed, range, viewer.current_place());
    in_parts(viewer, schemas.len(), NAV_ROW_HEIGHT, is_needed, move |index| {
        let Some(&NamedSchema { name, .. }) = schemas.get(index) else { return ().into_any() };
        view! { <div class="sl-nav-row">{entry(viewer, Target::Schema(name), name)}</div> }.into_any()
    })
}

fn entry(viewer: Viewer, target: Target, label: &'static str) -> AnyView {
    let content = view! {
        <span class="sl-nav-label" class:sl-namespaced=label.contains('.')>
            <bdi>{label}</bdi>
        </span>
    };
    nav_link(viewer, target, Some(label.to_owned()), content.into_any())
}
