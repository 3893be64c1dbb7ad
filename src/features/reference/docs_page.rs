//! In the top bar: the way back to the docs page that Speclens was opened from, and whether it always opens there.

use leptos::prelude::*;
use web_sys::MouseEvent;

use crate::viewer_core::Viewer;

pub fn docs_page_controls(viewer: Viewer, failure: RwSignal<Option<String>>) -> Option<impl IntoView> {
    let page = viewer.client().page.docs_page()?;
    let always_opens = RwSignal::new(false);
    let reading = page.always_opens();
    viewer.spawn(async move {
        always_opens.try_set(reading.await.unwrap_or_default());
    });
    // On `click`, because the `change` that follows a script's click counts as trusted.
    let toggle = move |event: MouseEvent| {
        let Some(page) = viewer.client().page.docs_page().filter(|_| viewer.is_user_gesture(&event)) else {
            return event.prevent_default();
        };
        let opens = event_target_checked(&event);
        always_opens.set(opens);
        viewer.spawn(async move {
            let outcome = page.set_always_opens(opens).await;
            always_opens.try_set(opens == outcome.is_ok());
            failure.try_set(outcome.err().map(|error| error.to_string()));
        });
    };
    let show = move |_| {
        let Some(page) = viewer.client().page.docs_page() else { return };
        let place = viewer.links().target(&viewer.client().page.fragment()).or(untrack(|| viewer.destination()));
        let showing = page.show(&place.map(|target| viewer.shared_fragment(target)).unwrap_or_default());
        viewer.spawn(async move {
            failure.try_set(showing.await.err().map(|error| error.to_string()));
        });
    };
    Some(view! {
        <label class="sl-always-open" title="Open this site's docs pages in Speclens without a click">
            <input type="checkbox" data-action="always-open" prop:checked=always_opens on:click=toggle />
            "Always on this site"
        </label>
        <button
            type="button"
            class="sl-button sl-quiet"
            data-action="original-page"
            title=page.url().to_string()
            on:click=show
        >
            "Original page"
        </button>
    })
}
