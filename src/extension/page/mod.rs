//! The viewer page. `extension/viewer.js` calls this.

mod files;
mod load;
mod screens;

pub use files::accept_drops;

use std::rc::Rc;

use leptos::prelude::*;
use screens::Screen;
use speclens_browser::{library::settings_record, viewer_page::Address};
use speclens_client::{Error, host::Page};
use speclens_openapi::Document;
use speclens_settings::Settings;
use wasm_bindgen::prelude::*;

use super::{
    docs_page::{self, OriginalPage},
    host::ExtensionHost,
    start,
};

/// `text` is the UTF-8 that the spec's own page or a docs page handed over, if any, and
/// `stored` the result of `storage.local.get`.
#[wasm_bindgen(js_name = renderViewerPage)]
pub async fn render_viewer_page(text: Option<Vec<u8>>, decoded_as: String, stored: JsValue) -> Result<(), Error> {
    accept_drops();
    let settings = settings_record().read_from(&stored);
    let Some(address) = Address::parse(&document().url()?) else {
        screens::show(Screen::Empty);
        return Ok(());
    };
    let host = ExtensionHost::new(address.spec.clone());
    let text = text.and_then(|bytes| String::from_utf8(bytes).ok());
    if let Some(url) = docs_page::url_in_address() {
        let inline = text.map(|facts| OriginalPage::receive(url, &facts));
        return match (OriginalPage::current().filter(|page| page.holds(&address.spec)), inline) {
            (None, _) => open(host, address, settings).await,
            (Some(_), None) => docs_page::reopen(&address.spec).await,
            (Some(_), Some(text)) => {
                let spec = start::read_received(&host, text, "UTF-8").await;
                show(host, spec, settings, Vec::new()).await
            }
        };
    }
    let Some(text) = text else {
        return open(host, address, settings).await;
    };
    let spec = load::handed(&host, &address, text, &decoded_as).await;
    show(host, spec, settings, Vec::new()).await
}

/// Loads and shows the spec, or says why not and offers to try again.
async fn open(host: Rc<ExtensionHost>, address: Address, settings: Result<Settings, Error>) -> Result<(), Error> {
    screens::show(Screen::Loading(host.spec_url()));
    match load::spec(&host, &address).await {
        Ok((spec, note)) => show(host, spec, settings, note.into_iter().collect()).await,
        Err(failure) => {
            let url = host.spec_url();
            let retry = move |header| {
                host.document_header.replace(header);
                let (host, address) = (host.clone(), address.clone());
                screens::spawn(async move { open(host, address, settings_record().read().await).await });
            };
            screens::show(Screen::Failed { url, failure, retry: Rc::new(retry) });
            Ok(())
        }
    }
}

async fn show(
    host: Rc<ExtensionHost>,
    spec: Document,
    settings: Result<Settings, Error>,
    notes: Vec<String>,
) -> Result<(), Error> {
    screens::clear();
    start::show(host, spec, settings, notes).await
}
