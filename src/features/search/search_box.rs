//! An ARIA combobox: the focus stays in the input while the arrow keys move through the results.

use leptos::{html::Input, prelude::*, task::spawn_local};
use speclens_openapi::search::Results;
use web_sys::KeyboardEvent;

use super::{indexing::Indexing, results::result_content, shortcuts::Shortcuts};
use crate::{
    ui::{Icon, aria, icons, next_task},
    viewer_core::{Viewer, registry::Rendered},
};

#[derive(Clone, Copy)]
struct SearchBox {
    viewer: Viewer,
    indexing: Indexing,
    list_id: StoredValue<String>,
    query: RwSignal<String>,
    is_open: RwSignal<bool>,
    results: Memo<Results>,
    /// The index of the result that Enter opens.
    active: RwSignal<usize>,
}

pub fn search_box(viewer: Viewer, (): ()) -> Rendered {
    let search = SearchBox::new(viewer);
    let SearchBox { indexing, list_id, query, is_open, results, active, .. } = search;
    let input = NodeRef::<Input>::new();
    let shortcuts = Shortcuts::listen(viewer, input);
    let has_list = move || is_open.get() && results.with(|results| !results.hits.is_empty());
    let open = move || {
        indexing.prepare();
        is_open.set(true);
    };
    // The input also loses the focus when its view is removed, and by then the signal may be disposed.
    let close = move |_| {
        is_open.try_set(false);
    };
    let on_input = move |event| {
        open();
        query.set(event_target_value(&event));
        search.activate(0);
    };
    let on_key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            _ if event.is_composing() => return,
            "ArrowDown" | "ArrowUp" | "Enter" if !is_open.get_untracked() => open(),
            "ArrowDown" => search.move_by(1),
            "ArrowUp" => search.move_by(-1),
            "Enter" => search.choose(active.get_untracked()),
            "Escape" if query.with_untracked(String::is_empty) => shortcuts.give_focus_back(),
            "Escape" => spawn_local(search.clear()),
            _ => return,
        }
        event.prevent_default();
    };
    Ok(view! {
        <div class="sl-search">
            <Icon path=icons::SEARCH />
            <input
                type="text"
                class="sl-input"
                data-part="search"
                role="combobox"
                placeholder="Search"
                aria-label="Search the reference"
                aria-autocomplete="list"
                aria-keyshortcuts="/ Control+K Meta+K"
                aria-controls=list_id.get_value()
                aria-expanded=move || aria(has_list())
                aria-activedescendant=move || has_list().then(|| search.option_id(active.get()))
                autocomplete="off"
                autocapitalize="none"
                spellcheck="false"
                node_ref=input
                prop:value=query
                on:focus=move |_| open()
                on:click=move |_| open()
                on:blur=close
                on:input=on_input
                on:keydown=on_key
            />
            <kbd aria-hidden="true">"/"</kbd>
            // A press in the popup must not take the focus from the input, which would close it before the click.
            <div class="sl-search-popup" hidden=move || !is_open.get() on:mousedown=|event| event.prevent_default()>
                <div
                    role="listbox"
                    id=list_id.get_value()
                    aria-label="Results"
                    data-part="search-results"
                    hidden=move || !has_list()
                >
                    {move || results.with(|results| search.options(results))}
                </div>
                <p class="sl-search-status">
                    <span role="status" data-part="search-status">
                        {move || search.status()}
                    </span>
                    <span aria-hidden="true" hidden=move || !has_list()>
                        <kbd>"↑"</kbd>
                        <kbd>"↓"</kbd>
                        " move "
                        <kbd>"Enter"</kbd>
                        " open"
                    </span>
                </p>
            </div>
        </div>
    }
    .into_any())
}

impl SearchBox {
    fn new(viewer: Viewer) -> SearchBox {
        let indexing = Indexing::of(viewer);
        let query = RwSignal::from(viewer.session().search_text());
        SearchBox {
            viewer,
            indexing,
            list_id: StoredValue::new(viewer.unique_id()),
            query,
            is_open: RwSignal::new(false),
            results: Memo::new(move |_| query.with(|query| indexing.search(query))),
            active: RwSignal::new(0),
        }
    }

    fn options(self, results: &Results) -> Vec<AnyView> {
        let option = |(index, hit)| {
            view! {
                <div
                    role="option"
                    class="sl-search-result"
                    id=self.option_id(index)
                    aria-selected=move || aria(self.active.get() == index)
                    on:click=move |_| self.choose(index)
                >
                    {result_content(hit, &results.words)}
                </div>
            }
            .into_any()
        };
        results.hits.iter().enumerate().map(option).collect()
    }

    fn status(self) -> String {
        let is_blank = self.query.with(|query| query.trim().is_empty());
        match self.results.with(|results| (results.hits.len(), results.total)) {
            _ if is_blank => "Search operations, schemas and fields, or paste a request's URL.".to_owned(),
            _ if !self.indexing.is_complete() => "Searching…".to_owned(),
            (0, _) => "Nothing matches. Try fewer or other words.".to_owned(),
            (1, _) => "1 result".to_owned(),
            (shown, total) if shown < total => format!("The best {shown} of {total} results"),
            (_, total) => format!("{total} results"),
        }
    }

    fn option_id(self, index: usize) -> String {
        self.list_id.with_value(|id| format!("{id}-{index}"))
    }

    fn move_by(self, step: isize) {
        let count = self.results.with_untracked(|results| results.hits.len()).max(1);
        self.activate((self.active.get_untracked() + count).saturating_add_signed(step) % count);
    }

    fn activate(self, index: usize) {
        if self.active.get_untracked() != index {
            self.active.set(index);
        }
        let Some(list) = self.list_id.with_value(|id| document().get_element_by_id(id)) else { return };
        let option = match document().get_element_by_id(&self.option_id(index)) {
            Some(option) if index > 0 => option,
            _ => return list.set_scroll_top(0),
        };
        // Scrolls the list alone: `scrollIntoView` could move the page too.
        let (frame, option) = (list.get_bounding_client_rect(), option.get_bounding_client_rect());
        let distance = (option.top() - frame.top()).min(0.0) + (option.bottom() - frame.bottom()).max(0.0);
        list.set_scroll_top(list.scroll_top() + distance as i32);
    }

    /// Firefox puts back a value that is changed while it handles Escape.
    async fn clear(self) {
        next_task().await;
        self.query.try_set(String::new());
    }

    fn choose(self, index: usize) {
        if let Some(target) = self.results.with_untracked(|results| Some(results.hits.get(index)?.target)) {
            self.is_open.set(false);
            self.viewer.go_to(target);
        }
    }
}
