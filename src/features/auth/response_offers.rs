//! What a live response leads to: the Authorize dialog after a 401, the CSRF token after a 403, and a token for all
//! operations after a login.

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    auth::{ALL_OPERATIONS, Secret, TokenField, token_fields},
};

use super::{
    csrf_offer::csrf_offer,
    fields::{error_notice, on_real_click, small_button},
    state::Auth,
};
use crate::viewer_core::{Viewer, slots::ReceivedResponse};

pub fn response_offers(viewer: Viewer, response: ReceivedResponse) -> AnyView {
    let auth = Auth::of(viewer);
    // The response may have logged the user in or out.
    auth.browser_cookies.reload_all();
    let ReceivedResponse { operation, ref head, ref text, .. } = response;
    // Credentials are for the chosen server, so the response must have come from there.
    let origin = head.url.origin().ascii_serialization();
    if auth.origin(Some(operation)).as_ref() != Some(&origin) {
        return ().into_any();
    }
    match (head.status, text) {
        (401, _) => authorize_offer(auth, operation),
        (200..300, Some(text)) => token_offer(auth, origin, token_fields(text)),
        _ => csrf_offer(viewer, &response),
    }
}

fn authorize_offer(auth: Auth, operation: Operation) -> AnyView {
    let text = if operation.security().iter().all(Vec::is_empty) {
        "The server wants credentials, though the spec names none here."
    } else {
        "The server wants credentials, or other ones."
    };
    view! {
        <div class="sl-notice sl-accent sl-response-offer" data-part="unauthorized">
            <span>{text}</span>
            {small_button(auth.viewer, "authorize-after-401", "Authorize", move || auth.open_dialog(Some(operation)))}
        </div>
    }
    .into_any()
}

fn token_offer(auth: Auth, origin: String, fields: Vec<TokenField>) -> AnyView {
    if fields.is_empty() {
        return ().into_any();
    }
    let (origin, error) = (StoredValue::new(origin), RwSignal::new(None));
    let button = move |TokenField { path, value }| {
        let secret = StoredValue::new(Secret::Key(value));
        let is_in_use = move || {
            let held = auth.held(&origin.get_value(), &auth.scheme(ALL_OPERATIONS));
            held.is_some_and(|held| held.secret == secret.get_value())
        };
        let use_it = move || {
            let (origin, secret, scheme) = (origin.get_value(), secret.get_value(), auth.scheme(ALL_OPERATIONS));
            auth.viewer.spawn(async move {
                error.try_set(auth.save(&origin, &scheme, secret).await.err());
            });
        };
        view! {
            <button
                type="button"
                class="sl-button sl-small"
                data-action="use-token"
                on:click=on_real_click(auth.viewer, use_it)
            >
                {move || if is_in_use() { "Using " } else { "Use " }}
                <code>{path}</code>
            </button>
        }
    };
    view! {
        <div class="sl-notice sl-response-offer" data-part="token-offer" aria-live="polite">
            <span>"Bearer token for all operations"</span>
            {fields.into_iter().map(button).collect_view()}
        </div>
        {error_notice(error.into())}
    }
    .into_any()
}
