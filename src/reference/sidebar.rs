//! The sidebar: every tag, with the operations of the one being read.

use std::sync::Arc;

use leptos::{html::Div, prelude::*, task::spawn_local};
use speclens_openapi::{Target, spec::Tag};

use super::{Listing, tags::starts_group};
use crate::{
    plugin::Rendered,
    viewer::{Viewer, slots::*},
    widgets::{PlaceLink, aria, in_parts, next_frame},
};

/// The height of `.sl-nav-row`.
const ROW_HEIGHT: f64 = 30.0;
const ROWS_AT_FIRST: usize = 30;

pub fn sidebar(viewer: Viewer, (): ()) -> Rendered {
    let listing = Listing::of(viewer);
    let list = NodeRef::<Div>::new();
    Effect::new(move || {
        viewer.current_place();
        spawn_local(keep_current_in_view(list));
    });
    let current_tag = Memo::new(move |_| match viewer.current_place() {
        Some(Target::Tag(tag) | Target::Operation { tag, .. }) => Some(tag),
        _ => None,
    });
    let entries = move || {
        let tags = listing.tags.get();
        let listed = tags.clone();
        let is_needed = move |range: std::ops::Range<usize>| {
            let holds_current = |part: &[ListedTag]| part.iter().any(|it| Some(it.tag) == current_tag.get());
            range.start < ROWS_AT_FIRST || listed.get(range).is_some_and(holds_current)
        };
        untrack(|| {
            in_parts(viewer, tags.len(), ROW_HEIGHT, is_needed, move |index| {
                tag_entry(viewer, &tags, index, current_tag)
            })
        })
    };
    Ok(view! {
        <div class="sl-sidebar-panel">
            <div class="sl-sidebar-head">{viewer.render(SEARCH, ())}</div>
            <div class="sl-sidebar-list" node_ref=list>{entries} {viewer.render(SIDEBAR_MODELS, ())}</div>
            <div class="sl-sidebar-foot">{viewer.render(PROBLEMS_BADGE, ())}</div>
        </div>
    }
    .into_any())
}

fn tag_entry(viewer: Viewer, tags: &[ListedTag], index: usize, current_tag: Memo<Option<usize>>) -> AnyView {
    let Some((listed, tag)) = tags.get(index).and_then(|it| Some((it, viewer.outline().tags.get(it.tag)?))) else {
        return ().into_any();
    };
    let Tag { title, depth, .. } = *tag;
    let (tag, operations) = (listed.tag, Arc::new(listed.operations.clone()));
    // The tag being read is unfolded, and so is the first before any is, unless the reader has said otherwise.
    let chosen = RwSignal::new(None);
    let is_unfolded = Memo::new(move |_| {
        let is_at_top = index == 0 && viewer.current_place().is_none();
        chosen.get().unwrap_or(is_at_top || current_tag.get() == Some(tag))
    });
    let fold_button = (!operations.is_empty()).then(|| {
        view! {
            <button
                type="button"
                class="sl-nav-fold sl-chevron"
                aria-label=format!("Operations of {title}")
                aria-expanded=move || aria(is_unfolded.get())
                on:click=move |_| chosen.set(Some(!is_unfolded.get_untracked()))
            />
        }
    });
    let entries = move || is_unfolded.get().then(|| untrack(|| operation_entries(viewer, tag, operations.clone())));
    view! {
        {starts_group(viewer, tags, index).map(|group| view! { <div class="sl-nav-group">{group}</div> })}
        <div class="sl-nav-tag" style=("--sl-depth", depth.to_string())>
            <div class="sl-nav-row">
                <PlaceLink viewer target=Target::Tag(tag) attr:aria-current=move || current(viewer, Target::Tag(tag))>
                    <span class="sl-nav-label">{title}</span>
                </PlaceLink>
                {fold_button}
            </div>
            <div class="sl-nav-children">{entries}</div>
        </div>
    }
    .into_any()
}

fn operation_entries(viewer: Viewer, tag: usize, operations: Arc<Vec<usize>>) -> AnyView {
    let listed = operations.clone();
    let is_needed = move |range: std::ops::Range<usize>| {
        let is_current = |&operation: &usize| viewer.current_place() == Some(Target::Operation { tag, operation });
        range.start == 0 || listed.get(range).is_some_and(|part| part.iter().any(is_current))
    };
    in_parts(viewer, operations.len(), ROW_HEIGHT, is_needed, move |index| {
        let entry = operations.get(index).and_then(|&it| Some((it, *viewer.outline().operations.get(it)?)));
        let Some((index, operation)) = entry else { return ().into_any() };
        let target = Target::Operation { tag, operation: index };
        view! {
            <div class="sl-nav-row" class:sl-deprecated=operation.is_deprecated()>
                <PlaceLink viewer target attr:title=operation.label() attr:aria-current=move || current(viewer, target)>
                    <span class="sl-nav-label">{operation.summary().unwrap_or(operation.path)}</span>
                    <span class="sl-nav-method" data-method=operation.method>{operation.method}</span>
                </PlaceLink>
            </div>
        }
        .into_any()
    })
}

fn current(viewer: Viewer, target: Target) -> Option<&'static str> {
    (viewer.current_place() == Some(target)).then_some("location")
}

/// Scrolls the list alone: `scrollIntoView` could move the page too.
async fn keep_current_in_view(list: NodeRef<Div>) {
    next_frame().await;
    let Some(list) = list.try_get_untracked().flatten() else { return };
    let Ok(Some(entry)) = list.query_selector("[aria-current]") else { return };
    let (frame, entry) = (list.get_bounding_client_rect(), entry.get_bounding_client_rect());
    let above = (entry.top() - frame.top() - 2.0 * ROW_HEIGHT).min(0.0);
    let below = (entry.bottom() - frame.bottom() + 2.0 * ROW_HEIGHT).max(0.0);
    list.set_scroll_top(list.scroll_top() + (above + below) as i32);
}
