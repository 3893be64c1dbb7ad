//! Long work in slices that are too short to notice.

use speclens_openapi::{Document, decode::Decoded};
use url::Url;

use super::next_task;

const SLICE_MILLISECONDS: f64 = 5.0;
/// Ends a slice where the browser's clock is made coarse against fingerprinting.
const MAX_STEPS_IN_A_SLICE: usize = 2000;

/// Calls `step` for a few milliseconds, or until it returns false. Says whether work is left.
pub fn run_slice(step: &mut dyn FnMut() -> bool) -> bool {
    let end = js_sys::Date::now() + SLICE_MILLISECONDS;
    for _ in 0..MAX_STEPS_IN_A_SLICE {
        if !step() {
            return false;
        }
        if js_sys::Date::now() >= end {
            break;
        }
    }
    true
}

pub async fn parse_in_slices(text: String, url: Url) -> Document {
    Document::parse_with_pauses(text, url, &|| Box::pin(next_task())).await
}

/// [`parse_in_slices`], for a file that may not have been saved as Unicode.
pub async fn parse_decoded(Decoded { text, warning }: Decoded, url: Url) -> Document {
    parse_in_slices(text, url).await.with_encoding_warning(warning)
}
