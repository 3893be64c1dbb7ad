//! The Raw view: a file's source in place of the reference.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_openapi::{Document, Format, highlight::Language};

use super::Viewer;
use crate::ui::{CopyButton, Icon, SourceView, icons};

/// A file, and the byte in it whose line is marked.
#[derive(Clone, Copy)]
pub struct SourcePlace {
    pub document: &'static Document,
    pub offset: Option<usize>,
}

#[component]
pub fn RawView(place: SourcePlace, on_close: impl Fn() + Copy + 'static) -> impl IntoView {
    let SourcePlace { document, offset } = place;
    let name = document.url().and_then(|url| url.path_segments()?.next_back()).filter(|name| !name.is_empty());
    let language = if document.format() == Format::Json { Language::Json } else { Language::Yaml };
    let on_key = move |event: web_sys::KeyboardEvent| {
        if event.key() == "Escape" {
            on_close();
        }
    };
    view! {
        <main class="sl-raw" data-part="raw" on:keydown=on_key>
            <div class="sl-raw-bar">
                <button type="button" class="sl-button sl-quiet sl-small" on:click=move |_| on_close()>
                    <Icon path=icons::BACK />
                    "Back"
                </button>
                <h1>{name.unwrap_or("Source")}</h1>
                <CopyButton label="Copy the source" text=move || document.source().to_owned() />
            </div>
            <SourceView text=Arc::new(document.source()) language label="Source" marked=offset focus=true />
        </main>
    }
}

impl Viewer {
    /// Switches to the Raw view of `document`, at the line that holds the byte `offset`.
    pub fn show_source(self, document: &'static Document, offset: Option<usize>) {
        if self.0.source.get_untracked().is_none() {
            self.state(ScrollBehindSource::default).0.set_value(self.page_scroll());
        }
        self.0.source.set(Some(SourcePlace { document, offset }));
    }

    pub fn hide_source(self) {
        if self.0.source.get_untracked().is_none() {
            return;
        }
        self.0.source.set(None);
        let top = self.state(ScrollBehindSource::default).0.get_value();
        self.spawn_for_revision(async move {
            leptos::task::tick().await;
            self.scroll_page_to(top);
        });
    }

    /// What the Raw view shows, while it is open. Reactive.
    pub fn source(self) -> Option<SourcePlace> {
        self.0.source.get()
    }
}

/// How far the reference was scrolled when the Raw view opened.
#[derive(Clone, Copy, Default)]
struct ScrollBehindSource(StoredValue<f64>);
