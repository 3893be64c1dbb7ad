//! Choosing scopes.

use std::collections::HashSet;

use leptos::prelude::*;
use speclens_openapi::{Operation, auth::Scope};

use super::state::Auth;

/// The scopes that operations anywhere in the spec require of a scheme.
pub fn required_anywhere(auth: Auth, scheme: &str) -> Vec<&'static str> {
    let requirements = auth.viewer.outline().operations.iter().flat_map(|operation| operation.security()).flatten();
    let scopes = requirements.filter(|(name, _)| auth.scheme(name).name == scheme).flat_map(|(_, scopes)| scopes);
    let mut seen = HashSet::new();
    scopes.filter(|scope| seen.insert(*scope)).collect()
}

pub fn is_required_anywhere(auth: Auth, scheme: &str) -> bool {
    let mut requirements = auth.viewer.outline().operations.iter().flat_map(|operation| operation.security()).flatten();
    requirements.any(|(name, _)| auth.scheme(name).name == scheme)
}

/// The scopes of the operation's first alternative that has the scheme.
pub fn required_by(auth: Auth, operation: Operation, scheme: &str) -> Vec<&'static str> {
    let mut requirements = operation.security().into_iter().flatten();
    requirements.find(|(name, _)| auth.scheme(name).name == scheme).map(|(_, scopes)| scopes).unwrap_or_default()
}

#[component]
pub fn ScopeList(scopes: Vec<Scope>, selected: RwSignal<HashSet<String>>) -> impl IntoView {
    let names = StoredValue::new(scopes.iter().map(|scope| scope.name.clone()).collect::<HashSet<_>>());
    let has_all = move || names.read_value().is_subset(&selected.read());
    let toggle_all = move |_| selected.set(if untrack(has_all) { HashSet::new() } else { names.get_value() });
    let row = move |Scope { name, description }| {
        let (shown, toggled, hook) = (name.clone(), name.clone(), name.clone());
        let is_selected = move || selected.read().contains(&name);
        let toggle = move |event| {
            let is_wanted = event_target_checked(&event);
            if is_wanted {
                selected.write().insert(toggled.clone());
            } else {
                selected.write().remove(&toggled);
            }
        };
        view! {
            <label class="sl-auth-check">
                <input type="checkbox" data-scope=hook prop:checked=is_selected on:change=toggle />
                <span>
                    <code>{shown}</code>
                    " "
                    <span class="sl-muted" dir="auto">
                        {description}
                    </span>
                </span>
            </label>
        }
    };
    if scopes.is_empty() {
        return ().into_any();
    }
    view! {
        <div class="sl-auth-field" role="group" aria-label="Scopes">
            <div class="sl-auth-row">
                <span>"Scopes"</span>
                <button
                    type="button"
                    class="sl-button sl-quiet sl-small"
                    data-action="toggle-scopes"
                    on:click=toggle_all
                >
                    {move || if has_all() { "Select none" } else { "Select all" }}
                </button>
            </div>
            <div class="sl-auth-scopes">{scopes.into_iter().map(row).collect_view()}</div>
        </div>
    }
    .into_any()
}
