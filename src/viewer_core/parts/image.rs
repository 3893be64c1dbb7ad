//! Images in a spec. None may tell another origin that the spec was opened, unless the reader asks.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use base64::{Engine, engine::general_purpose::STANDARD};
use futures::{FutureExt, future::Shared};
use leptos::prelude::document;
use speclens_client::{Pending, wire::Failure};
use speclens_openapi::{
    markup::{ImageSource, image_source},
    media,
};
use url::Url;
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use web_sys::Element;

use crate::viewer_core::Viewer;

/// A larger image loads on a click, where the browser holds it once and not as text.
const MAX_INLINED_BYTES: usize = 8 * 1024 * 1024;

/// The spec's own images as `data:` addresses, each fetched once.
#[derive(Clone, Default)]
struct OwnImages(Rc<RefCell<HashMap<Url, Fetching>>>);

type Fetching = Shared<Pending<Result<Rc<str>, Failure>>>;

/// An image from the spec. One on another origin is a button that loads it. `None` if the address is not allowed.
pub fn safe_image(viewer: Viewer, address: &str, attributes: &[(&str, String)]) -> Result<Option<Element>, JsValue> {
    let Some(source) = image_source(address, viewer.spec().url()) else { return Ok(None) };
    let image = document().create_element("img")?;
    image.set_attribute("alt", "")?;
    image.set_attribute("referrerpolicy", "no-referrer")?;
    for (name, value) in attributes {
        image.set_attribute(name, value)?;
    }
    match source {
        ImageSource::Near(url) if url.scheme() == "data" => image.set_attribute("src", url.as_str())?,
        ImageSource::Near(url) => viewer.spawn_for_revision(show_own_image(viewer, image.clone(), url)),
        ImageSource::Remote(url) => return loading_button(image, &url, url.clone()).map(Some),
    }
    Ok(Some(image))
}

/// An `<img>` would follow a redirect anywhere, so the host fetches it under the spec's grants.
async fn show_own_image(viewer: Viewer, image: Element, url: Url) {
    let fetch = || fetch_as_data(viewer, &url).shared();
    let fetching = viewer.state(OwnImages::default).0.borrow_mut().entry(url.clone()).or_insert_with(fetch).clone();
    let served_by = match fetching.await {
        Ok(data) => return image.set_attribute("src", &data).unwrap_or_default(),
        Err(Failure::NotGranted(origin)) => origin.parse().unwrap_or(url.clone()),
        Err(Failure::TooLarge) => url.clone(),
        // The alternative text stays.
        Err(Failure::Status(_) | Failure::Other(_)) => return,
    };
    if let Ok(button) = loading_button(image.clone(), &served_by, url) {
        let _ = image.replace_with_with_node_1(&button);
    }
}

/// Not a blob: opened in a tab, an SVG at a blob's address would be a page of the viewer's origin.
fn fetch_as_data(viewer: Viewer, url: &Url) -> Pending<Result<Rc<str>, Failure>> {
    let response = viewer.client().http.fetch_document(url);
    Box::pin(async move {
        let response = response.await?;
        if response.body.len() > MAX_INLINED_BYTES {
            return Err(Failure::TooLarge);
        }
        // The browser tells every format but SVG by its bytes.
        let is_svg = media::includes("image/svg+xml", response.head.header("content-type").unwrap_or_default());
        let media_type = if is_svg { "image/svg+xml" } else { "image/png" };
        Ok(format!("data:{media_type};base64,{}", STANDARD.encode(&response.body)).into())
    })
}

fn loading_button(image: Element, served_by: &Url, url: Url) -> Result<Element, JsValue> {
    let button = document().create_element("button")?;
    let subject = image.get_attribute("alt").filter(|text| !text.is_empty()).unwrap_or_else(|| "image".to_owned());
    button.set_attribute("type", "button")?;
    button.set_attribute("data-action", "load-image")?;
    button.set_class_name("sl-button sl-small sl-remote-image");
    button.set_text_content(Some(&format!("Load {subject} from {}", served_by.host_str().unwrap_or_default())));
    let load = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
        // The image may stand in a link, which this click is not meant for.
        event.prevent_default();
        if event.is_trusted()
            && let Some(button) = event.current_target()
        {
            let _ = image.set_attribute("src", url.as_str());
            let _ = button.unchecked_into::<Element>().replace_with_with_node_1(&image);
        }
    });
    button.add_event_listener_with_callback("click", load.into_js_value().unchecked_ref())?;
    Ok(button)
}
