//! What one result shows.

use leptos::prelude::*;
use speclens_openapi::{
    Target,
    search::{Hit, excerpt, marked},
};

use crate::ui::MethodBadge;

pub fn result_content(hit: &Hit, words: &[String]) -> AnyView {
    let badge = match (hit.operation, hit.target) {
        (Some(operation), _) => view! { <MethodBadge method=operation.method /> }.into_any(),
        (None, Target::Tag(_)) => view! { <span class="sl-search-kind">"Tag"</span> }.into_any(),
        (None, _) => view! { <span class="sl-search-kind">"Schema"</span> }.into_any(),
    };
    let is_deprecated = hit.operation.is_some_and(|operation| operation.is_deprecated());
    let path = hit.operation.map(|operation| operation.path).filter(|&path| path != hit.title);
    let reason = hit.reason.map(|(field, text)| {
        let label = field.label().map(|label| format!("{label}: "));
        view! { <span class="sl-search-detail">{label}<bdi>{with_marks(&excerpt(text, words), words)}</bdi></span> }
    });
    view! {
        {badge}
        " "
        <span class="sl-search-title" dir="auto" class:sl-deprecated=is_deprecated>
            {with_marks(hit.title, words)}
        </span>
        " "
        {path.map(|path| view! { <span class="sl-search-detail sl-mono">{with_marks(path, words)}</span> })}
        " "
        {reason}
    }
    .into_any()
}

fn with_marks(text: &str, words: &[String]) -> Vec<AnyView> {
    let piece = |(text, is_marked): (&str, bool)| {
        let text = text.to_owned();
        if is_marked { view! { <mark>{text}</mark> }.into_any() } else { text.into_any() }
    };
    marked(text, words).into_iter().map(piece).collect()
}
