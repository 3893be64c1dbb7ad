//! A part's `x-` fields, under `showExtensions`.

use leptos::prelude::*;
use speclens_openapi::Node;

use crate::viewer::Viewer;

const MAX_VALUE_CHARACTERS: usize = 2000;

#[component]
pub fn Extensions(viewer: Viewer, node: Node<'static>) -> impl IntoView {
    let entry = |(key, value): (&'static str, Node)| {
        let mut text = value.to_value().to_text();
        if let Some((cut, _)) = text.char_indices().nth(MAX_VALUE_CHARACTERS) {
            text.replace_range(cut.., "…");
        }
        view! { <dt>{key}</dt> <dd>{text}</dd> }
    };
    (viewer.options().show_extensions && node.extensions().next().is_some()).then(|| {
        view! { <dl class="sl-extensions" data-part="extensions">{node.extensions().map(entry).collect_view()}</dl> }
    })
}
