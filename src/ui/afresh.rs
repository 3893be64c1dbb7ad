//! Views that are built anew, where a plain closure would patch the old elements.

use std::sync::Arc;

use leptos::prelude::*;

/// Builds the view anew whenever `key` changes.
pub fn afresh(
    key: impl Fn() -> usize + Send + Sync + 'static,
    view: impl Fn(usize) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    keyed_view(Arc::new(key), Arc::new(view))
}

/// Builds the view anew whenever `flag` changes.
pub fn afresh_if(
    flag: impl Fn() -> bool + Send + Sync + 'static,
    view: impl Fn(bool) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    afresh(move || usize::from(flag()), move |key| view(key != 0))
}

/// Builds the view anew whenever `source` changes.
pub fn afresh_on(
    source: impl Track + Send + Sync + 'static,
    view: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let changes = Memo::new(move |count: Option<&usize>| {
        source.track();
        count.map_or(0, |count| count + 1)
    });
    afresh(move || changes.get(), move |_| view())
}

fn keyed_view(key: Arc<dyn Fn() -> usize + Send + Sync>, view: Arc<dyn Fn(usize) -> AnyView + Send + Sync>) -> AnyView {
    view! { <For each=move || [key()] key=|key| *key children=move |key| untrack(|| view(key)) /> }.into_any()
}
