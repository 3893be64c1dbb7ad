//! Files and folders that the user drops or picks.

use js_sys::{Array, Promise};
use leptos::prelude::window;
use speclens_browser::{api, kept, viewer_page::Address};
use speclens_client::{Error, blob, text};
use speclens_openapi::detect;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, DataTransfer, DragEvent, Element};

use super::screens;
use crate::{
    extension::{host::on_window, instance},
    ui::parse_in_slices,
};

/// The most files and folders that are looked at.
const MAX_ENTRIES: usize = 20_000;
/// The most files that are read in search of the spec among them.
const MAX_CANDIDATES: usize = 200;
/// In a folder, only what a spec can refer to is kept.
const KEPT_EXTENSIONS: [&str; 7] = ["json", "yaml", "yml", "xml", "txt", "md", "csv"];

/// Opens whatever is dropped on the page, except on a request's file input.
pub fn accept_drops() {
    let on_drag_over = |event| {
        claim_files(event);
    };
    instance::keep(on_window("dragover", on_drag_over));
    let on_drop = move |event| {
        let Some(transfer) = claim_files(event) else { return };
        // Both lists are emptied when the event ends.
        let items = Array::from(&transfer.items());
        let files = Array::from(&api::property(&transfer, "files"));
        let entries = items.iter().filter_map(|item| api::invoke(&item, "webkitGetAsEntry", &[]).ok());
        let entries: Vec<_> = entries.filter(JsValue::is_object).collect();
        if entries.is_empty() {
            open_picked(&files);
        } else {
            screens::spawn(async move { open(walk(entries).await?).await });
        }
    };
    instance::keep(on_window("drop", on_drop));
}

/// `files` are those of a file input.
pub fn open_picked(files: &Array) {
    let named = files.iter().filter_map(|file| {
        let text = |name| api::property(&file, name).as_string().filter(|text| !text.is_empty());
        Some((text("webkitRelativePath").or_else(|| text("name"))?, file.unchecked_into()))
    });
    screens::spawn(open(named.collect()));
}

/// The files of a drag that is meant for the page. The browser is then kept from opening them itself.
fn claim_files(event: JsValue) -> Option<DataTransfer> {
    let event: DragEvent = event.unchecked_into();
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is_on_input = target.is_some_and(|target| target.tag_name() == "INPUT");
    let transfer = event.data_transfer()?;
    let has_files = transfer.types().includes(&"Files".into(), 0);
    if !has_files || is_on_input || event.default_prevented() {
        return None;
    }
    event.prevent_default();
    Some(transfer)
}

async fn open(mut files: Vec<(String, Blob)>) -> Result<(), Error> {
    files.retain(|(path, _)| is_wanted(path));
    if files.len() > MAX_ENTRIES {
        return Err(too_many());
    }
    files.sort_by_cached_key(|(path, _)| rank(path));
    let root = match files.as_slice() {
        // The page that opens it says what is wrong with it, if anything is.
        [(only, _)] => only,
        _ => find_spec(&files).await?,
    };
    let _ = kept::remove_unused().await;
    Ok(window().location().assign(&Address::of_files(root, &files).await?.page())?)
}

async fn find_spec(files: &[(String, Blob)]) -> Result<&String, Error> {
    let base = url::Url::parse("local:///").map_err(|error| Error(error.to_string()))?;
    for (path, file) in files.iter().take(MAX_CANDIDATES) {
        if detect::is_spec(&parse_in_slices(text::decode(blob::read(file).await?, None), base.clone()).await) {
            return Ok(path);
        }
    }
    Err(Error::new("No OpenAPI description was found among these files."))
}

fn is_wanted(path: &str) -> bool {
    let extension = path.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
    let is_in_folder = path.contains('/');
    !is_in_folder || (KEPT_EXTENSIONS.contains(&extension.as_str()) && !path.split('/').skip(1).any(is_skipped))
}

fn is_skipped(name: &str) -> bool {
    name.starts_with('.') || name == "node_modules"
}

/// Nearest the top first, and there the usual names first.
fn rank(path: &str) -> (usize, bool, String) {
    let name = path.rsplit('/').next().unwrap_or_default().to_ascii_lowercase();
    (path.matches('/').count(), !name.contains("openapi") && !name.contains("swagger"), name)
}

async fn walk(mut entries: Vec<JsValue>) -> Result<Vec<(String, Blob)>, Error> {
    let mut files = Vec::new();
    let mut seen = 0;
    while let Some(entry) = entries.pop() {
        let path = api::property(&entry, "fullPath").as_string().unwrap_or_default().trim_start_matches('/').to_owned();
        if api::property(&entry, "isFile").is_truthy() {
            if is_wanted(&path) {
                files.push((path, call_with_callbacks(&entry, "file").await?.unchecked_into()));
            }
        } else if !path.split('/').skip(1).any(is_skipped) {
            let reader = api::invoke(&entry, "createReader", &[])?;
            // A folder comes a hundred entries at a time.
            while let batch = Array::from(&call_with_callbacks(&reader, "readEntries").await?)
                && batch.length() > 0
            {
                seen += batch.length() as usize;
                entries.extend(batch);
            }
        }
        if seen > MAX_ENTRIES {
            return Err(too_many());
        }
    }
    Ok(files)
}

fn too_many() -> Error {
    Error(format!("This folder has more than {MAX_ENTRIES} files. Choose the one that holds the description."))
}

/// Calls a method that takes a success and a failure callback.
async fn call_with_callbacks(object: &JsValue, method: &str) -> Result<JsValue, Error> {
    let called = Promise::new(&mut |resolve, reject| {
        if let Err(error) = api::invoke(object, method, &[resolve.into(), reject.clone().into()]) {
            let _ = reject.call1(&JsValue::NULL, &error.into());
        }
    });
    api::settle(called.into()).await
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_is_searched_from_the_top() {
        let mut paths = vec!["api/v1/openapi.yaml", "api/a.json", "api/logo.png", "api/.git/x.json", "api/Swagger.yml"];
        paths.retain(|path| is_wanted(path));
        paths.sort_by_key(|path| rank(path));
        assert_eq!(paths, ["api/Swagger.yml", "api/a.json", "api/v1/openapi.yaml"]);
    }
}
