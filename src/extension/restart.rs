//! Moving the viewer to a new WASM instance, so that the browser frees the specs which this one has replaced.

use std::cell::OnceCell;

use js_sys::{Function, Uint8Array};
use serde::{Deserialize, Serialize};
use speclens_client::{Error, host::Page, js, wire::WireHeader};
use speclens_openapi::{Document, document::SyntaxProblem};
use url::Url;
use wasm_bindgen::prelude::*;

use super::{
    configure::Configuration,
    crash,
    host::{ExtensionHost, is_extension_page},
    instance, page,
    start::{self, Continuation, Tab},
};
use crate::{scripting::RunningScripts, viewer_core::Handover};

thread_local! {
    static CREATE_INSTANCE: OnceCell<Function> = const { OnceCell::new() };
}

/// All but the spec's text and the scripts, which cross beside it.
#[derive(Serialize, Deserialize)]
struct Parcel {
    spec_url: Url,
    /// Where the text came from, after redirects.
    document_url: Url,
    encoding_warning: Option<SyntaxProblem>,
    document_header: Option<WireHeader>,
    title: String,
    configuration: Configuration,
    viewer: Handover,
}

pub fn use_instances_from(create_instance: Function) {
    CREATE_INSTANCE.with(|slot| slot.set(create_instance).unwrap_or_default());
}

/// If anything stands in the way, the viewer stays in this instance, and loses nothing but memory.
pub async fn restart(tab: &Tab) {
    if let Err(error) = try_restart(tab).await {
        web_sys::console::warn_1(&format!("Speclens could not free the specs that it replaced: {error}").into());
    }
}

/// The other end of `restart`, in the new instance.
#[wasm_bindgen(js_name = continueViewer)]
pub async fn continue_viewer(text: Vec<u8>, parcel: String, scripts: JsValue) {
    if let Err(error) = try_continue(text, &parcel, &scripts).await {
        crash::report(&error.0);
    }
}

async fn try_restart(tab: &Tab) -> Result<(), Error> {
    let Some(create_instance) = CREATE_INSTANCE.with(|slot| slot.get().cloned()) else { return Ok(()) };
    let next = js::settle(create_instance.call0(&JsValue::NULL)?).await?;
    // Nothing below waits, so the user can do nothing between the handover and the new drawing.
    let arguments = pack(tab);
    let Ok(Some(arguments)) = arguments else {
        js::invoke(&next, "unmountViewer", &[])?;
        return arguments.map(drop);
    };
    js::invoke(&next, "continueViewer", &arguments)?;
    instance::unmount_viewer();
    Ok(())
}

/// The arguments of `continueViewer`, or `None` if the viewer cannot move now.
fn pack(tab: &Tab) -> Result<Option<[JsValue; 3]>, Error> {
    let Some(viewer) = tab.viewer.get() else { return Ok(None) };
    let (Some(scripts), Some(handover)) = (RunningScripts::of(viewer), viewer.hand_over()) else { return Ok(None) };
    let (document, spec_url) = (viewer.spec().document(), tab.host.spec_url());
    let parcel = Parcel {
        document_url: document.url().unwrap_or(&spec_url).clone(),
        spec_url,
        encoding_warning: document.encoding_warning().cloned(),
        document_header: tab.host.document_header.borrow().clone(),
        title: tab.title.clone(),
        configuration: tab.configuration.borrow().clone(),
        viewer: handover,
    };
    let text = Uint8Array::from(document.source().as_bytes());
    Ok(Some([text.into(), serde_json::to_string(&parcel)?.into(), scripts.to_js()?]))
}

async fn try_continue(text: Vec<u8>, parcel: &str, scripts: &JsValue) -> Result<(), Error> {
    let parcel: Parcel = serde_json::from_str(parcel)?;
    let text = String::from_utf8(text).map_err(|error| Error(error.to_string()))?;
    let spec = Document::parse(text, parcel.document_url).with_encoding_warning(parcel.encoding_warning).keep();
    crash::offer_source(spec.source());
    let host = ExtensionHost::new(parcel.spec_url);
    host.document_header.replace(parcel.document_header);
    if is_extension_page() {
        page::accept_drops();
    }
    let continuation = Continuation { handover: parcel.viewer, scripts: RunningScripts::from_js(scripts)? };
    start::mount(Tab::new(host, parcel.title, parcel.configuration), spec, Some(continuation)).await
}
