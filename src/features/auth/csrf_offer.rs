//! The fix for a request that the spec's own site took for a forgery.

use leptos::prelude::*;
use speclens_client::SpecId;

use super::fields::{error_notice, small_button};
use crate::viewer_core::{Viewer, slots::ReceivedResponse};

const OFFER: &str =
    "This looks like the site's CSRF check. Speclens can send the token that the site's own pages send.";
const ENABLED: &str = "Requests to this site now carry its CSRF token. If the next one is refused too, log in on the \
    site again, or name its cookie and header in the settings.";

pub fn csrf_offer(viewer: Viewer, response: &ReceivedResponse) -> AnyView {
    let ReceivedResponse { operation, head, cookies, text } = response;
    let options = viewer.options();
    let Some(grants) = &viewer.client().grants else { return ().into_any() };
    let is_own = SpecId::of(&viewer.client().spec_url()).owns(&head.url);
    let body = text.as_deref().map_or("", String::as_str);
    if !is_own || !options.send_cookies || !looks_like_csrf(operation.method, head.status, body, cookies) {
        return ().into_any();
    }
    if options.csrf_enabled {
        return view! {
            <p class="sl-notice" data-part="csrf-enabled">
                {ENABLED}
            </p>
        }
        .into_any();
    }
    let error = RwSignal::new(None);
    let enable = move || {
        viewer.spawn(async move {
            error.try_set(grants.request_csrf().await.err().map(|error| error.to_string()));
        });
    };
    view! {
        <div class="sl-notice sl-accent sl-response-offer" data-part="csrf-offer">
            <span>{OFFER}</span>
            {small_button(viewer, "enable-csrf", "Send CSRF token…", enable)}
        </div>
        {error_notice(error.into())}
    }
    .into_any()
}

fn looks_like_csrf(method: &str, status: u16, body: &str, cookies: &[String]) -> bool {
    let names_it = |word: &[u8]| word.eq_ignore_ascii_case(b"csrf") || word.eq_ignore_ascii_case(b"xsrf");
    let is_write = !["GET", "HEAD", "OPTIONS"].iter().any(|safe| safe.eq_ignore_ascii_case(method));
    match status {
        // Laravel's own status for it.
        419 => true,
        // Spring Security gives no reason, so its cookie is the only sign.
        403 => body.as_bytes().windows(4).any(names_it) || (is_write && cookies.iter().any(|it| it == "XSRF-TOKEN")),
        _ => false,
    }
}
