//! Links, within the reference and out of it.

use leptos::prelude::*;
use speclens_openapi::{
    Target,
    markup::{LinkDestination, link_destination},
    spec::Link,
};
use web_sys::MouseEvent;

use crate::{
    ui::{Icon, icons},
    viewer_core::Viewer,
};

/// A real link to a place, so that it can be copied or opened in a new tab.
#[component]
pub fn PlaceLink(viewer: Viewer, target: Target, children: Children) -> impl IntoView {
    view! {
        <a href=viewer.link_to(target) on:click=move |event| follow_place_link(viewer, target, &event)>
            {children()}
        </a>
    }
}

pub(super) fn follow_place_link(viewer: Viewer, target: Target, event: &MouseEvent) {
    if is_plain_click(event) {
        event.prevent_default();
        viewer.go_to(target);
    }
}

/// A link that a spec gives. If its address fails the scheme check, only the label is shown.
#[component]
pub fn ExternalLink(viewer: Viewer, link: Link) -> impl IntoView {
    match link.address.and_then(|address| link_destination(&address, viewer.spec().url())) {
        Some(LinkDestination::Here(fragment)) => {
            let href = viewer.client().link(&fragment);
            let follow = move |event: MouseEvent| {
                if is_plain_click(&event) {
                    event.prevent_default();
                    viewer.follow_link(&fragment, None);
                }
            };
            view! {
                <a class="sl-external" dir="auto" href=href on:click=follow>
                    {link.label}
                </a>
            }
            .into_any()
        }
        Some(LinkDestination::Elsewhere(url)) => view! {
            <a class="sl-external" dir="auto" href=String::from(url) target="_blank" rel="noopener noreferrer">
                {link.label}
                <Icon path=icons::EXTERNAL />
            </a>
        }
        .into_any(),
        None => view! {
            <span class="sl-external" dir="auto">
                {link.label}
            </span>
        }
        .into_any(),
    }
}

pub(super) fn is_plain_click(event: &MouseEvent) -> bool {
    !(event.ctrl_key() || event.meta_key() || event.shift_key() || event.alt_key())
}
