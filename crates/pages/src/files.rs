//! Picking a file, and reading it.

use leptos::prelude::*;
use speclens_browser::{Error, api};
use speclens_settings::MAX_FILE_BYTES;
use web_sys::{File, HtmlInputElement};

/// A button that opens the file picker.
#[component]
pub fn FileButton(
    label: &'static str,
    /// The input's `accept` attribute; empty for any file.
    #[prop(optional)]
    accept: &'static str,
    #[prop(into)] on_pick: Callback<File>,
) -> impl IntoView {
    let pick = move |event| {
        let input: HtmlInputElement = event_target(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            on_pick.run(file);
        }
        // Otherwise picking the same file again would do nothing.
        input.set_value("");
    };
    view! {
        <label class="sl-button sl-file-button">
            {label} <input class="sl-visually-hidden" type="file" accept=accept on:change=pick />
        </label>
    }
}

pub async fn read_text(file: &File) -> Result<String, Error> {
    if file.size() > MAX_FILE_BYTES as f64 {
        return Err(Error(format!("{} is larger than 5 MB.", file.name())));
    }
    Ok(api::settle(file.text().into()).await?.as_string().unwrap_or_default())
}
