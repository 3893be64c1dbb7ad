//! Saving bytes as a download.

use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, Url};

use super::sleep;

/// The browser reads the blob after the click, perhaps only once the user has chosen a folder.
const BLOB_LIFE_MILLISECONDS: u64 = 120_000;

pub fn save_file(name: &str, bytes: &[u8]) -> Result<(), JsValue> {
    // With a type that runs, such as HTML, the blob's address would be a page in the spec's origin.
    let options = BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(bytes));
    let address = Url::create_object_url_with_blob(&Blob::new_with_u8_array_sequence_and_options(&parts, &options)?)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    spawn_local(async move {
        sleep(BLOB_LIFE_MILLISECONDS).await;
        let _ = Url::revoke_object_url(&address);
    });
    Ok(())
}
