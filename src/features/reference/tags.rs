//! The main column's tags. Only the first screen and a link's destination are drawn at once.

use std::{ops::Range, sync::Arc};

use leptos::prelude::*;
use speclens_openapi::{Target, spec::MAX_LISTED_OPERATIONS};

use super::Listing;
use crate::{
    ui::afresh_on,
    viewer_core::{
        Viewer,
        parts::{CLOSED_ROW_HEIGHT, Deferred, ExternalLink, LongMarkdown, copy_link_button, in_parts, place_toggle},
        place_name,
        registry::Rendered,
        slots::*,
    },
};

/// With its spacing.
const HEADING_HEIGHT: f64 = 84.0;
/// How much of the list is drawn for the first screen.
const HEIGHT_AT_FIRST: f64 = 500.0;

pub fn operations(viewer: Viewer, (): ()) -> Rendered {
    let tags = Listing::of(viewer).tags;
    let broken = viewer.outline().broken_paths.iter().map(|(path, error)| {
        view! {
            <p class="sl-notice sl-danger">
                <code>{*path}</code>
                ": "
                {error.to_string()}
            </p>
        }
    });
    let cut = viewer.outline().is_cut_short.then(|| {
        let text = format!(
            "This spec lists more than the limit of {MAX_LISTED_OPERATIONS} operations. The rest are left out."
        );
        view! { <p class="sl-notice sl-warning">{text}</p> }
    });
    let sections = afresh_on(tags, move || sections(viewer, &tags.get_untracked()));
    Ok(view! { <div class="sl-tags">{cut} {broken.collect_view()} {sections}</div> }.into_any())
}

pub fn tag_content(viewer: Viewer, listed: ListedTag) -> Rendered {
    let tag = viewer.outline().tags.get(listed.tag).ok_or("there is no such tag")?;
    let target = Target::Tag(listed.tag);
    let count = listed.operations.len();
    let operations = Arc::new(listed.operations);
    let rows = move || {
        if count == 0 || !viewer.is_open(target) {
            return None;
        }
        let rows = untrack(|| rows(viewer, listed.tag, operations.clone()));
        Some(view! { <div class="sl-operations">{rows}</div> })
    };
    let badge = (count > 0).then(|| {
        view! {
            <span class="sl-badge" title="Operations">
                {count.to_string()}
            </span>
        }
    });
    let description = tag.description.map(|text| {
        view! {
            <div class="sl-tag-text">
                <LongMarkdown viewer text under_level=2 lines=4 />
            </div>
        }
    });
    Ok(view! {
        <div class="sl-tag-head">
            <h2>{place_toggle(viewer, target, view! { <bdi>{tag.title}</bdi> }.into_any())}</h2>
            {badge}
            {copy_link_button(viewer, target, "Copy a link to this tag")}
            {tag.external_docs.clone().map(|link| view! { <ExternalLink viewer link /> })}
        </div>
        {description}
        {rows}
    }
    .into_any())
}

/// The `x-tagGroups` heading that goes above the tag at `index`.
pub fn starts_group(viewer: Viewer, tags: &[ListedTag], index: usize) -> Option<&'static str> {
    let group_at = |index: usize| viewer.outline().tags.get(tags.get(index)?.tag)?.group;
    let group = group_at(index)?;
    let group_before = index.checked_sub(1).and_then(group_at);
    if group_before == Some(group) { None } else { Some(group) }
}

fn sections(viewer: Viewer, tags: &[ListedTag]) -> AnyView {
    if tags.is_empty() {
        let has_tags = !viewer.outline().tags.is_empty();
        let text = if has_tags { "No tag matches. The filter heeds case." } else { "This spec has no operations." };
        return view! { <p class="sl-empty">{text}</p> }.into_any();
    }
    let mut top = 0.0;
    let section = |(index, listed): (usize, &ListedTag)| {
        let listed = listed.clone();
        let tag = listed.tag;
        let entry = viewer.outline().tags.get(tag)?;
        let rows = if viewer.is_open(Target::Tag(tag)) { listed.operations.len() } else { 0 };
        let height = HEADING_HEIGHT + rows as f64 * CLOSED_ROW_HEIGHT;
        let is_on_first_screen = top < HEIGHT_AT_FIRST;
        top += height;
        let is_nested = entry.depth > 0;
        let now = Signal::derive(move || is_on_first_screen || destination_tag(viewer) == Some(tag));
        Some(view! {
            {starts_group(viewer, tags, index)
                .map(|group| {
                    view! {
                        <p class="sl-tag-group">
                            <bdi>{group}</bdi>
                        </p>
                    }
                })}
            <section
                class="sl-tag"
                class:sl-nested=is_nested
                data-tag=entry.name
                data-place=place_name(Target::Tag(tag))
            >
                <Deferred viewer height now ahead=true>
                    {viewer.render(OPERATION_TAG, listed.clone())}
                </Deferred>
            </section>
        })
    };
    tags.iter().enumerate().map(section).collect_view().into_any()
}

fn destination_tag(viewer: Viewer) -> Option<usize> {
    match viewer.destination()? {
        Target::Tag(tag) | Target::Operation { tag, .. } => Some(tag),
        _ => None,
    }
}

fn rows(viewer: Viewer, tag: usize, operations: Arc<Vec<usize>>) -> AnyView {
    let listed = operations.clone();
    let is_needed = move |range: Range<usize>| {
        let is_destination = |&operation: &usize| viewer.destination() == Some(Target::Operation { tag, operation });
        range.start == 0 || listed.get(range).is_some_and(|part| part.iter().any(is_destination))
    };
    in_parts(viewer, operations.len(), CLOSED_ROW_HEIGHT, is_needed, move |row| {
        let Some(&index) = operations.get(row) else { return ().into_any() };
        let Some(&operation) = viewer.outline().operations.get(index) else { return ().into_any() };
        let target = Target::Operation { tag, operation: index };
        viewer.render(OPERATION_CONTAINER, ListedOperation { operation, target })
    })
}
