//! Choosing files for a body or a form's field.

use leptos::prelude::*;
use speclens_client::blob;
use speclens_openapi::{
    request::{Entry, File},
    response::size_label,
};
use web_sys::HtmlInputElement;

use super::row::Row;
use crate::ui::{Icon, aria, icons};

/// The most that one field takes. Files are held in memory, and travel to the background as messages.
const MAX_FILE_BYTES: usize = 256 * 1000 * 1000;

/// The chosen files are listed below the input, which cannot be given them again when it is drawn anew.
pub fn file_picker(row: Row, id: String, many: bool) -> AnyView {
    let state = row.console.state;
    let readings = state.file_readings;
    let failure = RwSignal::new(None);
    let choose = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        let chosen = chosen_files(&input);
        let field = row.field();
        readings.update(|count| *count += 1);
        row.console.viewer.spawn(async move {
            let error = match read_files(chosen).await {
                Ok(files) => {
                    state.change_values(|draft| {
                        let earlier = if many { draft.entry(&field).files } else { Vec::new() };
                        draft.set(&field, Entry { files: [earlier, files].concat(), ..Entry::default() });
                    });
                    None
                }
                Err(error) => Some(error),
            };
            input.set_value("");
            failure.try_set(error);
            readings.update(|count| *count -= 1);
        });
    };
    let listed = move |(index, file): (usize, File)| {
        let remove = move |_| {
            let mut files = row.entry.get_untracked().files;
            if index < files.len() {
                files.remove(index);
            }
            row.set.run(Entry { files, ..Entry::default() });
        };
        view! {
            <li>
                <span>{file.name.clone()}</span>
                <span class="sl-muted">{size_label(file.bytes.len())}</span>
                <button type="button" class="sl-icon-button" title=format!("Remove {}", file.name) on:click=remove>
                    <Icon path=icons::CLOSE />
                </button>
            </li>
        }
    };
    let field = row.field();
    view! {
        <input
            type="file"
            class="sl-file"
            aria-describedby=format!("{id}-errors")
            id=id
            data-param=field.key.clone()
            multiple=many
            aria-invalid=move || aria(!row.errors.with(Vec::is_empty))
            on:change=choose
        />
        <ul class="sl-files" data-part="files">
            {move || row.entry.get().files.into_iter().enumerate().map(listed).collect_view()}
        </ul>
        <div class="sl-entry-errors" role="alert">
            {move || failure.get()}
        </div>
    }
    .into_any()
}

fn chosen_files(input: &HtmlInputElement) -> Vec<web_sys::File> {
    let Some(list) = input.files() else { return Vec::new() };
    (0..list.length()).filter_map(|index| list.item(index)).collect()
}

async fn read_files(chosen: Vec<web_sys::File>) -> Result<Vec<File>, String> {
    if chosen.iter().map(|file| file.size()).sum::<f64>() > MAX_FILE_BYTES as f64 {
        return Err(format!("The limit is {}. The cURL snippet can send more.", size_label(MAX_FILE_BYTES)));
    }
    let mut files = Vec::new();
    for file in chosen {
        let bytes = blob::read(&file).await.map_err(|_| format!("{} cannot be read.", file.name()))?;
        files.push(File { name: file.name(), media_type: file.type_(), bytes: bytes.into() });
    }
    Ok(files)
}
