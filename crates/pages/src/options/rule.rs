//! Naming, renaming and deleting a site rule.

use leptos::{ev, html, prelude::*};
use speclens_settings::UrlPattern;

use super::scope::Scope;
use crate::{
    store::Store,
    widgets::{ConfirmButton, ErrorText, Prose},
};

#[component]
pub fn ScopeHeading(scope: Scope, select: Callback<Scope>) -> impl IntoView {
    let Scope::Site(pattern) = scope else {
        return view! {
            <header class="sl-scope-heading">
                <h1>"All sites"</h1>
                <p class="sl-hint">"The defaults for every spec. Changes are saved as you make them."</p>
            </header>
        }
        .into_any();
    };
    let store = expect_context::<Store>();
    let pattern = StoredValue::new(pattern);
    let is_renaming = RwSignal::new(false);
    let rename = Callback::new(move |new: String| {
        let old = pattern.get_value();
        is_renaming.set(false);
        select.run(Scope::Site(new.clone()));
        store.change(move |settings| {
            if settings.site(&new).is_none() {
                settings.site_mut(&old).pattern = new.clone();
            }
        });
    });
    let delete = Callback::new(move |()| {
        let pattern = pattern.get_value();
        store.change(move |settings| settings.sites.retain(|rule| rule.pattern != pattern));
        select.run(Scope::Defaults);
    });
    view! {
        <header class="sl-scope-heading">
            <h1>{pattern.get_value()}</h1>
            <div class="sl-actions">
                <button class="sl-button" data-action="edit-pattern" on:click=move |_| is_renaming.set(true)>
                    "Edit pattern"
                </button>
                <ConfirmButton label="Delete rule" action="delete-site" on_confirm=delete />
            </div>
            <p class="sl-hint">
                "What you change here applies only to specs whose URL matches. The rest is inherited."
            </p>
            <Show when=move || is_renaming.get()>
                <PatternForm
                    action="Save"
                    initial=pattern.get_value()
                    on_submit=rename
                    on_cancel=Callback::new(move |()| is_renaming.set(false))
                />
            </Show>
        </header>
    }
    .into_any()
}

/// Asks for a pattern that is valid and that no other rule has.
#[component]
pub fn PatternForm(
    /// The submit button's text.
    action: &'static str,
    #[prop(optional)] initial: String,
    on_submit: Callback<String>,
    on_cancel: Callback<()>,
) -> impl IntoView {
    let store = expect_context::<Store>();
    let (text, error) = (RwSignal::new(initial.clone()), RwSignal::new(None));
    let input = NodeRef::<html::Input>::new();
    Effect::new(move || _ = input.get().map(|input| input.focus()));
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let pattern = text.get_untracked().trim().to_owned();
        match UrlPattern::parse(&pattern) {
            Err(problem) => error.set(Some(format!("A pattern {problem}."))),
            Ok(_) if pattern != initial && store.settings.read_untracked().site(&pattern).is_some() => {
                error.set(Some("There is already a rule with this pattern.".to_owned()));
            }
            Ok(_) => on_submit.run(pattern),
        }
    };
    view! {
        <form class="sl-pattern-form" on:submit=submit>
            <input
                class="sl-input"
                data-part="site-pattern"
                aria-label="URL pattern"
                aria-invalid=move || error.read().is_some().to_string()
                placeholder="https://api.example.com"
                spellcheck="false"
                node_ref=input
                bind:value=text
            />
            <ErrorText message=error />
            <p class="sl-hint">
                <Prose text="Also `*.example.org`, `localhost:*` or `example.com/v2/*`." />
            </p>
            <div class="sl-actions">
                <button class="sl-button sl-primary" data-action="save-pattern">
                    {action}
                </button>
                <button class="sl-button" type="button" on:click=move |_| on_cancel.run(())>
                    "Cancel"
                </button>
            </div>
        </form>
    }
}
