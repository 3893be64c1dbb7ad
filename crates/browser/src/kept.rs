//! Text kept for the viewer page, so that it needs no second request and survives a reload.
//!
//! It is in the extension's own IndexedDB, since extension storage holds only 10 MB. Content scripts cannot reach it.

use js_sys::{Array, Promise};
use serde_json::json;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, IdbDatabase, IdbFactory, IdbObjectStore, IdbRequest, IdbTransactionMode};

use crate::{Error, api};

/// An ID for one set of files. It starts with the time, so that old sets can be told from new.
pub fn new_id() -> String {
    format!("{}-{}", js_sys::Date::now() as u64, api::random_id())
}

pub async fn put<'a>(id: &str, files: impl Iterator<Item = (&'a str, &'a Blob)>) -> Result<(), Error> {
    let store = open(IdbTransactionMode::Readwrite).await?;
    for (path, blob) in files {
        store.put_with_key(blob, &format!("{id} {path}").into())?;
    }
    commit(&store).await
}

pub async fn get(id: &str, path: &str) -> Result<Option<Blob>, Error> {
    let store = open(IdbTransactionMode::Readonly).await?;
    Ok(result(&store.get(&format!("{id} {path}").into())?).await?.dyn_into().ok())
}

/// Removes the sets that no open tab shows, except those so new that their tab may still be opening.
pub async fn remove_unused() -> Result<(), Error> {
    let Some(addresses) = open_addresses().await? else { return Ok(()) };
    let keys: Array = result(&open(IdbTransactionMode::Readonly).await?.get_all_keys()?).await?.unchecked_into();
    let store = open(IdbTransactionMode::Readwrite).await?;
    for key in keys.iter().filter_map(|key| key.as_string()) {
        let id = key.split(' ').next().unwrap_or_default();
        let made = id.split('-').next().and_then(|time| time.parse::<u64>().ok()).unwrap_or_default();
        if !addresses.iter().any(|address| address.contains(id))
            && js_sys::Date::now() - made as f64 > GRACE_MILLISECONDS
        {
            store.delete(&key.as_str().into())?;
        }
    }
    commit(&store).await
}

const GRACE_MILLISECONDS: f64 = 60_000.0;
const DATABASE: &str = "kept";
const FORMAT_VERSION: u32 = 1;
const STORE: &str = "files";

/// The addresses of the extension's open pages, among others. `None` if a tab may be one without saying so.
///
/// Some versions of Chromium hide even these addresses from `tabs.query`, so each running page is asked for instead.
/// That leaves tabs which are discarded, or not yet restored.
async fn open_addresses() -> Result<Option<Vec<String>>, Error> {
    let tabs = api::call("tabs.query", &[json!({})]).await?;
    let pages = api::call("runtime.getContexts", &[json!({})]).await?;
    let mut addresses = Vec::new();
    for tab in tabs.as_array().into_iter().flatten() {
        match tab["url"].as_str().filter(|url| !url.is_empty()) {
            Some(url) => addresses.push(url.to_owned()),
            None if tab["discarded"] == true || tab["status"] != "complete" => return Ok(None),
            None => {}
        }
    }
    let pages = pages.as_array().into_iter().flatten();
    addresses.extend(pages.filter_map(|page| page["documentUrl"].as_str()).map(str::to_owned));
    Ok(Some(addresses))
}

async fn open(mode: IdbTransactionMode) -> Result<IdbObjectStore, Error> {
    let factory: IdbFactory = api::property(&js_sys::global(), "indexedDB").unchecked_into();
    let request = factory.open_with_u32(DATABASE, FORMAT_VERSION)?;
    let upgrading = request.clone();
    let upgrade = wasm_bindgen::closure::Closure::<dyn Fn()>::new(move || {
        let _ = upgrading.result().and_then(|database| IdbDatabase::from(database).create_object_store(STORE));
    });
    request.set_onupgradeneeded(Some(upgrade.as_ref().unchecked_ref()));
    let database: IdbDatabase = result(&request).await?.unchecked_into();
    let store = database.transaction_with_str_and_mode(STORE, mode)?.object_store(STORE)?;
    // Takes effect when the transaction ends.
    database.close();
    Ok(store)
}

async fn result(request: &IdbRequest) -> Result<JsValue, Error> {
    let done = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    JsFuture::from(done).await.map_err(|_| api::property(request, "error"))?;
    Ok(request.result()?)
}

async fn commit(store: &IdbObjectStore) -> Result<(), Error> {
    let transaction = store.transaction();
    let done = Promise::new(&mut |resolve, reject| {
        transaction.set_oncomplete(Some(&resolve));
        transaction.set_onabort(Some(&reject));
    });
    JsFuture::from(done).await.map_err(|_| api::property(&transaction, "error"))?;
    Ok(())
}
