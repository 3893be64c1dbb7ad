//! The operations that use a schema.

use std::{cell::RefCell, rc::Rc};

use leptos::prelude::*;
use speclens_openapi::{Node, schema::Usage};

use super::{facts::more_button, links::operation_link};
use crate::{
    ui::{next_frame, next_task},
    viewer_core::{
        Viewer,
        parts::{FilesProgress, in_parts},
    },
};

const LINKS_AT_FIRST: usize = 8;
const LINK_HEIGHT: f64 = 26.0;

/// The index, once one has been asked for.
#[derive(Clone, Default)]
struct UsageCache(Rc<RefCell<Option<Index>>>);

struct Index {
    usage: Usage,
    /// How many files had been loaded when it was made, and whether those were all.
    files: usize,
    is_complete: bool,
}

#[derive(Clone, PartialEq)]
struct Users {
    operations: Vec<usize>,
    is_complete: bool,
}

pub fn used_by(viewer: Viewer, schema: Node<'static>) -> AnyView {
    let users = RwSignal::new(None);
    let is_loading = RwSignal::new(false);
    // The index reads the whole spec, so the schema is painted first.
    viewer.spawn_for_revision(async move {
        next_frame().await;
        next_task().await;
        users.try_set(Some(find(viewer, schema)));
    });
    let load_all = move |_| {
        is_loading.set(true);
        viewer.spawn_for_revision(async move {
            viewer.files().load_for(roots(viewer)).await;
            users.try_set(Some(find(viewer, schema)));
            is_loading.try_set(false);
        });
    };
    let content = move || {
        if is_loading.get() {
            return Some(view! { <FilesProgress files=viewer.files() /> }.into_any());
        }
        let Users { operations, is_complete } = users.get()?;
        let note = if !is_complete {
            view! {
                <p class="sl-muted">"Only the files loaded so far were searched."</p>
                <button type="button" class="sl-more" data-action="search-all-files" on:click=load_all>
                    "Search all files"
                </button>
            }
            .into_any()
        } else if operations.is_empty() {
            view! { <p class="sl-muted">"No operation uses this schema."</p> }.into_any()
        } else {
            ().into_any()
        };
        Some((links(viewer, operations), note).into_any())
    };
    view! {
        <div class="sl-used-by" data-part="used-by">
            <h4 class="sl-section-title">"Used by"</h4>
            {content}
        </div>
    }
    .into_any()
}

fn links(viewer: Viewer, operations: Vec<usize>) -> AnyView {
    let count = operations.len();
    let is_whole = RwSignal::new(false);
    let rows = move || {
        let shown = if is_whole.get() { count } else { count.min(LINKS_AT_FIRST) };
        let operations = operations.clone();
        let row = move |index: usize| operations.get(index).and_then(|&it| operation_link(viewer, it)).into_any();
        untrack(|| in_parts(viewer, shown, LINK_HEIGHT, |range| range.start == 0, row))
    };
    let more = (count > LINKS_AT_FIRST).then(|| more_button(is_whole, count - LINKS_AT_FIRST));
    (rows, more).into_any()
}

fn find(viewer: Viewer, schema: Node<'static>) -> Users {
    let spec = viewer.spec();
    let operations = &viewer.outline().operations;
    let files = spec.references().documents().len();
    let cache = viewer.state(UsageCache::default);
    let mut cache = cache.0.borrow_mut();
    cache.take_if(|index| index.files != files || !index.is_complete);
    let index = cache.get_or_insert_with(|| Index {
        usage: Usage::new(spec, operations),
        files,
        is_complete: spec.references().missing(roots(viewer)).is_empty(),
    });
    Users { operations: index.usage.operations_using(schema, operations), is_complete: index.is_complete }
}

fn roots(viewer: Viewer) -> Vec<Node<'static>> {
    viewer.outline().operations.iter().flat_map(|operation| operation.reference_roots()).collect()
}
