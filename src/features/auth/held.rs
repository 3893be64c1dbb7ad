//! What is held for a scheme: all about it but its value.

use std::time::Duration;

use leptos::prelude::*;
use speclens_client::auth::{CredentialKey, HeldCredential, Keeping, now};
use speclens_openapi::{
    Document, Format,
    auth::{Claims, Secret, claims},
    highlight::Language,
};

use super::{
    fields::small_button,
    state::{Auth, is_expired},
    supply::refresh,
};
use crate::{
    ui::{CopyButton, FoldButton, Icon, afresh_on, icons},
    viewer_core::{Viewer, parts::CodeBlock, slots::SchemeProps},
};

pub fn held_summary(auth: Auth, props: &SchemeProps) -> AnyView {
    let key = props.place.clone();
    let held = props.held;
    let error = props.draft.error;
    afresh_on(held, move || held.get().map(|held| summary(auth, key.clone(), held, error)).into_any())
}

fn summary(auth: Auth, key: CredentialKey, held: HeldCredential, error: RwSignal<Option<String>>) -> AnyView {
    let token_claims = held.secret.text().and_then(claims);
    let subject = [&held.identity, &token_claims].into_iter().find_map(|claims| claims.as_ref()?.subject());
    let headline = match (&held.secret, subject) {
        (Secret::Token { .. }, Some(subject)) => format!("Signed in as {subject}"),
        (Secret::Token { .. }, None) => "Signed in".to_owned(),
        _ if held.keeping == Keeping::Preset => "Preset".to_owned(),
        _ => "Saved".to_owned(),
    };
    let keeping = match held.keeping {
        Keeping::Session => "Kept until the browser closes",
        Keeping::Remembered => "Remembered on this device",
        Keeping::Preset => "From your settings",
    };
    let clock = RwSignal::new(now());
    if let Ok(timer) = set_interval_with_handle(move || clock.set(now()), Duration::from_secs(1)) {
        on_cleanup(move || timer.clear());
    }
    let scopes = held.scopes.iter().flatten().map(|scope| view! { <code class="sl-badge">{scope.clone()}</code> });
    let scopes = scopes.collect_view();
    let identity = held.identity.clone();
    let actions = actions(auth, key, &held, error);
    let held = StoredValue::new(held);
    let is_unusable = Memo::new(move |_| {
        clock.track();
        held.with_value(|held| is_expired(held) && !held.can_refresh)
    });
    let state = move || if is_unusable.get() { "expired" } else { "valid" };
    let icon = move || {
        let path = if is_unusable.get() { icons::ALERT } else { icons::CHECK };
        view! { <Icon path /> }
    };
    view! {
        <div class="sl-auth-held" data-part="held" data-state=state>
            <div class="sl-auth-row">
                {icon} <p role="status">
                    <strong>{headline}</strong>
                    <span class="sl-auth-hint" aria-live="off">
                        {move || expiry(&held.read_value(), clock.get())}
                    </span>
                    <span class="sl-auth-hint">{keeping}</span>
                </p> {actions}
            </div>
            <div class="sl-auth-chips" data-part="granted-scopes">
                {scopes}
            </div>
            {token_claims.map(|claims| claims_view(auth.viewer, "Token claims", claims))}
            {identity.map(|claims| claims_view(auth.viewer, "ID token claims", claims))}
        </div>
    }
    .into_any()
}

fn actions(auth: Auth, key: CredentialKey, held: &HeldCredential, error: RwSignal<Option<String>>) -> AnyView {
    if held.keeping == Keeping::Preset {
        if auth.viewer.client().settings.is_none() {
            return ().into_any();
        }
        return small_button(auth.viewer, "edit-preset", "Open settings", move || auth.viewer.open_settings());
    }
    let key = StoredValue::new(key);
    let secret = StoredValue::new(held.secret.clone());
    let renew = move || {
        let CredentialKey { origin, scheme } = key.get_value();
        let secret = secret.get_value();
        auth.viewer.spawn(async move {
            error.try_set(refresh(auth, &origin, &scheme, Some(secret)).await.err());
        });
    };
    let log_out = move || {
        let key = key.get_value();
        let origin = key.origin.clone();
        auth.viewer.spawn(async move {
            error.try_set(auth.change(&origin, auth.login().log_out(key)).await.err());
        });
    };
    let token = move || secret.with_value(|secret| secret.text().unwrap_or_default().to_owned());
    let is_issued = matches!(held.secret, Secret::Token { .. });
    view! {
        {is_issued.then(|| view! { <CopyButton label="Copy the token" action="copy-token" text=token /> })}
        {held.can_refresh.then(|| small_button(auth.viewer, "refresh-token", "Refresh", renew))}
        {small_button(auth.viewer, "log-out", "Log out", log_out)}
    }
    .into_any()
}

fn claims_view(viewer: Viewer, label: &'static str, claims: Claims) -> AnyView {
    let is_open = RwSignal::new(false);
    let code = move || Document::parse_as(claims.as_json().to_owned(), Format::Json).root().to_value().to_pretty_json();
    let block = move || view! { <CodeBlock viewer code=code() language=Language::Json label part="claims" /> };
    view! {
        <FoldButton is_open action="show-claims">
            {label}
        </FoldButton>
        {move || is_open.get().then(&block)}
    }
    .into_any()
}

fn expiry(held: &HeldCredential, now: u64) -> Option<String> {
    held.expires_at.map(|end| match (end > now, held.can_refresh) {
        (true, true) => format!("Expires in {}, and is then refreshed", duration(end - now)),
        (true, false) => format!("Expires in {}", duration(end - now)),
        (false, true) => "Expired; the next request refreshes it".to_owned(),
        (false, false) => format!("Expired {} ago", duration(now - end)),
    })
}

fn duration(seconds: u64) -> String {
    let units = [(86_400, "days"), (3600, "hours"), (60, "minutes")];
    let (size, unit) = units.into_iter().find(|(size, _)| seconds >= size * 2).unwrap_or((1, "seconds"));
    if seconds == 1 { "1 second".to_owned() } else { format!("{} {unit}", seconds / size) }
}
