//! A short cut for a spec's files on its own origin, which need no grant. Some specs have thousands, and each trip
//! through the background costs several messages.

use js_sys::{Promise, Uint8Array};
use speclens_browser::api;
use speclens_client::{
    Error, Subscription,
    wire::{Failure, MAX_RESPONSE_BYTES, ResponseHead, WireResponse},
};
use url::Url;
use wasm_bindgen::prelude::*;
use web_sys::{
    AbortController, ReferrerPolicy, RequestCache, RequestCredentials, RequestInit, RequestRedirect, Response,
};

use super::host::is_extension_page;

/// `None` where the background must do it: a redirect, the page's CSP, or a failure whose cause only it can name.
pub async fn fetch(url: &Url) -> Option<Result<WireResponse, Failure>> {
    // A Firefox content script's requests pass through its page. The viewer page there lacks the site's login, and
    // would ask for it again.
    if api::is_firefox() {
        return None;
    }
    match read(url).await.ok()? {
        // The viewer page lacks the site's partitioned cookies.
        Ok(response) if is_extension_page() && matches!(response.head.status, 401 | 403) => None,
        result => Some(result),
    }
}

async fn read(url: &Url) -> Result<Result<WireResponse, Failure>, Error> {
    let (init, controller) = (RequestInit::new(), AbortController::new()?);
    init.set_redirect(RequestRedirect::Error);
    init.set_credentials(RequestCredentials::Include);
    init.set_cache(RequestCache::NoCache);
    init.set_referrer_policy(ReferrerPolicy::NoReferrer);
    init.set_signal(Some(&controller.signal()));
    let _abort = Subscription::new(move || controller.abort());
    let response: Response = api::settle(fetch_with(url.as_str(), &init).into()).await?.unchecked_into();
    read_whole(&response, url.clone()).await
}

/// Stops at the limit on a response's size.
pub async fn read_whole(response: &Response, url: Url) -> Result<Result<WireResponse, Failure>, Error> {
    let mut head = ResponseHead::new(url, response.status());
    head.headers.extend(response.headers().get("content-type")?.map(|value| ("content-type".to_owned(), value)));
    let mut body = Vec::new();
    if let Some(reader) = response.body().map(|stream| stream.get_reader()) {
        while let piece = api::property(&api::settle(api::invoke(&reader, "read", &[])?).await?, "value")
            && piece.is_object()
        {
            body.extend(piece.unchecked_into::<Uint8Array>().to_vec());
            if body.len() > MAX_RESPONSE_BYTES {
                api::invoke(&reader, "cancel", &[])?;
                return Ok(Err(Failure::TooLarge));
            }
        }
    }
    Ok(Ok(WireResponse { head, body }))
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = fetch)]
    fn fetch_with(url: &str, init: &RequestInit) -> Promise;
}
