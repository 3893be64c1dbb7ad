//! Links to a heading or a named element inside a description.

use leptos::prelude::*;
use speclens_openapi::{Target, links::Destination};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{Viewer, navigation::SETTLING_FRAMES};
use crate::ui::{focus_in_place, next_frame};

/// How long a description is waited for. Its operation may first have to load files.
const MAX_WAITING_FRAMES: usize = 300;

impl Viewer {
    /// Follows a link to `#fragment` that was clicked in `description`.
    pub(crate) fn follow_link(self, fragment: &str, description: Option<&Element>) {
        let name = Destination::anchor_in(fragment);
        // A description's table of contents means its own headings, whatever else has their names.
        let own = description.filter(|_| !fragment.contains('/')).and_then(|it| anchor_within(it, &name));
        match (own, self.destination_of(fragment)) {
            (Some(anchor), _) => self.spawn_for_revision(scroll_to(anchor)),
            (None, Some(Destination::Place(target))) => return self.go_to(target),
            (None, Some(Destination::Anchor { holder, name })) => self.reveal_anchor(holder, name),
            // The descriptions of parameters, properties and responses are searched only where they are on the page.
            (None, None) => match anchor_within(&self.root(), &name) {
                Some(anchor) => self.spawn_for_revision(scroll_to(anchor)),
                None => return,
            },
        }
        self.push_fragment(fragment, None);
    }

    pub(super) fn destination_of(self, fragment: &str) -> Option<Destination> {
        self.links().destination(self.spec(), self.outline(), fragment)
    }

    /// Opens the place whose description has the anchor, and goes there once it is drawn.
    pub(super) fn reveal_anchor(self, holder: Option<Target>, name: String) {
        self.hide_source();
        if let Some(target) = holder {
            self.open_as_destination(target);
        }
        let destination = untrack(|| self.destination());
        self.spawn_for_revision(async move {
            for _ in 0..MAX_WAITING_FRAMES {
                next_frame().await;
                if untrack(|| self.destination()) != destination {
                    return;
                }
                let place = holder.map_or_else(|| Some(self.root().into()), |target| self.element_of(target));
                if let Some(anchor) = place.and_then(|place| anchor_within(&place, &name)) {
                    return scroll_to(anchor).await;
                }
            }
        });
    }
}

/// `name` has only letters and digits, so it is safe in a selector.
fn anchor_within(element: &Element, name: &str) -> Option<HtmlElement> {
    if name.is_empty() {
        return None;
    }
    let selector = format!("[data-anchor=\"{name}\"], [data-heading=\"{name}\"]");
    element.query_selector(&selector).ok()??.dyn_into().ok()
}

async fn scroll_to(anchor: HtmlElement) {
    // The focus opens a description that is cut short.
    focus_in_place(&anchor);
    for _ in 0..SETTLING_FRAMES {
        next_frame().await;
        anchor.scroll_into_view();
    }
}
