//! Line icons on a grid of 16.

use leptos::prelude::*;

pub const ALERT: &str = "M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.1";
pub const BACK: &str = "M13 8H3M7 4 3 8l4 4";
pub const CHECK: &str = "m3 8.5 3.2 3L13 4.5";
pub const CLOSE: &str = "m4 4 8 8M12 4l-8 8";
pub const CODE: &str = "M5 4.5 1.5 8 5 11.5M11 4.5 14.5 8 11 11.5M9 3 7 13";
pub const COPY: &str = "M6 6h7.5v7.5H6zM10 3.5v-1H2.5V10h1";
pub const DOWNLOAD: &str = "M8 2v8M4.5 7 8 10.5 11.5 7M2.5 13.5h11";
pub const EXTERNAL: &str = "M5 11 11.5 4.5M6 4.5h5.5V10";
pub const LINK: &str = "M6.5 9.5l3-3M7.5 4.5l1-1a2.8 2.8 0 0 1 4 4l-1 1M8.5 11.5l-1 1a2.8 2.8 0 0 1-4-4l1-1";
pub const LOCKED: &str = "M3.5 7h9v6.5h-9zM5.5 7V5a2.5 2.5 0 0 1 5 0v2";
pub const MENU: &str = "M2.5 4h11M2.5 8h11M2.5 12h11";
pub const PLUS: &str = "M8 3v10M3 8h10";
pub const SEARCH: &str = "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0M10.3 10.3 14 14";
pub const SETTINGS: &str =
    "M2 5h6M12 5h2M2 11h2M8 11h6M12 5a2 2 0 1 1-4 0 2 2 0 0 1 4 0M8 11a2 2 0 1 1-4 0 2 2 0 0 1 4 0";
pub const UNLOCKED: &str = "M3.5 7h9v6.5h-9zM5.5 7V4.5a2.5 2.5 0 0 1 4.8-1";

/// A decoration: whatever holds it needs a label of its own.
#[component]
pub fn Icon(path: &'static str) -> impl IntoView {
    view! {
        <svg class="sl-icon" viewBox="0 0 16 16" aria-hidden="true">
            <path d=path />
        </svg>
    }
}
