//! The sidebar: every tag, with the operations of the one being read.

use std::sync::Arc;

use leptos::{html::Div, prelude::*, task::spawn_local};
use speclens_openapi::{Target, spec::Tag};

use super::{Listing, tags::starts_group};
use crate::{
    ui::next_frame,
    viewer_core::{
        Viewer,
        parts::{NAV_ROW_HEIGHT, in_parts, nav_branch, nav_link},
        registry::Rendered,
        slots::*,
    },
};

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
            in_parts(viewer, tags.len(), NAV_ROW_HEIGHT, is_needed, move |index| {
                tag_entry(viewer, &tags, index, current_tag)
            })
        })
    };
    Ok(view! {
        <div class="sl-sidebar-panel">
            <div class="sl-sidebar-head">{viewer.render(SEARCH, ())}</div>
            <div class="sl-sidebar-list" node_ref=list>
                {entries}
                {viewer.render(SIDEBAR_MODELS, ())}
            </div>
            <div class="sl-sidebar-foot">{viewer.render(PROBLEMS_BADGE, ())}</div>
        </div>
    }
    .into_any())
}

fn tag_entry(viewer: Viewer, tags: &[ListedTag], index: usize, current_tag: Memo<Option<usize>>) -> AnyView {
    let Some(listed) = tags.get(index) else { return ().into_any() };
    let tag = listed.tag;
    let Some(&Tag { title, depth, .. }) = viewer.outline().tags.get(tag) else { return ().into_any() };
    let operations = Arc::new(listed.operations.clone());
    let link = nav_link(
        viewer,
        Target::Tag(tag),
        None,
        view! {
            <span class="sl-nav-label" dir="auto">
                {title}
            </span>
        }
        .into_any(),
    );
    let row = if operations.is_empty() {
        view! { <div class="sl-nav-row">{link}</div> }.into_any()
    } else {
        // Before any tag is being read, the first is unfolded.
        let is_read = move || (index == 0 && viewer.current_place().is_none()) || current_tag.get() == Some(tag);
        let entries = Box::new(move || operation_entries(viewer, tag, operations.clone()));
        nav_branch(link, format!("Operations of {title}"), Signal::derive(is_read), entries)
    };
    view! {
        {starts_group(viewer, tags, index)
            .map(|group| {
                view! {
                    <div class="sl-nav-group">
                        <bdi>{group}</bdi>
                    </div>
                }
            })}
        <div class="sl-nav-tag" style=("--sl-depth", depth.to_string())>
            {row}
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
    in_parts(viewer, operations.len(), NAV_ROW_HEIGHT, is_needed, move |row| {
        let Some(&index) = operations.get(row) else { return ().into_any() };
        let Some(&operation) = viewer.outline().operations.get(index) else { return ().into_any() };
        let target = Target::Operation { tag, operation: index };
        let content = view! {
            <span class="sl-nav-label" dir="auto">
                {operation.summary().unwrap_or(operation.path)}
            </span>
            <span class="sl-nav-method" data-method=operation.method>
                {operation.method}
            </span>
        };
        let link = nav_link(viewer, target, Some(operation.label()), content.into_any());
        view! {
            <div class="sl-nav-row" class:sl-deprecated=operation.is_deprecated()>
                {link}
            </div>
        }
        .into_any()
    })
}

/// Scrolls the list alone: `scrollIntoView` could move the page too.
async fn keep_current_in_view(list: NodeRef<Div>) {
    next_frame().await;
    let Some(list) = list.try_get_untracked().flatten() else { return };
    let Ok(Some(entry)) = list.query_selector("[aria-current]") else { return };
    let (frame, entry) = (list.get_bounding_client_rect(), entry.get_bounding_client_rect());
    let above = (entry.top() - frame.top() - 2.0 * NAV_ROW_HEIGHT).min(0.0);
    let below = (entry.bottom() - frame.bottom() + 2.0 * NAV_ROW_HEIGHT).max(0.0);
    list.set_scroll_top(list.scroll_top() + (above + below) as i32);
}
