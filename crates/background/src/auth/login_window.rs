//! The window in which the user logs in. It is watched from here, so nothing depends on `window.opener`, and the
//! redirect is stopped inside the browser, so the redirect URI needs no page and its server never sees the code.

use std::{cell::RefCell, collections::HashMap};

use futures::{StreamExt, channel::mpsc::unbounded};
use serde_json::{Value, json};
use speclens_browser::{Error, api};
use speclens_client::{
    Pending,
    oauth::{Answer, LoginWindow},
};
use speclens_openapi::auth::Challenge;
use url::Url;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::network::update_session_rules;

const BLANK: &str = "about:blank";
/// Session rules below this belong to requests.
const FIRST_RULE_ID: i64 = 1_000_000_000;
const CHECK_MILLISECONDS: u64 = 500;

thread_local! {
    /// The last URL that [`on_stopped_redirect`] was given for each tab.
    static STOPPED: RefCell<HashMap<i64, String>> = RefCell::default();
}

/// A window is known by the ID of its one tab.
pub struct BrowserLoginWindow {
    pub private: bool,
}

impl LoginWindow for BrowserLoginWindow {
    fn open(&self) -> Answer<'_, i64> {
        Box::pin(async { Ok(open(self.private).await?) })
    }

    fn wait_for_redirect<'a>(
        &'a self,
        tab: i64,
        login_page: &'a Url,
        challenge: &'a Challenge,
    ) -> Answer<'a, Option<Url>> {
        Box::pin(async move { Ok(watch(tab, login_page, challenge).await?) })
    }

    fn close(&self, tab: i64) -> Pending<()> {
        Box::pin(close(tab))
    }
}

/// Opens an empty window, and gives its tab. It is no pop-up, which would hide the address that asks for a password.
async fn open(private: bool) -> Result<i64, Error> {
    let window = json!({ "url": BLANK, "type": "normal", "width": 620, "height": 780, "incognito": private });
    let window = api::call("windows.create", &[window]).await?;
    window["tabs"][0]["id"].as_i64().ok_or_else(|| Error::new("The browser did not open a window to log in."))
}

/// Shows `login` if the tab is still empty, and waits for the redirect. `None` if the tab is closed first.
async fn watch(tab: i64, login: &Url, challenge: &Challenge) -> Result<Option<Url>, Error> {
    let (ended, mut endings) = unbounded();
    let (closed, own_challenge) = (ended.clone(), challenge.clone());
    let visit = move |address: &Value| {
        let url = address.as_str().and_then(|address| Url::parse(address).ok());
        if let Some(url) = url.filter(|url| own_challenge.is_answered_by(url)) {
            let _ = ended.unbounded_send(Some(url));
        }
    };
    let filter = [json!({ "urls": ["*://*/*"], "types": ["main_frame"], "tabId": tab })];
    let on_request = |event, field: &'static str| {
        let visit = visit.clone();
        api::listen(event, &filter, move |[details, ..]| visit(&details[field]))
    };
    let _listeners = [
        on_request("webRequest.onBeforeRedirect", "redirectUrl")?,
        on_request("webRequest.onBeforeRequest", "url")?,
        on_request("webRequest.onErrorOccurred", "url")?,
        // A site's service worker can answer a navigation with no request.
        api::listen("tabs.onUpdated", &[], {
            let visit = visit.clone();
            move |[id, change, _]| visit(if id == tab { &change["url"] } else { &Value::Null })
        })?,
        api::listen("tabs.onRemoved", &[], move |[id, ..]| {
            if id == tab {
                let _ = closed.unbounded_send(None);
            }
        })?,
    ];
    block_redirect(tab, &challenge.redirect_uri).await?;
    let Ok(current) = api::call("tabs.get", &[json!(tab)]).await else { return Ok(None) };
    // The redirect may have come while no background was running.
    visit(&current["url"]);
    let is_blank = |field: &str| current[field].as_str().is_none_or(|url| url.is_empty() || url == BLANK);
    if is_blank("url") && is_blank("pendingUrl") {
        api::call("tabs.update", &[json!(tab), json!({ "url": login })]).await?;
    }
    loop {
        visit(&STOPPED.with_borrow_mut(|stopped| stopped.remove(&tab)).into());
        if let Some(ending) = api::within(CHECK_MILLISECONDS, endings.next()).await {
            return Ok(ending.flatten());
        }
    }
}

/// In Firefox a stopped navigation leaves no trace in its tab, so a listener that can wake the background reports it.
#[wasm_bindgen(js_name = onStoppedRedirect)]
pub fn on_stopped_redirect(tab: i32, url: String) {
    STOPPED.with_borrow_mut(|stopped| stopped.insert(tab.into(), url));
}

async fn close(tab: i64) {
    let _ = api::call("tabs.remove", &[json!(tab)]).await;
    let _ = update_session_rules(json!({ "removeRuleIds": rule_ids(tab) })).await;
}

async fn block_redirect(tab: i64, redirect_uri: &str) -> Result<(), Error> {
    let url = Url::parse(redirect_uri).map_err(|error| Error(error.to_string()))?;
    let rule = |(id, mark): (i64, char)| {
        let filter = format!("|{}{mark}", &url[..url::Position::AfterPath]);
        let condition = json!({ "urlFilter": filter, "isUrlFilterCaseSensitive": true, "resourceTypes": ["main_frame"], "tabIds": [tab] });
        json!({ "id": id, "condition": condition, "action": { "type": "block" } })
    };
    let rules: Vec<_> = rule_ids(tab).into_iter().zip(['?', '#']).map(rule).collect();
    update_session_rules(json!({ "removeRuleIds": rule_ids(tab), "addRules": rules })).await
}

/// An ID must fit in 31 bits.
fn rule_ids(tab: i64) -> [i64; 2] {
    [0, 1].map(|offset| FIRST_RULE_ID + tab.rem_euclid(FIRST_RULE_ID / 2) * 2 + offset)
}
