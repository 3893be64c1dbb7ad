//! The Authorize button, and the lock in each operation's row. A closed lock means that credentials are in place.

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    auth::{ALL_OPERATIONS, Verdict},
    spec::Role,
};

use super::{methods::authorized, state::Auth};
use crate::{
    ui::{Icon, icons},
    viewer_core::{Viewer, registry::Rendered, slots::AUTHORIZE_BTN},
};

pub fn button_container(viewer: Viewer, (): ()) -> Rendered {
    Ok(view! {
        <div class="sl-authorize">
            <span class="sl-label">"Authorization"</span>
            {viewer.render(AUTHORIZE_BTN, ())}
        </div>
    }
    .into_any())
}

pub fn button(viewer: Viewer, (): ()) -> Rendered {
    let auth = Auth::of(viewer);
    let names = Memo::new(move |_| {
        let label = |name: String| if name == ALL_OPERATIONS { "All operations".to_owned() } else { name };
        authorized(viewer).into_iter().map(label).collect::<Vec<_>>().join(", ")
    });
    let has_schemes = !viewer.spec().security_schemes().is_empty();
    let is_authorized = move || !names.read().is_empty();
    let icon = move || {
        let path = if is_authorized() { icons::LOCKED } else { icons::UNLOCKED };
        view! { <Icon path /> }
    };
    Ok(view! {
        <div class="sl-authorize-row">
            <span data-part="authorized" class:sl-muted=move || !is_authorized()>
                {move || if is_authorized() { names.get() } else { "No credentials yet".to_owned() }}
            </span>
            <button
                type="button"
                class="sl-button"
                class:sl-primary=move || has_schemes && !is_authorized()
                data-action="authorize"
                aria-haspopup="dialog"
                on:click=move |_| auth.open_dialog(None)
            >
                {icon}
                "Authorize"
            </button>
        </div>
    }
    .into_any())
}

/// A spec may have thousands, so each is one effect, and an operation that needs no credentials has none.
pub fn operation_lock(viewer: Viewer, operation: Operation) -> Rendered {
    let alternatives = operation.security();
    if operation.role != Role::Path || alternatives.iter().all(Vec::is_empty) {
        return Ok(().into_any());
    }
    let auth = Auth::of(viewer);
    let lock = move || {
        let (state, title, icon) = match auth.verdict(auth.origin(Some(operation)).as_deref(), &alternatives) {
            Verdict::Met(_) => ("met", "Authorized", icons::LOCKED),
            Verdict::Unmet(_) => ("unmet", "Needs authorization", icons::UNLOCKED),
            Verdict::Open | Verdict::Anonymous => ("optional", "Authorization is optional", icons::UNLOCKED),
        };
        view! {
            <button
                type="button"
                class="sl-icon-button sl-lock"
                data-action="authorize-operation"
                data-state=state
                title=title
                on:click=move |_| auth.open_dialog(Some(operation))
            >
                <Icon path=icon />
            </button>
        }
    };
    Ok(lock.into_any())
}
