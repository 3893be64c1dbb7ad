//! Offers a grant for each origin that holds files of the spec.

use leptos::{prelude::*, task::spawn_local};
use speclens_browser::wire::Purpose;

use crate::viewer::Viewer;

#[component]
pub fn RefusedFiles(viewer: Viewer) -> impl IntoView {
    let failure = RwSignal::new(None);
    let offer = move |origin: String| {
        let text = format!("Parts of this spec are on {origin}, which it may not reach until you allow it.");
        // The grant's notice makes the viewer load the files.
        let ask = move |event: web_sys::MouseEvent| {
            let Some(answer) = event.is_trusted().then(|| viewer.host().request_grant(&origin, Purpose::Document))
            else {
                return;
            };
            spawn_local(async move {
                failure.try_set(answer.await.err().map(|error| error.to_string()));
            });
        };
        view! {
            <p class="sl-notice sl-warning sl-offer" role="status">
                <span>{text} " " {move || failure.get()}</span>
                <button type="button" class="sl-button sl-small" data-action="allow-files" on:click=ask>"Allow…"</button>
            </p>
        }
    };
    view! { <div class="sl-offers">{move || viewer.files().refused_origins().into_iter().map(offer).collect_view()}</div> }
}
