//! The specs that the current page points to, and those in its site's usual places.

use leptos::{prelude::*, task::spawn_local};
use speclens_openapi::discovery::{self, Candidate};

use super::{
    SpecLink, probe,
    tab::{State, Tab},
};
use crate::widgets::count;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    NotStarted,
    Running,
    Finished { found: usize },
}

#[component]
pub fn Found(tab: Tab) -> impl IntoView {
    let is_searchable = matches!(tab.state, State::WebPage | State::Raw);
    let places = tab.url.as_ref().filter(|_| is_searchable).map(discovery::usual_places).unwrap_or_default();
    let (place_count, places) = (places.len(), StoredValue::new(places));
    let is_relevant = place_count > 0 || !tab.candidates.is_empty();
    let (candidates, search) = (RwSignal::new(tab.candidates), RwSignal::new(Search::NotStarted));
    let start = move |_| {
        search.set(Search::Running);
        let places = places.get_value();
        let add = move |found: Candidate| {
            candidates.update(|listed| {
                if listed.iter().all(|earlier| earlier.url != found.url) {
                    listed.push(found);
                }
            });
        };
        spawn_local(async move { search.set(Search::Finished { found: probe::try_places(places, &add).await }) });
    };
    let outcome = move || match search.get() {
        Search::NotStarted if candidates.read().is_empty() => "This page points to no spec.".to_owned(),
        Search::NotStarted => String::new(),
        Search::Running => "Looking…".to_owned(),
        Search::Finished { found: 0 } => format!("No spec in the {place_count} usual places."),
        Search::Finished { found } => format!("{} in the usual places.", count(found, "spec")),
    };
    is_relevant.then(|| {
        view! {
            <section class="sl-popup-section" data-part="found" aria-labelledby="found-title">
                <div class="sl-popup-heading">
                    <h2 class="sl-label" id="found-title">
                        "From this page"
                    </h2>
                    <button
                        class="sl-text-button"
                        data-action="probe"
                        title="Asks this site for /openapi.json and the other usual addresses"
                        hidden=place_count == 0
                        disabled=move || search.get() == Search::Running
                        on:click=start
                    >
                        "Search this site"
                    </button>
                </div>
                <ul>
                    <For each=move || candidates.get() key=|candidate| candidate.url.clone() let:candidate>
                        <li class="sl-spec-row">
                            <SpecLink url=candidate.url title=candidate.title badge=candidate.clue.label() />
                        </li>
                    </For>
                </ul>
                <p class="sl-hint sl-popup-note" role="status">
                    {outcome}
                </p>
            </section>
        }
    })
}
