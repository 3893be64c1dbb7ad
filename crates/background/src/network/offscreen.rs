//! Sends from a hidden document, because Chromium's service workers ignore the certificates that the user has accepted.

use std::rc::Rc;

use futures::lock::Mutex;
use js_sys::{Promise, Uint8Array};
use serde_json::json;
use speclens_browser::{Error, api};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::Request;

/// Keeps the document open. An extension can have only one, so requests share it.
pub struct Document(());

impl Document {
    pub async fn open() -> Result<Self, Error> {
        let users = USERS.with(Rc::clone);
        let mut users = users.lock().await;
        *users += 1;
        let document = Self(());
        if api::call("offscreen.hasDocument", &[]).await? != true {
            let justification = "Sends a request to a server whose certificate the user has accepted";
            let details = json!({ "url": "offscreen.html", "reasons": ["BLOBS"], "justification": justification });
            api::call("offscreen.createDocument", &[details]).await?;
        }
        Ok(document)
    }

    /// Gives an object with the fields of a `Response`. The body is passed apart, as a failed `fetch` has used it up.
    pub async fn fetch(&self, request: &Request, body: Option<&[u8]>) -> Result<JsValue, Error> {
        api::settle(fetch_offscreen(request, body.map(Uint8Array::from)).into()).await
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        spawn_local(async {
            api::sleep(LINGER_MILLISECONDS).await;
            let users = USERS.with(Rc::clone);
            let mut users = users.lock().await;
            *users -= 1;
            if *users == 0 {
                let _ = api::call("offscreen.closeDocument", &[]).await;
            }
        });
    }
}

/// Long enough for a redirect or the next file, and well short of the 30 seconds after which the background stops.
const LINGER_MILLISECONDS: u64 = 10_000;

thread_local! {
    static USERS: Rc<Mutex<usize>> = Rc::default();
}

#[wasm_bindgen]
extern "C" {
    /// Defined by `extension/background/offscreen-fetch.js`.
    #[wasm_bindgen(js_name = fetchOffscreen)]
    fn fetch_offscreen(request: &Request, body: Option<Uint8Array>) -> Promise;
}
