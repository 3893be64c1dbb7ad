//! Offers a grant for each origin that holds files of the spec.

use leptos::prelude::*;
use speclens_client::wire::Purpose;

use crate::viewer_core::Viewer;

#[component]
pub fn RefusedFiles(viewer: Viewer) -> impl IntoView {
    let failure = RwSignal::new(None);
    let offer = move |origin: String| {
        let text = format!("Parts of this spec are on {origin}, which it may not reach until you allow it.");
        // The viewer watches the grants, and then loads the files.
        let ask = move |event: web_sys::MouseEvent| {
            let Some(grants) = &viewer.client().grants else { return };
            if !viewer.is_user_gesture(&event) {
                return;
            }
            let answer = grants.request(&origin, Purpose::Document);
            viewer.spawn(async move {
                failure.try_set(answer.await.err().map(|error| error.to_string()));
            });
        };
        view! {
            <p class="sl-notice sl-warning sl-offer" role="status">
                <span>{text} " " {move || failure.get()}</span>
                <button
                    type="button"
                    class="sl-button sl-small"
                    data-action="allow-files"
                    hidden=viewer.client().grants.is_none()
                    on:click=ask
                >
                    "Allow…"
                </button>
            </p>
        }
    };
    let offers = move || viewer.files().refused_origins().into_iter().map(offer).collect_view();
    view! { <div class="sl-offers">{offers}</div> }
}
