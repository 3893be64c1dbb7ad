//! One scheme in the dialog: what it is, what is held for it, and its form.

use leptos::{html, prelude::*, task::spawn_local};
use speclens_openapi::auth::{ALL_OPERATIONS, SchemeKind};

use super::{
    fields::{any_token_form, error_notice, small_button},
    held::held_summary,
    scopes::is_required_anywhere,
    state::Auth,
};
use crate::{
    ui::next_task,
    viewer_core::{Viewer, parts::Markdown, registry::Rendered, slots::*},
};

const CERTIFICATE_HELP: &str = "The server asks for a client certificate, which only the browser can supply. Add it to \
    the browser's or the system's certificates. If the browser asks which one to use, open the API's address in a tab \
    once and choose it there.";

const UNUSED: &str = "No operation asks for this scheme, so it is never sent. Enter it under All operations instead.";

pub fn card(viewer: Viewer, props: SchemeProps) -> Rendered {
    let SchemeProps { scheme, held, draft, .. } = props.clone();
    let is_for_all = scheme.name == ALL_OPERATIONS;
    let title = if is_for_all { "All operations" } else { scheme.name };
    let unused = (!is_for_all && !is_required_anywhere(Auth::of(viewer), scheme.name)).then(|| {
        view! {
            <p class="sl-auth-hint" data-part="unused-scheme">
                {UNUSED}
            </p>
        }
    });
    let form = match &scheme.kind {
        _ if is_for_all => any_token_form(viewer, props.clone()),
        SchemeKind::ApiKey { .. } => viewer.render(API_KEY_AUTH, props.clone()),
        SchemeKind::Basic => viewer.render(BASIC_AUTH, props.clone()),
        SchemeKind::Http { .. } => viewer.render(HTTP_AUTH, props.clone()),
        SchemeKind::OAuth(_) => viewer.render(OAUTH2, props.clone()),
        SchemeKind::MutualTls => view! { <p class="sl-auth-hint">{CERTIFICATE_HELP}</p> }.into_any(),
        SchemeKind::Unusable(reason) => view! { <p class="sl-notice sl-warning">{reason.clone()}</p> }.into_any(),
    };
    let heading = NodeRef::<html::H3>::new();
    keep_focus(heading, Memo::new(move |_| held.read().as_ref().map(|held| held.secret.clone())));
    Ok(view! {
        <div class="sl-auth-card" role="group" aria-label=title data-scheme=scheme.name>
            <div class="sl-auth-card-head">
                <h3 tabindex="-1" node_ref=heading>
                    {title}
                </h3>
                <span class="sl-badge">{if is_for_all { "Token or header".to_owned() } else { scheme.label() }}</span>
                {scheme.is_deprecated.then(|| view! { <span class="sl-badge sl-warning">"Deprecated"</span> })}
            </div>
            {scheme.description.map(|text| view! { <Markdown viewer text under_level=3 /> })}
            {unused}
            {held_summary(Auth::of(viewer), &props)}
            {browser_cookie_note(Auth::of(viewer), &props)}
            {preset_offer(Auth::of(viewer), &props)}
            {form}
            {error_notice(draft.error.into())}
        </div>
    }
    .into_any())
}

/// Signing in or out removes the button that was pressed, so the focus moves to the card's heading.
fn keep_focus<T: PartialEq + Send + Sync + 'static>(heading: NodeRef<html::H3>, watched: Memo<T>) {
    let refocus = move || {
        let Some(heading) = heading.get_untracked() else { return };
        spawn_local(async move {
            next_task().await;
            if document().active_element().is_none_or(|focused| focused.tag_name() == "BODY") {
                let _ = heading.focus();
            }
        });
    };
    Effect::watch(move || watched.track(), move |(), _, _| refocus(), false);
}

fn browser_cookie_note(auth: Auth, props: &SchemeProps) -> AnyView {
    let (origin, scheme) = (props.place.origin.clone(), props.scheme.clone());
    let note = || {
        view! {
            <p class="sl-notice sl-success" data-part="browser-cookie">
                "The browser has this cookie and sends it, so there is nothing to enter."
            </p>
        }
    };
    (move || if auth.browser_cookies.meet(&origin, &scheme) { Some(note()) } else { None }).into_any()
}

/// Offers a secret from the settings, which is used for this origin only if the user agrees.
fn preset_offer(auth: Auth, props: &SchemeProps) -> AnyView {
    let key = StoredValue::new(props.place.clone());
    let held = props.held;
    let error = props.draft.error;
    let is_offered = move || {
        let key = key.get_value();
        let offered = auth.with_credentials(&key.origin, |it| it.is_ok_and(|it| it.offered.contains(&key.scheme)));
        offered == Some(true) && held.read().is_none()
    };
    let accept = move || {
        let key = key.get_value();
        let origin = key.origin.clone();
        let remember = untrack(|| auth.remembers(&origin));
        auth.viewer.spawn(async move {
            error.try_set(auth.change(&origin, auth.login().use_preset(key, remember)).await.err());
        });
    };
    let offer = move || {
        view! {
            <div class="sl-notice sl-accent sl-auth-row">
                <span>"Your settings have a secret for a scheme of this name."</span>
                {small_button(auth.viewer, "use-preset", "Use it here", accept)}
            </div>
        }
    };
    (move || if is_offered() { Some(offer()) } else { None }).into_any()
}
