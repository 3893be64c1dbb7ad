//! Pinned and recent specs.

use leptos::{ev, html, prelude::*};
use speclens_browser::library::{Library, LibraryChange, SavedSpec, change_library, library_record};

use super::{Actions, SpecLink};
use crate::{
    first_screen,
    widgets::{Glyph, Icon, IconButton},
};

#[component]
pub fn Saved() -> impl IntoView {
    let actions = expect_context::<Actions>();
    let (specs, search) = (RwSignal::new(None::<Vec<SavedSpec>>), RwSignal::new(String::new()));
    actions.run(first_screen::wait_for(async move {
        let show = move |library: Result<Library, _>| library.map(|it| specs.set(Some(it.specs)));
        library_record().watch(move |library| actions.run(std::future::ready(show(library))))?.forever();
        show(library_record().read().await)
    }));
    let listed = move |pinned: Option<bool>| -> Vec<SavedSpec> {
        let is_listed =
            |spec: &SavedSpec| pinned.is_none_or(|pinned| spec.pinned == pinned) && spec.matches(&search.read());
        specs.get().into_iter().flatten().filter(is_listed).collect()
    };
    let open_first = move |event: ev::SubmitEvent| {
        event.prevent_default();
        if let Some(first) = untrack(|| listed(None)).into_iter().min_by_key(|spec| !spec.pinned) {
            actions.open_spec(first.url);
        }
    };
    // A row that is changed is drawn anew, which would drop the focus.
    let search_input = NodeRef::<html::Input>::new();
    let change = Callback::new(move |change| {
        _ = search_input.get_untracked().map(|input| input.focus());
        actions.run(change_library(change));
    });
    let group = move |(pinned, id, title): (bool, &'static str, &'static str)| {
        let clear = move |_| change.run(LibraryChange::ClearRecent);
        view! {
            <Show when=move || !listed(Some(pinned)).is_empty()>
                <section class="sl-popup-section" data-part=id aria-labelledby=id>
                    <div class="sl-popup-heading">
                        <h2 class="sl-label" id=id>
                            {title}
                        </h2>
                        <button
                            class="sl-text-button"
                            data-action="clear-recent"
                            hidden=move || pinned || !search.read().is_empty()
                            on:click=clear
                        >
                            "Clear"
                        </button>
                    </div>
                    <ul>
                        <For
                            each=move || listed(Some(pinned))
                            key=|spec| (spec.url.clone(), spec.label().to_owned())
                            let:spec
                        >
                            <SavedRow spec change />
                        </For>
                    </ul>
                </section>
            </Show>
        }
    };
    let is_empty = Memo::new(move |_| specs.read().as_ref().map(Vec::is_empty));
    move || {
        is_empty.get().map(|is_empty| match is_empty {
            true => view! { <p class="sl-empty">"Specs that you open are listed here."</p> }.into_any(),
            false => view! {
                <form class="sl-search-box" role="search" on:submit=open_first>
                    <Icon glyph=Glyph::Search />
                    <input
                        class="sl-input"
                        type="search"
                        data-part="saved-search"
                        aria-label="Search your specs"
                        placeholder="Search your specs"
                        node_ref=search_input
                        bind:value=search
                    />
                </form>
                {[(true, "pinned", "Pinned"), (false, "recent", "Recent")].map(group)}
                <Show when=move || listed(None).is_empty()>
                    <p class="sl-empty">"No spec matches."</p>
                </Show>
            }
            .into_any(),
        })
    }
}

#[component]
fn SavedRow(spec: SavedSpec, change: Callback<LibraryChange>) -> impl IntoView {
    let (label, pinned) = (StoredValue::new(spec.label().to_owned()), spec.pinned);
    let url = StoredValue::new(spec.url);
    let change = move |wanted| change.run(wanted);
    let is_renaming = RwSignal::new(false);
    let input = NodeRef::<html::Input>::new();
    Effect::new(move || _ = input.get().map(|input| (input.focus(), input.select())));
    let rename = move |event: ev::SubmitEvent| {
        event.prevent_default();
        change(LibraryChange::Rename(url.get_value(), input.get_untracked().map(|it| it.value()).unwrap_or_default()));
        is_renaming.set(false);
    };
    let named = move |verb| format!("{verb} {}", label.get_value());
    let content = move || match is_renaming.get() {
        true => view! {
            <form class="sl-inline-form" on:submit=rename>
                <input
                    class="sl-input"
                    data-part="spec-name"
                    aria-label="Name"
                    value=label.get_value()
                    node_ref=input
                />
                <button class="sl-button" data-action="save-name">
                    "Save"
                </button>
                <IconButton glyph=Glyph::Close label="Cancel" on:click=move |_| is_renaming.set(false) />
            </form>
        }
        .into_any(),
        false => view! {
            <SpecLink url=url.get_value() title=label.get_value() />
            <span class="sl-spec-tools">
                <IconButton
                    glyph=Glyph::Pin
                    label=named(if pinned { "Unpin" } else { "Pin" })
                    attr:data-action=if pinned { "unpin" } else { "pin" }
                    on:click=move |_| change(LibraryChange::Pin(url.get_value(), !pinned))
                />
                <IconButton
                    glyph=Glyph::Pencil
                    label=named("Rename")
                    attr:data-action="rename"
                    on:click=move |_| is_renaming.set(true)
                />
                <IconButton
                    glyph=Glyph::Close
                    label=named("Remove")
                    attr:data-action="remove"
                    on:click=move |_| change(LibraryChange::Remove(url.get_value()))
                />
            </span>
        }
        .into_any(),
    };
    view! { <li class="sl-spec-row">{content}</li> }
}
