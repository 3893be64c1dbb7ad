//! The viewer in the spec's own page. `extension/detector.js` calls this once the text has arrived.

use js_sys::Array;
use leptos::prelude::document;
use speclens_browser::library::settings_record;
use speclens_client::{Error, text};
use speclens_openapi::detect;
use url::Url;
use wasm_bindgen::prelude::*;

use super::{host::ExtensionHost, start};

/// `stored` is the result of `storage.local.get`, and `forced` overrules `autoRender`. Gives `"rendered"`, or why the
/// page was left alone: `"raw"` or `"off"`.
#[wasm_bindgen(js_name = renderInPage)]
pub async fn render_in_page(pieces: Array, stored: JsValue, forced: bool) -> Result<String, Error> {
    let url = Url::parse(&document().url()?).map_err(|error| Error(error.to_string()))?;
    let host = ExtensionHost::new(url.clone());
    let spec = start::read_received(&host, text::from_pieces(&pieces), &document().character_set()).await;
    if !detect::is_spec(&spec) {
        return Ok("raw".to_owned());
    }
    let settings = settings_record().read_from(&stored);
    if !forced && settings.as_ref().is_ok_and(|settings| !settings.resolve(url.as_str()).options.auto_render) {
        return Ok("off".to_owned());
    }
    // The strings are a second copy of the text, which the caller keeps in case the user asks later.
    pieces.set_length(0);
    make_html_page()?;
    start::show(host, spec, settings, Vec::new()).await?;
    Ok("rendered".to_owned())
}

/// Gives the browser's page for plain text what a page of our own would have.
fn make_html_page() -> Result<(), JsValue> {
    let page = document();
    if let Some(firefox_sheet) = page.query_selector("link[href^='resource:']")? {
        firefox_sheet.remove();
    }
    page.document_element().map(|root| root.set_attribute("lang", "en")).transpose()?;
    let viewport = page.create_element("meta")?;
    viewport.set_attribute("name", "viewport")?;
    viewport.set_attribute("content", "width=device-width, initial-scale=1")?;
    page.head().map(|head| head.append_child(&viewport)).transpose()?;
    Ok(())
}
