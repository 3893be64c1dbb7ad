//! The sidebar's entry for the Schemas section, which unfolds while the reader is there.

use std::{ops::Range, sync::Arc};

use leptos::prelude::*;
use speclens_openapi::Target;

use super::{
    models::{holds, listed},
    slots::NamedSchema,
};
use crate::{
    plugin::Rendered,
    viewer::Viewer,
    widgets::{PlaceLink, aria, in_parts},
};

/// The height of `.sl-nav-row`.
const ROW_HEIGHT: f64 = 30.0;

pub fn sidebar_models(viewer: Viewer, (): ()) -> Rendered {
    let Some(schemas) = listed(viewer) else { return Ok(().into_any()) };
    let chosen = RwSignal::new(None);
    let is_there = move || matches!(viewer.current_place(), Some(Target::Schemas | Target::Schema(_)));
    let is_unfolded = Memo::new(move |_| chosen.get().unwrap_or_else(is_there));
    Ok(view! {
        <div class="sl-nav-tag sl-nav-schemas">
            <div class="sl-nav-row">
                {entry(viewer, Target::Schemas, "Schemas")}
                <button
                    type="button"
                    class="sl-nav-fold sl-chevron"
                    aria-label="List of schemas"
                    aria-expanded=move || aria(is_unfolded.get())
                    on:click=move |_| chosen.set(Some(!is_unfolded.get_untracked()))
                />
            </div>
            <div class="sl-nav-children">{move || is_unfolded.get().then(|| untrack(|| entries(viewer, schemas.clone())))}</div>
        </div>
    }
    .into_any())
}

fn entries(viewer: Viewer, schemas: Arc<[NamedSchema]>) -> AnyView {
    let (count, listed) = (schemas.len(), schemas.clone());
    let is_needed = move |range: Range<usize>| range.start == 0 || holds(&listed, range, viewer.current_place());
    in_parts(viewer, count, ROW_HEIGHT, is_needed, move |index| {
        let row = |it: &NamedSchema| view! { <div class="sl-nav-row">{entry(viewer, Target::Schema(it.name), it.name)}</div> };
        schemas.get(index).map(row).into_any()
    })
}

fn entry(viewer: Viewer, target: Target, label: &'static str) -> AnyView {
    let current = move || (viewer.current_place() == Some(target)).then_some("location");
    view! {
        <PlaceLink viewer target attr:title=label attr:aria-current=current>
            <span class="sl-nav-label" class:sl-namespaced=label.contains('.')><bdi>{label}</bdi></span>
        </PlaceLink>
    }
    .into_any()
}
