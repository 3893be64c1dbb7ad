//! Headers that `fetch` may not set, put on one request by a session rule that matches only that request's tag.

use std::rc::Rc;

use futures::lock::Mutex;
use serde_json::{Value, json};
use speclens_browser::{Error, Subscription, api};
use url::Url;
use wasm_bindgen_futures::spawn_local;

use super::{observer::TAG_PREFIX, update_session_rules};

/// What a rule does to one request, besides removing the extension's `Origin`, which some APIs reject.
#[derive(Default, PartialEq, Eq)]
pub struct Changes {
    /// To be set. Names are in lower case.
    pub headers: Vec<(String, String)>,
    /// Otherwise a `Cookie` in `headers` follows the browser's own.
    pub removes_cookies: bool,
    pub removes_login: bool,
    /// Takes `Location` out of the response. The observer still sees it.
    pub hides_location: bool,
}

/// The rule lasts until the result is dropped.
pub async fn add(tag: &str, changes: &Changes) -> Result<Subscription, Error> {
    let id = next_id().await?;
    let extension = Url::parse(&api::extension_url("")).map_err(|error| Error(error.to_string()))?;
    let rule = json!({
        "id": id,
        "condition": { "urlFilter": format!("#{tag}|"), "tabIds": [-1], "initiatorDomains": [extension.host_str()] },
        "action": action(changes),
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

fn action(changes: &Changes) -> Value {
    let removal = |name| json!({ "header": name, "operation": "remove" });
    let mut operations = Vec::new();
    for (name, value) in &changes.headers {
        let operation = if name == "cookie" && !changes.removes_cookies { "append" } else { "set" };
        operations.push(json!({ "header": name, "operation": operation, "value": value }));
    }
    let removals = [("origin", true), ("cookie", changes.removes_cookies), ("authorization", changes.removes_login)];
    for (name, is_removed) in removals {
        if is_removed && changes.headers.iter().all(|(other, _)| other != name) {
            operations.push(removal(name));
        }
    }
    let mut action = json!({ "type": "modifyHeaders", "requestHeaders": operations });
    if changes.hides_location {
        action["responseHeaders"] = json!([removal("location")]);
    }
    action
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
