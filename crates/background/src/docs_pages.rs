//! Opening a docs page's spec on the viewer page. `extension/background/docs-pages.js` calls this.

use serde_json::json;
use speclens_browser::{Error, api, blob, kept, library::settings_record, viewer_page::Address};
use speclens_openapi::discovery::{DocsFacts, PageFacts, SpecSource, find_spec};
use speclens_settings::DocsPages;
use url::Url;
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use crate::{network::SiteLogin, sender::Sender};

/// The `docsPages` option for the page that is the `sender`.
#[wasm_bindgen(js_name = docsPagesOption)]
pub async fn docs_pages_option(sender: JsValue) -> Result<String, Error> {
    let sender = Sender::check(&sender)?;
    let page = sender.viewer()?;
    let mode = settings_record().read().await.unwrap_or_default().resolve(page.url.as_str()).options.docs_pages;
    if mode != DocsPages::Off {
        // Keeps the page's Basic login before it is forgotten: the click may come much later.
        SiteLogin::of(page).await?;
    }
    Ok(mode.as_str().to_owned())
}

/// As `judge`, for the facts of the page at `url`, which is the browser's account of their sender.
#[wasm_bindgen(js_name = judgeDocsPage)]
pub async fn judge_docs_page(url: String, facts: Blob, is_click: bool) -> Result<JsValue, Error> {
    let page = Url::parse(&url).map_err(|error| Error(error.to_string()))?;
    let (facts, docs): (PageFacts, DocsFacts) = serde_json::from_slice(&blob::read(&facts).await?).unwrap_or_default();
    let id = kept::new_id();
    let address = |mut spec: Url| {
        let fragment = page.fragment().filter(|fragment| fragment.len() > 1).unwrap_or(&docs.open_operation);
        spec.set_fragment(Some(fragment).filter(|fragment| !fragment.is_empty()));
        Address { spec, kept: Some(id.clone()) }.page_from(&page)
    };
    let address = match find_spec(&page, &facts, &docs) {
        Some(SpecSource::Inline) => address(page.clone()),
        // No page may open the viewer page by itself on a URL of another origin.
        Some(SpecSource::Url(spec)) if is_click || spec.origin() == page.origin() => address(spec),
        Some(SpecSource::RawFile(spec)) if is_click => Address { spec, kept: None }.page(),
        _ => return Ok(api::to_js(&json!({ "verdict": "raw" }))),
    };
    Ok(api::to_js(&json!({ "verdict": "moved", "id": id, "address": address })))
}
