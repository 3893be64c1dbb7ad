//! Adding a script plugin, or changing its source.

use gloo_storage::{SessionStorage, Storage};
use leptos::{ev, html, prelude::*, task::spawn_local};
use speclens_settings::SHIPPED_PLUGINS;

use super::{
    choices,
    inspect::{Inspection, ScriptError},
};
use crate::{
    files::{self, FileButton},
    options::scope::Scope,
    store::Store,
    widgets::ErrorText,
};

const PLACEHOLDER: &str = "export default (system) => ({\n  fn: {},\n});";

/// Whether this tab has unsaved text for a plugin, or with `None` for a new one. It outlasts a reload.
pub fn has_draft(existing: Option<&str>) -> bool {
    SessionStorage::get::<(String, String)>(draft_key(existing)).is_ok()
}

#[component]
pub fn Editor(
    /// The name of the plugin to change; `None` adds one.
    existing: Option<String>,
    /// Where a new plugin is enabled.
    scope: StoredValue<Scope>,
    on_close: Callback<()>,
) -> impl IntoView {
    let store = expect_context::<Store>();
    let (is_new, key) = (existing.is_none(), StoredValue::new(draft_key(existing.as_deref())));
    let (name, source) = SessionStorage::get(key.get_value()).unwrap_or_else(|_| {
        let name = existing.unwrap_or_default();
        let source = store.settings.read_untracked().plugin(&name).and_then(|entry| entry.source.clone());
        (name, source.unwrap_or_default())
    });
    let (name, source) = (RwSignal::new(name), RwSignal::new(source));
    // A draft is a courtesy: if it does not fit, the text is still in the editor.
    Effect::watch(
        move || (name.get(), source.get()),
        move |draft, _, _| drop(SessionStorage::set(key.get_value(), draft)),
        false,
    );
    let (error, is_checking) = (RwSignal::new(None), RwSignal::new(false));
    let (name_input, source_input) = (NodeRef::<html::Input>::new(), NodeRef::<html::Textarea>::new());
    Effect::new(move || {
        let _ = if is_new { name_input.get().map(|it| it.focus()) } else { source_input.get().map(|it| it.focus()) };
    });

    let save = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let (name, text) = (name.get_untracked().trim().to_owned(), source.get_untracked());
        let is_taken =
            store.settings.read_untracked().plugin(&name).is_some() || SHIPPED_PLUGINS.iter().any(|it| it.name == name);
        if is_new && (is_taken || name.is_empty()) {
            return error.set(Some("Give the plugin a name that no other has.".to_owned()));
        }
        let (scope, key) = (scope.get_value(), key.get_value());
        is_checking.set(true);
        spawn_local(async move {
            let inspection = Inspection::of_script(&text).await;
            // The editor has been closed meanwhile.
            if is_checking.try_set(false).is_some() {
                return;
            }
            if let Some(problem) = &inspection.error {
                select_line(source_input, &text, problem);
                return error.set(Some(problem.to_string()));
            }
            let written = store.write(move |settings| {
                let entry = settings.plugin_mut(&name);
                entry.source = Some(text.clone());
                entry.mark_secret(&inspection.secret_names());
                if is_new {
                    choices::set_enabled(settings, &scope, &name, Some(true));
                }
            });
            match written.await {
                Err(failure) => error.set(Some(failure.to_string())),
                Ok(()) => {
                    SessionStorage::delete(key);
                    on_close.try_run(());
                }
            }
        });
    };
    let load = move |file: web_sys::File| {
        if name.read_untracked().is_empty() {
            name.set(file.name().split('.').next().unwrap_or_default().to_owned());
        }
        spawn_local(async move {
            error.set(
                files::read_text(&file).await.map(|text| source.set(text)).err().map(|failure| failure.to_string()),
            );
        });
    };
    let cancel = move |_| {
        SessionStorage::delete(key.get_value());
        on_close.run(());
    };

    view! {
        <form class="sl-plugin-editor" on:submit=save>
            <label hidden=!is_new>
                "Name"
                <input
                    class="sl-input"
                    data-part="plugin-name"
                    spellcheck="false"
                    node_ref=name_input
                    bind:value=name
                />
            </label>
            <label>
                "JavaScript module"
                <textarea
                    class="sl-textarea"
                    data-part="plugin-source"
                    rows="12"
                    spellcheck="false"
                    placeholder=PLACEHOLDER
                    node_ref=source_input
                    bind:value=source
                ></textarea>
            </label>
            <p class="sl-hint">
                "A plugin has no access to the page, the network or storage, but it can read and change your requests, \
                 credentials included. Add only code that you trust."
            </p>
            <ErrorText message=error />
            <div class="sl-actions">
                <button class="sl-button sl-primary" data-action="save-plugin" disabled=is_checking>
                    {move || if is_checking.get() { "Checking…" } else { "Check and save" }}
                </button>
                <FileButton label="Choose a file…" accept=".js,.mjs" on_pick=load />
                <button class="sl-button" type="button" on:click=cancel>
                    "Cancel"
                </button>
            </div>
        </form>
    }
    .into_any()
}

fn draft_key(existing: Option<&str>) -> String {
    existing.map_or_else(|| "new plugin".to_owned(), |name| format!("plugin {name}"))
}

fn select_line(input: NodeRef<html::Textarea>, source: &str, error: &ScriptError) {
    let (Some(input), Some(line @ 1..)) = (input.get_untracked(), error.line) else { return };
    let offset = |lines| source.lines().take(lines).map(|text| text.encode_utf16().count() as u32 + 1).sum::<u32>();
    let _ = input.set_selection_range(offset(line - 1), offset(line).saturating_sub(1));
    let _ = input.focus();
}
