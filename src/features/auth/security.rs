//! What an open operation needs, and whether that is met.

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    auth::{SchemeKind, Standing, Verdict},
    spec::{Role, SecurityRequirement},
};

use super::state::Auth;
use crate::viewer_core::{Viewer, registry::Rendered};

pub fn operation_security(viewer: Viewer, operation: Operation) -> Rendered {
    let alternatives = operation.security();
    if alternatives.iter().all(Vec::is_empty) {
        return Ok(().into_any());
    }
    let auth = Auth::of(viewer);
    // In a webhook or a callback, it is the API that holds the credentials.
    let is_sent_by_user = operation.role == Role::Path;
    let origin = Memo::new(move |_| auth.origin(Some(operation)));
    let verdict = Memo::new(move |_| auth.verdict(origin.read().as_deref(), &operation.security()));
    let badge_class = move || match verdict.get() {
        Verdict::Met(_) => "sl-badge sl-success",
        Verdict::Unmet(_) => "sl-badge sl-warning",
        Verdict::Open | Verdict::Anonymous => "sl-badge",
    };
    let badge_text = move || match verdict.get() {
        Verdict::Met(_) => "Authorized",
        Verdict::Unmet(_) => "Not met",
        Verdict::Open | Verdict::Anonymous => "Optional",
    };
    let status = is_sent_by_user.then(|| {
        view! {
            <span class=badge_class data-part="security-status">
                {badge_text}
            </span>
            <button type="button" class="sl-button sl-small" on:click=move |_| auth.open_dialog(Some(operation))>
                {move || if matches!(verdict.get(), Verdict::Met(_)) { "Change" } else { "Authorize" }}
            </button>
        }
    });
    let origin = is_sent_by_user.then_some(origin);
    let rows = alternatives.into_iter().enumerate().map(|(index, it)| alternative(auth, origin, index, it));
    Ok(view! {
        <div class="sl-security" data-part="security">
            <div class="sl-section-title">
                <h4>"Authorization"</h4>
                {status}
            </div>
            <ul>{rows.collect_view()}</ul>
        </div>
    }
    .into_any())
}

fn alternative(
    auth: Auth,
    origin: Option<Memo<Option<String>>>,
    index: usize,
    schemes: SecurityRequirement,
) -> AnyView {
    let joining_word = move |position| match (index, position) {
        (0, 0) => None,
        (_, 0) => Some("or"),
        _ => Some("and"),
    };
    let word = move |position| joining_word(position).map(|word| view! { <span class="sl-label">{word}</span> });
    if schemes.is_empty() {
        return view! {
            <li>
                <p>{word(0)}<span class="sl-muted">"No credentials"</span></p>
            </li>
        }
        .into_any();
    }
    let line = |(position, (name, scopes)): (usize, (&'static str, Vec<&'static str>))| {
        let chips = scopes.iter().map(|scope| view! { <code class="sl-badge">{*scope}</code> }).collect_view();
        let label = move || match &auth.scheme(name).kind {
            SchemeKind::Unusable(reason) => reason.clone(),
            _ => auth.scheme(name).label(),
        };
        let standing = move || {
            let (state, words) = match auth.standing(origin?.read().as_deref(), name, &scopes) {
                Standing::Missing => ("missing", "Not set"),
                Standing::Expired => ("faulty", "Expired"),
                Standing::LacksScopes => ("faulty", "Lacks a scope"),
                Standing::Met => ("met", "Ready"),
                Standing::UpToBrowser => ("missing", "Up to the browser"),
            };
            Some(view! {
                <span class="sl-standing" data-state=state>
                    {words}
                </span>
            })
        };
        view! { <p>{word(position)}<code>{name}</code><span class="sl-muted">{label}</span>{chips}{standing}</p> }
    };
    view! { <li>{schemes.into_iter().enumerate().map(line).collect_view()}</li> }.into_any()
}
