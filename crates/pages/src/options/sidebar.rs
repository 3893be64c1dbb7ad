//! The list of site rules, and links to the page's sections.

use leptos::{ev, prelude::*};
use wasm_bindgen::JsCast;

use super::{rule::PatternForm, scope::Scope, section_id, section_titles};
use crate::{
    store::Store,
    widgets::{Glyph, Icon, Logo},
};

/// The current section is the last whose heading is above this many pixels from the top of the window.
const READING_LINE: f64 = 200.0;

#[component]
pub fn Sidebar(scope: Memo<Scope>, select: Callback<Scope>) -> impl IntoView {
    let store = expect_context::<Store>();
    let patterns = Memo::new(move |_| {
        let mut patterns: Vec<_> = store.settings.read().sites.iter().map(|rule| rule.pattern.clone()).collect();
        patterns.extend(match scope.get() {
            Scope::Site(pattern) if !patterns.contains(&pattern) => Some(pattern),
            _ => None,
        });
        patterns
    });
    let is_adding = RwSignal::new(false);
    let add = Callback::new(move |pattern: String| {
        is_adding.set(false);
        select.run(Scope::Site(pattern.clone()));
        store.change(move |settings| _ = settings.site_mut(&pattern));
    });

    view! {
        <aside class="sl-options-sidebar">
            <p class="sl-brand">
                <Logo />
                "Speclens"
                <span class="sl-hint">"Settings"</span>
            </p>
            <nav aria-labelledby="rules-title">
                <p class="sl-label" id="rules-title">
                    "Applies to"
                </p>
                <ScopeLink target=Scope::Defaults scope select />
                <For each=move || patterns.get() key=Clone::clone let:pattern>
                    <ScopeLink target=Scope::Site(pattern) scope select />
                </For>
                <button
                    class="sl-nav-item sl-nav-add"
                    data-action="add-site"
                    aria-expanded=move || is_adding.get().to_string()
                    on:click=move |_| is_adding.update(|is_adding| *is_adding = !*is_adding)
                >
                    <Icon glyph=Glyph::Plus />
                    "Add a site rule"
                </button>
                <Show when=move || is_adding.get()>
                    <PatternForm action="Add" on_submit=add on_cancel=Callback::new(move |()| is_adding.set(false)) />
                </Show>
            </nav>
            <SectionLinks />
        </aside>
    }
}

#[component]
fn ScopeLink(target: Scope, scope: Memo<Scope>, select: Callback<Scope>) -> impl IntoView {
    let store = expect_context::<Store>();
    let (glyph, label) = match &target {
        Scope::Defaults => (Glyph::Sliders, "All sites".to_owned()),
        Scope::Site(pattern) => (Glyph::Globe, pattern.clone()),
    };
    let target = StoredValue::new(target);
    let changed = move || target.read_value().layer(&store.settings.read()).map(|layer| layer.declared().count());
    view! {
        <button
            class="sl-nav-item"
            title=label.clone()
            aria-current=move || (scope.get() == target.get_value()).then_some("page")
            on:click=move |_| select.run(target.get_value())
        >
            <Icon glyph />
            <span class="sl-ellipsis">{label.clone()}</span>
            <span class="sl-nav-count">{move || changed().filter(|count| *count > 0)}</span>
        </button>
    }
}

#[component]
fn SectionLinks() -> impl IntoView {
    let heading = |title| document().get_element_by_id(&section_id(title));
    let current = RwSignal::new(None);
    window_event_listener(ev::scroll, move |_| {
        let is_passed =
            |title: &_| heading(*title).is_some_and(|it| it.get_bounding_client_rect().top() < READING_LINE);
        current.set(section_titles().filter(is_passed).last());
    });
    // Buttons and not links, because the fragment names the site rule.
    let link = move |title| {
        let jump = move |_| {
            if let Some(heading) = heading(title) {
                heading.scroll_into_view();
                let _ = heading.unchecked_ref::<web_sys::HtmlElement>().focus();
            }
        };
        let is_current = move || (current.get() == Some(title)).then_some("location");
        view! {
            <button class="sl-nav-item" aria-current=is_current on:click=jump>
                {title}
            </button>
        }
    };
    view! {
        <nav class="sl-section-links" aria-labelledby="sections-title">
            <p class="sl-label" id="sections-title">
                "On this page"
            </p>
            {section_titles().map(link).collect_view()}
        </nav>
    }
}
