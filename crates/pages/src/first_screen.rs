//! Keeps a page out of sight until its parts have loaded, so that none arrives late and moves what the user aims at.

use std::{cell::Cell, time::Duration};

use leptos::prelude::{document, request_animation_frame, set_timeout};

/// A part may never load: a tab that shows an alert does not answer the popup.
const LONGEST_WAIT: Duration = Duration::from_millis(1500);
/// `pages.css` hides the children of a body that has this.
const LOADING_ATTRIBUTE: &str = "data-loading";

thread_local! {
    static PENDING_LOADS: Cell<usize> = const { Cell::new(0) };
}

/// Hides the page. Call it just before mounting.
pub fn hide_until_loaded() {
    if let Some(body) = document().body() {
        let _ = body.set_attribute(LOADING_ATTRIBUTE, "");
    }
    set_timeout(show, LONGEST_WAIT);
    request_animation_frame(show_if_loaded);
}

/// Makes the first screen wait for `load`. Once the page is shown, this changes nothing.
pub fn wait_for<T>(load: impl Future<Output = T>) -> impl Future<Output = T> {
    PENDING_LOADS.set(PENDING_LOADS.get() + 1);
    async move {
        let loaded = load.await;
        PENDING_LOADS.set(PENDING_LOADS.get() - 1);
        // By the next frame the result is drawn, and has started any load of its own.
        request_animation_frame(show_if_loaded);
        loaded
    }
}

fn show_if_loaded() {
    if PENDING_LOADS.get() == 0 {
        show();
    }
}

fn show() {
    if let Some(body) = document().body() {
        let _ = body.remove_attribute(LOADING_ATTRIBUTE);
    }
}
