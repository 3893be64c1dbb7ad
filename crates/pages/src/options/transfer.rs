//! Import and export.

use leptos::{prelude::*, task::spawn_local};
use speclens_settings::{FileFormat, Import, ImportKind, Settings};

use super::Section;
use crate::{
    files::{self, FileButton},
    store::Store,
    widgets::{Prose, count},
};

pub const TITLE: &str = "Import and export";

#[derive(Clone, Debug, PartialEq)]
struct Outcome {
    is_ok: bool,
    summary: String,
    details: Vec<String>,
}

#[component]
pub fn Transfer() -> impl IntoView {
    view! {
        <Section title=TITLE>
            <div class="sl-card">
                <Importer />
                <Exporter />
            </div>
        </Section>
    }
}

#[component]
fn Importer() -> impl IntoView {
    let store = expect_context::<Store>();
    let (text, outcome) = (RwSignal::new(String::new()), RwSignal::new(None));
    let replaced = RwSignal::new(None::<Settings>);
    let import = move |_| {
        let (file, before) = (text.get_untracked(), store.settings.get_untracked());
        outcome.set(None);
        let import = match before.import(&file) {
            Ok(import) => import,
            Err(error) => return outcome.set(Some(Outcome::failure(format!("{error}. Nothing was changed.")))),
        };
        let written = store.write(move |settings| {
            if let Ok(import) = settings.import(&file) {
                *settings = import.settings;
            }
        });
        spawn_local(async move {
            let written = written.await.inspect(|()| replaced.set(Some(before)));
            outcome.set(Some(written.map_or_else(Outcome::failure, |()| Outcome::of_import(&import))));
        });
    };
    let undo = move |_| {
        let Some(before) = replaced.write().take() else { return };
        let written = store.write(move |settings| *settings = before.clone());
        let undone = |()| Outcome { is_ok: true, summary: "The import was undone.".to_owned(), details: Vec::new() };
        spawn_local(async move { outcome.set(Some(written.await.map_or_else(Outcome::failure, undone))) });
    };
    let load = move |file| {
        spawn_local(async move {
            outcome.set(files::read_text(&file).await.map(|content| text.set(content)).err().map(Outcome::failure));
        });
    };
    view! {
        <div class="sl-panel">
            <h3>
                <label for="settings-text">"Import"</label>
            </h3>
            <p class="sl-hint">
                <Prose text="A Speclens settings file, in JSON or YAML, replaces all your settings. A Swagger UI \
                configuration, or its Docker variables such as `DOC_EXPANSION=none`, replaces only the defaults." />
            </p>
            <textarea
                class="sl-textarea"
                id="settings-text"
                data-part="settings-text"
                rows="7"
                spellcheck="false"
                placeholder="version: 1\ndefaults:\n  docExpansion: none"
                bind:value=text
            ></textarea>
            <div class="sl-actions">
                <button class="sl-button sl-primary" data-action="import-settings" on:click=import>
                    "Import"
                </button>
                <FileButton label="Choose a file…" on_pick=load />
                <Show when=move || replaced.read().is_some()>
                    <button class="sl-button" data-action="undo-import" on:click=undo>
                        "Undo the import"
                    </button>
                </Show>
            </div>
            <OutcomeNote part="import-result" outcome />
        </div>
    }
}

#[component]
fn Exporter() -> impl IntoView {
    let store = expect_context::<Store>();
    let outcome = RwSignal::new(None);
    let export = move |format, name: &str| {
        let export = store.settings.read_untracked().export(format);
        let omissions = if export.omitted.is_empty() { "." } else { " without these secrets:" };
        let saved =
            |()| Outcome { is_ok: true, summary: format!("Exported {name}{omissions}"), details: export.omitted };
        outcome
            .set(Some(speclens_browser::blob::save(name, export.text.as_bytes()).map_or_else(Outcome::failure, saved)));
    };
    view! {
        <div class="sl-panel">
            <h3>"Export"</h3>
            <p class="sl-hint">
                "Defaults, site rules and plugins, ready to share. Secrets, grants and credentials are left out."
            </p>
            <div class="sl-actions">
                <button
                    class="sl-button"
                    data-action="export-yaml"
                    on:click=move |_| export(FileFormat::Yaml, "speclens-settings.yaml")
                >
                    "Export YAML"
                </button>
                <button
                    class="sl-button"
                    data-action="export-json"
                    on:click=move |_| export(FileFormat::Json, "speclens-settings.json")
                >
                    "Export JSON"
                </button>
            </div>
            <OutcomeNote part="export-result" outcome />
        </div>
    }
}

#[component]
fn OutcomeNote(part: &'static str, outcome: RwSignal<Option<Outcome>>) -> impl IntoView {
    let state = move || outcome.read().as_ref().map(|outcome| if outcome.is_ok { "ok" } else { "error" });
    let content = |Outcome { summary, details, .. }| {
        let items = details.into_iter().map(|detail| view! { <li>{detail}</li> }).collect_view();
        view! {
            <p>{summary}</p>
            {(!items.is_empty()).then(|| view! { <ul>{items}</ul> })}
        }
    };
    let class = move || state().map(|state| if state == "ok" { "sl-notice sl-success" } else { "sl-notice sl-danger" });
    view! {
        <div class=class role="status" data-part=part data-state=state>
            {move || outcome.get().map(content)}
        </div>
    }
}

impl Outcome {
    fn failure(error: impl ToString) -> Self {
        Self { is_ok: false, summary: error.to_string(), details: Vec::new() }
    }

    fn of_import(Import { settings, kind, notes }: &Import) -> Self {
        let defaults = count(settings.defaults.declared().count(), "default");
        let summary = match kind {
            ImportKind::SettingsFile => {
                let (sites, plugins) =
                    (count(settings.sites.len(), "site rule"), count(settings.plugins.len(), "plugin"));
                format!("Imported {defaults}, {sites} and {plugins}.")
            }
            ImportKind::SwaggerUiConfig => format!("Imported {defaults} from a Swagger UI configuration."),
            ImportKind::DockerVariables => format!("Imported {defaults} from Docker variables."),
        };
        Self { is_ok: true, summary, details: notes.iter().map(|note| format!("{note}.")).collect() }
    }
}
