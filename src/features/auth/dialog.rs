//! The Authorize dialog.

use std::{collections::HashSet, sync::Arc};

use futures::future::join_all;
use leptos::prelude::*;
use speclens_client::auth::CredentialKey;
use speclens_openapi::{
    Operation,
    auth::{ALL_OPERATIONS, Login, Scheme, SchemeKind, Secret},
    is_loopback,
};
use url::Url;
use wasm_bindgen::JsCast;
use web_sys::{HtmlDialogElement, MouseEvent};

use super::{
    fields::{error_notice, on_real_click},
    state::Auth,
};
use crate::{
    ui::{Dialog, afresh_if},
    viewer_core::{
        Viewer,
        registry::Rendered,
        slots::{AUTH_ITEM, AUTHORIZATION_POPUP, CredentialDraft, SchemeProps},
    },
};

const NO_SERVER: &str = "Credentials belong to a server. Choose one with an http or https address first.";

pub fn overlays(viewer: Viewer, (): ()) -> Rendered {
    let auth = Auth::of(viewer);
    auth.on_redraw();
    let popup = move |is_open| if is_open { viewer.render(AUTHORIZATION_POPUP, ()) } else { ().into_any() };
    Ok(afresh_if(move || auth.is_dialog_open.get(), popup))
}

pub fn popup(viewer: Viewer, (): ()) -> Rendered {
    let auth = Auth::of(viewer);
    let operation = auth.operation();
    let origin = Memo::new(move |_| auth.origin(operation));
    let content = move || {
        let Some(origin) = origin.get() else {
            return view! { <p class="sl-empty">{NO_SERVER}</p> }.into_any();
        };
        untrack(|| content(auth, operation, origin))
    };
    Ok(view! {
        <Dialog title="Authorize" on_close=move || auth.close_dialog()>
            {content}
        </Dialog>
    }
    .into_any())
}

fn content(auth: Auth, operation: Option<Operation>, origin: String) -> AnyView {
    let with_draft = |scheme: Arc<Scheme>| {
        let key = CredentialKey { origin: origin.clone(), scheme: scheme.name.to_owned() };
        (scheme, auth.drafts.credential(auth.viewer, &key))
    };
    let drafts: Vec<_> = schemes(auth, operation).into_iter().map(with_draft).collect();
    let origin = StoredValue::new(origin);
    let drafts = StoredValue::new(drafts);
    let error = RwSignal::new(None);
    let anchor = NodeRef::<leptos::html::Div>::new();
    let save = Callback::new(move |()| {
        let origin = origin.get_value();
        let anchor = anchor.get_untracked();
        let mut saves = Vec::new();
        for (scheme, draft) in drafts.get_value() {
            if let Some(secret) = entered(&scheme, draft) {
                saves.push(save_draft(auth, origin.clone(), scheme, secret, draft));
            }
        }
        auth.viewer.spawn(async move {
            // Closed through the element, which gives the focus back.
            if join_all(saves).await.into_iter().all(|is_saved| is_saved)
                && let Some(dialog) = anchor.and_then(|anchor| anchor.closest("dialog").ok()?)
            {
                dialog.unchecked_into::<HtmlDialogElement>().close();
            }
        });
    });
    let card = |(scheme, draft): (Arc<Scheme>, CredentialDraft)| {
        let key = CredentialKey { origin: origin.get_value(), scheme: scheme.name.to_owned() };
        let own_scheme = scheme.clone();
        let held = Memo::new(move |_| auth.held(&origin.get_value(), &own_scheme));
        auth.viewer.render(AUTH_ITEM, SchemeProps { scheme, place: key, held, draft, save })
    };
    let unreadable = Signal::derive(move || auth.with_credentials(&origin.get_value(), |it| it.err().cloned())?);
    let has_drafts = move || drafts.read_value().iter().any(|(_, draft)| is_filled(*draft));
    let is_exposed = is_unencrypted(&origin.get_value());
    view! {
        <div class="sl-auth" node_ref=anchor>
            <p class="sl-auth-origin">
                <span class="sl-muted">"For requests to "</span>
                <code data-part="credential-origin">{origin.get_value()}</code>
                {is_exposed.then(|| view! { <span class="sl-badge sl-warning">"Not encrypted"</span> })}
            </p>
            {error_notice(unreadable)}
            {drafts.get_value().into_iter().map(card).collect_view()}
            <div class="sl-auth-foot">
                {error_notice(error.into())} {remember_box(auth, origin, error)}
                <button
                    type="button"
                    class="sl-button"
                    class:sl-primary=has_drafts
                    data-action="save-credentials"
                    on:click=on_real_click(auth.viewer, move || save.run(()))
                >
                    {move || if has_drafts() { "Save" } else { "Done" }}
                </button>
            </div>
        </div>
    }
    .into_any()
}

/// Says whether it was saved. A failure is shown in the scheme's card.
async fn save_draft(auth: Auth, origin: String, scheme: Arc<Scheme>, secret: Secret, draft: CredentialDraft) -> bool {
    if let Err(cause) = auth.save(&origin, &scheme, secret).await {
        draft.error.try_set(Some(cause));
        return false;
    }
    draft.error.try_set(None);
    draft.username.try_set(String::new());
    draft.secret.try_set(String::new());
    true
}

fn remember_box(auth: Auth, origin: StoredValue<String>, error: RwSignal<Option<String>>) -> AnyView {
    let cannot_remember =
        move || auth.with_credentials(&origin.get_value(), |it| it.is_ok_and(|it| !it.can_remember)) == Some(true);
    // On `click`, because the `change` that follows a script's click counts as trusted.
    let toggle = move |event: MouseEvent| {
        if !auth.viewer.is_user_gesture(&event) {
            return event.prevent_default();
        }
        let origin = origin.get_value();
        let remember = event_target_checked(&event);
        auth.remember_choice.set(Some(remember));
        auth.viewer.spawn(async move {
            let outcome = auth.change(&origin, auth.login().remember(&origin, remember)).await;
            if outcome.is_err() {
                auth.remember_choice.set(Some(!remember));
            }
            error.try_set(outcome.err());
        });
    };
    let label = move || {
        if cannot_remember() {
            "Not remembered in private windows or for pasted specs"
        } else {
            "Remember after the browser closes"
        }
    };
    view! {
        <label class="sl-auth-check">
            <input
                type="checkbox"
                data-part="remember"
                disabled=cannot_remember
                prop:checked=move || auth.remembers(&origin.get_value()) && !cannot_remember()
                on:click=toggle
            />
            {label}
        </label>
    }
    .into_any()
}

/// The schemes of one operation; or all that the spec defines, and those that operations require by URI. The one
/// for all operations comes last.
fn schemes(auth: Auth, operation: Option<Operation>) -> Vec<Arc<Scheme>> {
    let required = |it: &Operation| it.security().into_iter().flatten().map(|(name, _)| auth.scheme(name));
    let mut schemes: Vec<_> = match &operation {
        Some(operation) => required(operation).collect(),
        None => {
            let defined = auth.viewer.spec().security_schemes().into_iter().map(|(name, _)| auth.scheme(name));
            let others = auth.viewer.outline().operations.iter().flat_map(required);
            defined.chain(others.filter(|scheme| !matches!(scheme.kind, SchemeKind::Unusable(_)))).collect()
        }
    };
    schemes.push(auth.scheme(ALL_OPERATIONS));
    let mut seen = HashSet::new();
    schemes.retain(|scheme| seen.insert(scheme.name));
    schemes
}

fn is_filled(draft: CredentialDraft) -> bool {
    !(draft.username.read().is_empty() && draft.secret.read().is_empty())
}

fn entered(scheme: &Scheme, draft: CredentialDraft) -> Option<Secret> {
    if !untrack(|| is_filled(draft)) {
        return None;
    }
    let (username, password) = (draft.username.get_untracked(), draft.secret.get_untracked());
    Some(match scheme.kind {
        SchemeKind::Basic => Secret::Login(Login { username, password }),
        _ if scheme.name == ALL_OPERATIONS => Secret::Login(Login { username, password }),
        _ => Secret::Key(password),
    })
}

/// Plain HTTP that leaves this computer.
fn is_unencrypted(origin: &str) -> bool {
    Url::parse(origin).is_ok_and(|url| url.scheme() == "http" && !is_loopback(&url))
}
