//! A part's `x-` fields, under `showExtensions`.

use leptos::prelude::*;
use speclens_openapi::{Node, shorten};

use crate::viewer_core::Viewer;

const MAX_VALUE_CHARACTERS: usize = 2000;

#[component]
pub fn Extensions(viewer: Viewer, node: Node<'static>) -> impl IntoView {
    let entry = |(key, value): (&'static str, Node)| {
        let text = shorten(&value.to_value().to_text(), MAX_VALUE_CHARACTERS);
        view! {
            <dt>{key}</dt>
            <dd>
                <bdi>{text}</bdi>
            </dd>
        }
    };
    if !viewer.options().show_extensions || node.extensions().next().is_none() {
        return None;
    }
    Some(view! {
        <dl class="sl-extensions" data-part="extensions">
            {node.extensions().map(entry).collect_view()}
        </dl>
    })
}
