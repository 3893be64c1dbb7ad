//! The page for a spec that cannot be shown: where the fault is, and why.

use leptos::prelude::*;
use speclens_openapi::{Document, Format, Lines, document::Excerpt};

use super::{SourcePlace, raw::RawView};

const UNKNOWN_VERSION: &str = "It has no \"openapi: 3.x\" or \"swagger: 2.0\" at its top level.";

#[component]
pub fn Unreadable(document: &'static Document) -> impl IntoView {
    let showing_source = RwSignal::new(false);
    let error = document.error();
    let place = SourcePlace { document, offset: error.map(|error| error.offset) };
    let excerpt = error.map(|error| Lines::new(document.source()).excerpt(error.offset));
    let heading = match (error, document.format()) {
        (None, _) => "This is not an OpenAPI description",
        (Some(_), Format::Json) => "This spec cannot be read as JSON",
        (Some(_), Format::Yaml) => "This spec cannot be read as YAML",
    };
    let position = excerpt.as_ref().map(|it| format!("Line {}, column {}: ", it.position.line, it.position.column));
    let raw = move || view! { <RawView place on_close=move || showing_source.set(false) /> };
    view! {
        <div class="sl-app">
            <main class="sl-unreadable" data-part="error" hidden=showing_source>
                <h1>{heading}</h1>
                <p class="sl-muted sl-mono">{document.url().map(|url| url.as_str())}</p>
                <p class="sl-notice sl-danger" role="alert">
                    <strong>{position}</strong>
                    {error.map_or(UNKNOWN_VERSION, |error| error.message.as_str())}
                </p>
                {excerpt.map(excerpt_view)}
                <button
                    type="button"
                    class="sl-button sl-primary"
                    data-action="raw"
                    on:click=move |_| showing_source.set(true)
                >
                    "Show the source"
                </button>
            </main>
            {move || showing_source.get().then(raw)}
        </div>
    }
}

fn excerpt_view(excerpt: Excerpt) -> impl IntoView {
    let line = |(number, text): (usize, String)| {
        let is_faulty = number == excerpt.position.line;
        let mut characters = text.chars();
        let characters_before = if is_faulty { excerpt.characters_before } else { text.len() };
        let before: String = characters.by_ref().take(characters_before).collect();
        let fault = is_faulty.then(|| view! { <mark>{characters.next().unwrap_or(' ').to_string()}</mark> });
        view! {
            <div class="sl-source-row" class:sl-marked=is_faulty data-line=number.to_string()>
                {before}
                {fault}
                {characters.collect::<String>()}
            </div>
        }
    };
    view! {
        <div class="sl-source sl-excerpt" data-part="excerpt" role="group" aria-label="Excerpt" tabindex="0">
            {excerpt.lines.iter().cloned().map(line).collect_view()}
        </div>
    }
}
