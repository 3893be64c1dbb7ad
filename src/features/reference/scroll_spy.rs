//! Tells the viewer which place is at the top of the window, so that the sidebar can follow.

use leptos::{ev, html::Main, prelude::*};

use crate::viewer_core::Viewer;

/// Just below where a link's destination comes to rest, under the top bar.
const READING_LINE: f64 = 84.0;

pub fn follow_scrolling(viewer: Viewer, main: NodeRef<Main>) {
    // Browsers send at most one scroll event a frame.
    let listener = window_event_listener(ev::scroll, move |_| {
        let Some(main) = main.try_get_untracked().flatten() else { return };
        let bounds = main.get_bounding_client_rect();
        let at_line = document().element_from_point((bounds.left() + bounds.width() / 2.0) as f32, READING_LINE as f32);
        if let Some(element) = at_line
            && main.contains(Some(&element))
            && !is_at_the_end(viewer)
        {
            viewer.set_current_element(&element);
        }
    });
    on_cleanup(move || listener.remove());
}

/// The last places never reach the top of the window, so a link to one stays current while the page is at its end.
fn is_at_the_end(viewer: Viewer) -> bool {
    let Some(page) = document().document_element() else { return false };
    let is_linked = untrack(|| viewer.destination().is_some() && viewer.destination() == viewer.current_place());
    is_linked && page.scroll_top() + page.client_height() >= page.scroll_height() - 1
}
