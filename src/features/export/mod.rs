//! Downloading the spec, and copying an operation as Markdown.

use leptos::prelude::*;
use speclens_client::blob;
use speclens_openapi::{
    Format, Operation,
    export::{operation_as_markdown, spec_file},
};

use crate::{
    ui::{CopyButton, Icon, icons},
    viewer_core::{
        Viewer,
        registry::{Plugin, Rendered},
        slots::{COPY_OPERATION, DOWNLOAD},
    },
};

pub fn plugin() -> Plugin {
    Plugin::new("export").component(DOWNLOAD, download).component(COPY_OPERATION, copy_operation)
}

fn download(viewer: Viewer, (): ()) -> Rendered {
    let has_failed = RwSignal::new(false);
    let button = move |format: Format, name: &'static str, action: &'static str| {
        let save = move |_| {
            let file = spec_file(viewer.spec(), format);
            has_failed.set(blob::save(&file.name, file.text.as_bytes()).is_err());
        };
        let label = format!("Download as {name}");
        view! {
            <button
                type="button"
                class="sl-button sl-quiet"
                data-action=action
                aria-label=label.clone()
                title=label.clone()
                on:click=save
            >
                <Icon path=icons::DOWNLOAD />
                {name}
            </button>
        }
    };
    Ok(view! {
        <div class="sl-download">
            <span class="sl-topbar-failure" role="status">
                {move || has_failed.get().then_some("The browser refused the download")}
            </span>
            {button(Format::Json, "JSON", "download-json")}
            {button(Format::Yaml, "YAML", "download-yaml")}
        </div>
    }
    .into_any())
}

fn copy_operation(_: Viewer, operation: Operation) -> Rendered {
    let text = move || operation_as_markdown(operation);
    Ok(view! { <CopyButton label="Copy this operation as Markdown" action="copy-markdown" text /> }.into_any())
}
