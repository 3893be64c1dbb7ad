//! The options page: one long form for the defaults or a site rule, then what belongs to no rule.

mod access;
mod control;
mod field;
mod form;
mod plugins;
mod rule;
mod scope;
mod sidebar;
mod table;
mod transfer;

use leptos::{ev, prelude::*};
use speclens_settings::Group;

use self::{
    access::Access, form::OptionsForm, plugins::Plugins, rule::ScopeHeading, scope::Scope, sidebar::Sidebar,
    transfer::Transfer,
};
use crate::{
    store::{SaveStatus, Store},
    widgets::{Glyph, Icon},
};

#[component]
pub fn OptionsPage() -> impl IntoView {
    let store = expect_context::<Store>();
    let addressed =
        move || Scope::from_fragment(&location().hash().unwrap_or_default(), &store.settings.read_untracked());
    let scope = RwSignal::new(addressed());
    window_event_listener(ev::hashchange, move |_| scope.set(addressed()));
    let select = Callback::new(move |selected: Scope| {
        let _ = location().set_hash(&selected.fragment());
        scope.set(selected);
        window().scroll_to_with_x_and_y(0.0, 0.0);
    });
    let scope = Memo::new(move |_| scope.get());
    // The browser looked for the fragment's section before there was one.
    request_animation_frame(|| {
        let id = location_hash().unwrap_or_default();
        document().get_element_by_id(&id).inspect(|heading| heading.scroll_into_view());
    });
    let (search, only_changed) = (RwSignal::new(String::new()), RwSignal::new(false));

    view! {
        <div class="sl-options" class:sl-editing-defaults=move || scope.get() == Scope::Defaults>
            <Sidebar scope select />
            <main>
                <div class="sl-options-bar">
                    <p class="sl-options-scope">
                        <span class="sl-hint">"Editing "</span>
                        {move || match scope.get() {
                            Scope::Defaults => "the defaults".to_owned(),
                            Scope::Site(pattern) => pattern,
                        }}
                    </p>
                    <SaveIndicator />
                    <label class="sl-check">
                        <input type="checkbox" bind:checked=only_changed />
                        "Changed only"
                    </label>
                    <label class="sl-search-box">
                        <Icon glyph=Glyph::Search />
                        <input
                            class="sl-input"
                            type="search"
                            aria-label="Find an option"
                            placeholder="Find an option"
                            bind:value=search
                        />
                    </label>
                </div>
                {move || {
                    let scope = StoredValue::new(scope.get());
                    view! {
                        <ScopeHeading scope=scope.get_value() select />
                        <OptionsForm scope search only_changed />
                        <Plugins scope />
                    }
                        .into_any()
                }}
                <Access />
                <Transfer />
            </main>
        </div>
    }
}

#[component]
fn SaveIndicator() -> impl IntoView {
    let status = expect_context::<Store>().status;
    let state = move || match status.get() {
        SaveStatus::Unchanged => "unchanged",
        SaveStatus::Saving => "saving",
        SaveStatus::Saved => "saved",
        SaveStatus::Failed(_) => "failed",
    };
    let text = move || match status.get() {
        SaveStatus::Unchanged | SaveStatus::Saving => ().into_any(),
        SaveStatus::Saved => view! {
            <Icon glyph=Glyph::Check />
            "Saved"
        }
        .into_any(),
        SaveStatus::Failed(error) => view! {
            <Icon glyph=Glyph::Warning />
            {error.to_string()}
        }
        .into_any(),
    };
    view! {
        <p class="sl-save-status" role="status" data-part="save-status" data-state=state>
            {text}
        </p>
    }
}

/// A titled part of the page that the sidebar can jump to.
#[component]
fn Section(title: &'static str, #[prop(optional)] about: Option<&'static str>, children: Children) -> impl IntoView {
    view! {
        <section class="sl-options-section" aria-labelledby=section_id(title)>
            <h2 id=section_id(title) tabindex="-1">
                {title}
            </h2>
            {about.map(|about| view! { <p class="sl-hint">{about}</p> })}
            {children()}
        </section>
    }
}

fn section_titles() -> impl Iterator<Item = &'static str> {
    Group::ALL.map(Group::title).into_iter().chain([plugins::TITLE, access::TITLE, transfer::TITLE])
}

fn section_id(title: &str) -> String {
    title.to_lowercase().replace(' ', "-")
}
