//! Bytes as the browser's blobs.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, Url};

use crate::{Error, js};

/// The browser reads a download's blob after the click, perhaps only once the user has chosen a folder.
const DOWNLOAD_LIFE_MILLISECONDS: u64 = 120_000;

/// With a type that runs, such as HTML, a blob's address would be a page in the origin that made it.
pub fn of_data(bytes: &[u8]) -> Result<Blob, JsValue> {
    of_type("application/octet-stream", bytes)
}

pub fn of_type(media_type: &str, bytes: &[u8]) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_u8_array_sequence_and_options(&Array::of1(&Uint8Array::from(bytes)), &options)
}

pub async fn read(blob: &Blob) -> Result<Vec<u8>, Error> {
    Ok(Uint8Array::new(&js::settle(blob.array_buffer().into()).await?).to_vec())
}

/// Saves `bytes` as a download. It needs a page.
pub fn save(name: &str, bytes: &[u8]) -> Result<(), Error> {
    let address = Url::create_object_url_with_blob(&of_data(bytes)?)?;
    let page = web_sys::window().and_then(|window| window.document()).ok_or_else(|| Error::new("There is no page."))?;
    let link: HtmlAnchorElement = page.create_element("a")?.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    spawn_local(async move {
        js::sleep(DOWNLOAD_LIFE_MILLISECONDS).await;
        let _ = Url::revoke_object_url(&address);
    });
    Ok(())
}
