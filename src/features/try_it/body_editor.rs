//! The editor of a body that is one text.

use leptos::prelude::*;
use speclens_openapi::{
    highlight::Language,
    request::{Entry, media},
    response::pretty,
};

use super::row::Row;
use crate::ui::{aria, keep_filled};

/// A transparent text area lies over a coloured copy of its text, which also gives it its height.
pub fn body_editor(row: Row, media_type: &'static str) -> AnyView {
    let viewer = row.console.viewer;
    let field = row.field();
    let media_type = media::of_text(media_type);
    let language =
        if viewer.options().syntax_highlight_activate { Language::named(media_type) } else { Language::Plain };
    let text = move || row.entry.with(|entry| entry.text.clone());
    // Without the line feed, a last line that is empty would have no height.
    let fill = move |copy: web_sys::Element| keep_filled(copy, Signal::derive(move || text() + "\n"), language);
    let can_format = media::is_json(media_type) || media::is_xml(media_type);
    let format = move |_| {
        if let Some(formatted) = pretty(&untrack(text), media_type) {
            row.set_text(formatted);
        }
    };
    let set_empty = move |event| row.set.run(Entry { sends_empty: event_target_checked(&event), ..Entry::default() });
    let id = viewer.unique_id();
    view! {
        <div class="sl-editor-field" data-field=field.key.clone()>
            <div class="sl-editor">
                <div>
                    <pre class="sl-code" aria-hidden="true" use:fill=() />
                    <textarea
                        data-part="request-body"
                        aria-label="Request body"
                        aria-describedby=format!("{id}-errors")
                        aria-required=aria(field.required)
                        aria-invalid=move || aria(!row.errors.with(Vec::is_empty))
                        spellcheck="false"
                        autocapitalize="off"
                        prop:value=text
                        on:input=move |event| row.set_text(event_target_value(&event))
                    />
                </div>
            </div>
            <div class="sl-editor-foot">
                {row.messages(&id)} <label hidden=move || !text().is_empty()>
                    <input
                        type="checkbox"
                        data-action="send-empty"
                        prop:checked=move || row.entry.with(|it| it.sends_empty)
                        on:change=set_empty
                    />
                    "Send even if blank"
                </label>
                <button
                    type="button"
                    class="sl-button sl-quiet sl-small"
                    data-action="format-body"
                    hidden=!can_format
                    on:click=format
                >
                    "Format"
                </button>
                <button
                    type="button"
                    class="sl-button sl-quiet sl-small"
                    data-action="reset-body"
                    title="Put the example back"
                    on:click=move |_| row.set.run(Entry::text(&row.field().prefill))
                >
                    "Reset"
                </button>
            </div>
        </div>
    }
    .into_any()
}
