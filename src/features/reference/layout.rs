//! The layouts.

use leptos::{html::Main, prelude::*};

use super::{Listing, refused_files::RefusedFiles, scroll_spy::follow_scrolling};
use crate::{
    ui::{FoldButton, Icon, icons},
    viewer_core::{
        Viewer,
        registry::{Rendered, Slot},
        slots::*,
    },
};

pub fn app(viewer: Viewer, (): ()) -> Rendered {
    provide_context(Listing::of(viewer));
    let layout = Slot::named(viewer.options().layout.clone());
    if viewer.has_component(&layout) {
        return Ok(viewer.render(layout, ()));
    }
    let notice = format!("No plugin provides the layout \"{}\", so the standard one is shown.", layout.name);
    Ok(view! {
        <p class="sl-notice sl-warning" role="alert">
            {notice}
        </p>
        {viewer.render(STANDALONE_LAYOUT, ())}
    }
    .into_any())
}

pub fn standalone_layout(viewer: Viewer, (): ()) -> Rendered {
    Ok(view! { <div class="sl-standalone">{viewer.render(TOPBAR, ())} {viewer.render(BASE_LAYOUT, ())}</div> }
        .into_any())
}

pub fn base_layout(viewer: Viewer, (): ()) -> Rendered {
    let main = NodeRef::<Main>::new();
    follow_scrolling(viewer, main);
    // On a narrow window the sidebar is a drawer, which closes once it has led somewhere.
    let is_drawer_open = RwSignal::new(false);
    Effect::watch(move || viewer.destination(), move |_, _, _| is_drawer_open.set(false), false);
    let skip = move |_| {
        if let Some(main) = main.get_untracked() {
            let _ = main.focus();
        }
    };
    Ok(view! {
        <div class="sl-layout" class:sl-drawer-open=is_drawer_open>
            <nav class="sl-sidebar" aria-label=format!("Contents of {}", viewer.spec().title().unwrap_or("the API"))>
                <button type="button" class="sl-button sl-skip" on:click=skip>
                    "Skip to the reference"
                </button>
                <FoldButton is_open=is_drawer_open class="sl-button sl-drawer-button">
                    <Icon path=icons::MENU />
                    "Contents"
                </FoldButton>
                {viewer.render(SIDEBAR, ())}
            </nav>
            <main class="sl-main" tabindex="-1" node_ref=main>
                <div class="sl-overview">
                    <div>{viewer.render(INFO_CONTAINER, ())}</div>
                    <div class="sl-card sl-overview-card">
                        {viewer.render(SERVERS, ())} {viewer.render(AUTHORIZE_BUTTON, ())}
                    </div>
                </div>
                <RefusedFiles viewer />
                <div class="sl-list-head">{viewer.render(PROBLEMS, ())} {viewer.render(FILTER, ())}</div>
                {viewer.render(OPERATIONS, ())}
                {viewer.render(MODELS, ())}
            </main>
        </div>
    }
    .into_any())
}
