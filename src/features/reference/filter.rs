//! The filter box above the tags.

use leptos::prelude::*;
use speclens_settings::Filter;

use super::Listing;
use crate::viewer_core::{Viewer, registry::Rendered};

pub fn filter_box(viewer: Viewer, (): ()) -> Rendered {
    let outline = viewer.outline();
    if viewer.options().filter == Filter::Off || outline.tags.is_empty() {
        return Ok(().into_any());
    }
    let count = outline.operations.len();
    Ok(view! {
        <div class="sl-filter">
            <span class="sl-label">{format!("{count} operation{}", if count == 1 { "" } else { "s" })}</span>
            <input
                type="search"
                class="sl-input"
                data-part="filter"
                aria-label="Filter by tag"
                placeholder="Filter by tag"
                spellcheck="false"
                prop:value=move || Listing::filter_text(viewer)
                on:input=move |event| Listing::set_filter_text(viewer, event_target_value(&event))
            />
        </div>
    }
    .into_any())
}
