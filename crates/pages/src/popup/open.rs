//! Opening a spec by URL, from a file or from pasted text.

use leptos::{ev, html, prelude::*};
use speclens_browser::{api, viewer_page};
use speclens_openapi::discovery;

use super::Actions;
use crate::{files::FileButton, widgets::ErrorText};

#[component]
pub fn OpenForm() -> impl IntoView {
    let actions = expect_context::<Actions>();
    let (address, text, error) = (RwSignal::new(String::new()), RwSignal::new(String::new()), RwSignal::new(None));
    let is_pasting = RwSignal::new(false);
    let text_input = NodeRef::<html::Textarea>::new();
    Effect::new(move || _ = text_input.get().map(|input| input.focus()));
    let open_url = move |event: ev::SubmitEvent| {
        event.prevent_default();
        match discovery::typed_url(&address.read_untracked()) {
            Some(url) => actions.open_spec(url),
            None => error.set(Some("Enter an address such as https://example.com/openapi.json.".to_owned())),
        }
    };
    let open_text = move |_| {
        let text = text.get_untracked();
        actions.run_and_close(async move { viewer_page::open_text(&text).await });
    };
    let open_file = move |file: web_sys::File| {
        actions.run_and_close(async move { viewer_page::open_file(&file.name(), file.into()).await });
    };
    // Firefox closes a popup when a file picker opens, so there the viewer page does the picking.
    let has_picker = !api::is_firefox();
    view! {
        <footer class="sl-popup-footer">
            <form class="sl-inline-form" on:submit=open_url>
                <input
                    class="sl-input"
                    data-part="spec-url"
                    aria-label="URL of a spec"
                    placeholder="URL of a spec"
                    spellcheck="false"
                    bind:value=address
                />
                <button class="sl-button sl-primary" data-action="open-url">
                    "Open"
                </button>
            </form>
            <ErrorText message=error />
            <div class="sl-actions">
                {has_picker.then(|| view! { <FileButton label="File…" on_pick=open_file /> })}
                <button class="sl-button" data-action="open-files" on:click=move |_| actions.open_page("viewer.html")>
                    {if has_picker { "Folder…" } else { "File or folder…" }}
                </button>
                <button
                    class="sl-button"
                    data-action="paste"
                    aria-expanded=move || is_pasting.get().to_string()
                    on:click=move |_| is_pasting.update(|is_pasting| *is_pasting = !*is_pasting)
                >
                    "Paste text"
                </button>
            </div>
            <Show when=move || is_pasting.get()>
                <textarea
                    class="sl-textarea"
                    data-part="spec-text"
                    rows="5"
                    aria-label="A spec in JSON or YAML"
                    placeholder="openapi: 3.1.0"
                    spellcheck="false"
                    node_ref=text_input
                    bind:value=text
                ></textarea>
                <button
                    class="sl-button sl-primary"
                    data-action="open-text"
                    disabled=move || text.read().trim().is_empty()
                    on:click=open_text
                >
                    "Open this text"
                </button>
            </Show>
        </footer>
    }
}
