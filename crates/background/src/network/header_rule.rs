//! Headers that `fetch` may not set, put on one request by a session rule that matches only that request's tag.

use std::rc::Rc;

use futures::lock::Mutex;
use serde_json::{Value, json};
use speclens_browser::{Error, Subscription, api};
use url::Url;
use wasm_bindgen_futures::spawn_local;

use super::{observer::TAG_PREFIX, update_session_rules};

/// Sets `headers`, whose names are in lower case. The rule lasts until the result is dropped.
pub async fn add(tag: &str, headers: &[(String, String)]) -> Result<Subscription, Error> {
    let id = next_id().await?;
    let set = headers.iter().map(|(name, value)| {
        // The browser's own cookies, where they are sent at all, go too.
        let operation = if name == "cookie" { "append" } else { "set" };
        json!({ "header": name, "operation": operation, "value": value })
    });
    // Some APIs reject an extension's `Origin`.
    let has_origin = headers.iter().any(|(name, _)| name == "origin");
    let changes: Vec<_> =
        set.chain((!has_origin).then(|| json!({ "header": "origin", "operation": "remove" }))).collect();
    let extension = Url::parse(&api::extension_url("")).map_err(|error| Error(error.to_string()))?;
    let rule = json!({
        "id": id,
        "condition": { "urlFilter": format!("#{tag}|"), "tabIds": [-1], "initiatorDomains": [extension.host_str()] },
        "action": { "type": "modifyHeaders", "requestHeaders": changes },
    });
    // Made first, so that a request cancelled during the update leaves no rule either.
    let removal = Subscription::new(move || {
        spawn_local(async move { drop(update_session_rules(json!({ "removeRuleIds": [id] })).await) })
    });
    update_session_rules(json!({ "addRules": [rule] }))
        .await
        .map_err(|error| Error(format!("A header was refused: {error}")))?;
    Ok(removal)
}

thread_local! {
    static LAST_ID: Rc<Mutex<u32>> = Rc::default();
}

/// The first call also clears rules that a background which was stopped in mid-request left behind.
async fn next_id() -> Result<u32, Error> {
    let last = LAST_ID.with(Rc::clone);
    let mut last = last.lock().await;
    if *last == 0 {
        let rules = api::call("declarativeNetRequest.getSessionRules", &[]).await?;
        let is_tagged = |rule: &&Value| rule["condition"]["urlFilter"].to_string().contains(TAG_PREFIX);
        let left: Vec<_> = rules.as_array().into_iter().flatten().filter(is_tagged).map(|rule| &rule["id"]).collect();
        if !left.is_empty() {
            update_session_rules(json!({ "removeRuleIds": left })).await?;
        }
    }
    *last += 1;
    Ok(*last)
}
