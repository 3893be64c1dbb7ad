//! Asks a site for the addresses at which frameworks serve their specs.

use futures::{StreamExt, future::ready, stream};
use leptos::prelude::window;
use speclens_browser::{Error, api};
use speclens_openapi::discovery::{self, Candidate};
use url::Url;
use wasm_bindgen::JsCast;
use web_sys::{AbortSignal, ReadableStreamDefaultReader, RequestCredentials, RequestInit, RequestRedirect, Response};

const AT_ONCE: usize = 6;
const TIMEOUT_MILLISECONDS: u32 = 8000;
/// A longer file is judged by this much of it.
const MAX_BYTES: usize = 16 << 20;

/// Calls `on_found` as answers arrive, and gives the number of specs.
pub async fn try_places(places: Vec<Url>, on_found: &dyn Fn(Candidate)) -> usize {
    // Most addresses fail, each in its own way, and all that matters is that no spec is there.
    let attempt = |url: Url| async move { discovery::recognize(fetch_text(&url).await.ok()??, url) };
    stream::iter(places).map(attempt).buffer_unordered(AT_ONCE).filter_map(ready).map(on_found).count().await
}

async fn fetch_text(url: &Url) -> Result<Option<String>, Error> {
    let request = RequestInit::new();
    request.set_credentials(RequestCredentials::Include);
    // A redirect could carry the extension's access, and the user's cookies, to another site.
    request.set_redirect(RequestRedirect::Error);
    request.set_signal(Some(&AbortSignal::timeout_with_u32(TIMEOUT_MILLISECONDS)));
    let response: Response =
        api::settle(window().fetch_with_str_and_init(url.as_str(), &request).into()).await?.unchecked_into();
    let Some(body) = response.body().filter(|_| response.ok()) else { return Ok(None) };
    let reader = ReadableStreamDefaultReader::new(&body)?;
    let mut bytes = Vec::new();
    while bytes.len() < MAX_BYTES {
        let read = api::settle(reader.read().into()).await?;
        let Ok(chunk) = api::property(&read, "value").dyn_into::<js_sys::Uint8Array>() else { break };
        bytes.extend(chunk.to_vec());
    }
    api::settle(reader.cancel().into()).await?;
    Ok(Some(String::from_utf8_lossy(&bytes).into_owned()))
}
