//! The top bar: where the spec came from, and what can be done with the whole of it.

use leptos::prelude::*;

use super::docs_page::docs_page_controls;
use crate::{
    ui::{Icon, Select, aria, icons},
    viewer_core::{
        Viewer,
        actions::SPEC_URL,
        registry::Rendered,
        slots::{DOWNLOAD, LOGO},
    },
};

pub fn topbar(viewer: Viewer, (): ()) -> Rendered {
    let failure = RwSignal::new(None);
    let is_raw = move || viewer.source().is_some();
    let toggle_raw = move |_| {
        if untrack(is_raw) { viewer.hide_source() } else { viewer.show_source(viewer.spec().document(), None) }
    };
    let address = viewer.call(SPEC_URL, ()).unwrap_or_default();
    Ok(view! {
        <header class="sl-topbar">
            {viewer.render(LOGO, ())} {spec_switcher(viewer, failure)}
            <span class="sl-address" data-part="spec-url" title=address.clone()>
                {address.clone()}
            </span> <span class="sl-topbar-failure" role="status">
                {move || failure.get()}
            </span> {docs_page_controls(viewer, failure)} {viewer.render(DOWNLOAD, ())}
            <button
                type="button"
                class="sl-button sl-quiet"
                data-action="raw"
                aria-pressed=move || aria(is_raw())
                on:click=toggle_raw
            >
                <Icon path=icons::CODE />
                "Raw"
            </button> {settings_button(viewer)}
        </header>
    }
    .into_any())
}

pub fn logo(_: Viewer, (): ()) -> Rendered {
    Ok(view! {
        <span class="sl-logo">
            <svg viewBox="0 0 128 128" aria-hidden="true">
                <rect width="128" height="128" rx="28" />
                <path stroke-width="10" d="M93 57a36 36 0 1 1-72 0 36 36 0 0 1 72 0" />
                <path stroke-width="15" d="M85 85l20 20" />
                <path stroke-width="6" d="M51 41c-5 0-7 2-7 6v3c0 4-2 7-6 7 4 0 6 3 6 7v3c0 4 2 6 7 6" />
                <path stroke-width="6" d="M63 41c5 0 7 2 7 6v3c0 4 2 7 6 7-4 0-6 3-6 7v3c0 4-2 6-7 6" />
            </svg>
            <span>"Speclens"</span>
        </span>
    }
    .into_any())
}

fn settings_button(viewer: Viewer) -> Option<impl IntoView> {
    viewer.client().settings.as_ref()?;
    Some(view! {
        <button
            type="button"
            class="sl-icon-button"
            data-action="settings"
            title="Settings for this site"
            on:click=move |_| viewer.open_settings()
        >
            <Icon path=icons::SETTINGS />
        </button>
    })
}

/// The `urls` option. The spec that was opened is always shown; `urls.primaryName` is offered first.
fn spec_switcher(viewer: Viewer, failure: RwSignal<Option<String>>) -> Option<impl IntoView> {
    viewer.client().tabs.as_ref()?;
    let options = viewer.options();
    let own_url = viewer.client().spec_url();
    let mut specs: Vec<_> =
        options.urls.iter().filter_map(|it| Some((it.name.clone(), own_url.join(&it.url).ok()?))).collect();
    if specs.is_empty() {
        return None;
    }
    specs.sort_by_key(|(name, _)| Some(name) != options.urls_primary_name.as_ref());
    let selected = specs.iter().position(|(_, url)| *url == own_url).unwrap_or_else(|| {
        specs.insert(0, (viewer.spec().title().unwrap_or("This spec").to_owned(), own_url));
        0
    });
    let (choices, urls): (Vec<_>, Vec<_>) = specs.into_iter().unzip();
    let on_select = move |index: usize| {
        if let (Some(url), Some(tabs)) = (urls.get(index), &viewer.client().tabs) {
            let opened = tabs.open_spec(url.clone());
            viewer.spawn(async move {
                failure.try_set(opened.await.err().map(|error| error.to_string()));
            });
        }
    };
    Some(view! {
        <span data-part="spec-switcher">
            <Select label="Spec" choices selected on_select />
        </span>
    })
}
