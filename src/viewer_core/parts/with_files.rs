//! Waiting for the files that a part of the spec refers to.

use leptos::prelude::*;
use speclens_openapi::{Node, RefError};

use crate::viewer_core::{Files, Viewer};

/// Draws its children once every reference reachable from `starts` has been loaded or has failed: at once, in a
/// spec of one file.
#[component]
pub fn WithFiles(viewer: Viewer, starts: Vec<Node<'static>>, children: ChildrenFn) -> impl IntoView {
    if viewer.spec().references().missing(starts.iter().copied()).is_empty() {
        return children();
    }
    let files = viewer.files();
    let is_loaded = RwSignal::new(false);
    viewer.spawn_for_revision(async move {
        files.load_for(starts).await;
        is_loaded.try_set(true);
    });
    let content =
        move || if is_loaded.get() { untrack(|| children()) } else { view! { <FilesProgress files /> }.into_any() };
    content.into_any()
}

#[component]
pub fn FilesProgress(files: Files) -> impl IntoView {
    let before = untrack(|| files.progress()).finished;
    let finished = move || files.progress().finished - before;
    let wanted = move || (files.progress().wanted - before).max(1);
    view! {
        <label class="sl-progress" data-part="progress">
            <progress value=move || finished().to_string() max=move || wanted().to_string() />
            {move || format!("Loading referenced files: {} of {}", finished(), wanted())}
        </label>
    }
}

/// Says why a reference cannot be followed.
pub fn failure_notice(failure: &RefError) -> AnyView {
    view! {
        <p class="sl-notice sl-danger" data-part="broken-reference">
            {failure.to_string()}
        </p>
    }
    .into_any()
}
