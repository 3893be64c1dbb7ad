//! Finds out what the current tab is.

use serde_json::{Value, json};
use speclens_browser::{
    api, host_permission,
    tab::{self, TabState},
    viewer_page::Address,
    web_origin,
};
use speclens_openapi::discovery::{self, Candidate, PageFacts};
use url::Url;

use crate::{permissions, query_parameter};

#[derive(Clone, Debug)]
pub struct Tab {
    pub id: i32,
    /// On the viewer page, this is the spec's URL.
    pub url: Option<Url>,
    pub state: State,
    pub candidates: Vec<Candidate>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Rendered,
    Failed,
    SwitchedOff,
    /// Text that is no spec.
    Raw,
    WebPage,
    /// Text that loaded before the extension did.
    NeedsReload,
    NeedsHostPermission,
    NeedsFileAccess,
    Untouchable,
}

impl Tab {
    /// `popup.html?tab=ID` names the tab, for when the popup is itself opened in one.
    pub async fn current() -> Self {
        let found = match query_parameter("tab").and_then(|id| id.parse::<i32>().ok()) {
            Some(id) => api::call("tabs.get", &[json!(id)]).await,
            None => api::call("tabs.query", &[json!({ "active": true, "currentWindow": true })])
                .await
                .map(|tabs| tabs[0].clone()),
        };
        let found = found.unwrap_or_default();
        let id = found["id"].as_i64().and_then(|id| id.try_into().ok()).unwrap_or(-1);
        let address = found["url"].as_str().unwrap_or_default();
        let url = Address::parse(address).map(|address| address.spec).or_else(|| Url::parse(address).ok());
        let mut facts = PageFacts::default();
        let state = match (tab::state(id).await, &url) {
            (TabState::Rendered, _) => State::Rendered,
            (TabState::Failed, _) => State::Failed,
            (TabState::SwitchedOff, _) => State::SwitchedOff,
            (TabState::Raw, _) => State::Raw,
            (TabState::Silent, Some(url)) => explain_silence(id, url, &mut facts).await,
            (TabState::Silent, None) => State::Untouchable,
        };
        let candidates = url.as_ref().map(|url| discovery::candidates(url, &facts)).unwrap_or_default();
        Self { id, url, state, candidates }
    }
}

async fn explain_silence(id: i32, url: &Url, facts: &mut PageFacts) -> State {
    let is_file = url.scheme() == "file";
    if is_file && !permissions::has_files().await {
        return State::NeedsFileAccess;
    }
    if !is_file && web_origin(url).is_none() {
        return State::Untouchable;
    }
    // Opening the popup lends access to this one tab, so this can work without the permission.
    let read = read_page(id).await;
    let is_readable = read.is_some();
    *facts = read.unwrap_or_default();
    if !is_file && !permissions::has_hosts(&[&host_permission(url)]).await {
        State::NeedsHostPermission
    } else if !is_readable {
        State::Untouchable
    } else if facts.is_text {
        State::NeedsReload
    } else {
        State::WebPage
    }
}

/// Runs among the page's own scripts, where Swagger UI's configuration is. The page can answer anything.
async fn read_page(id: i32) -> Option<PageFacts> {
    let injection =
        json!({ "target": { "tabId": id }, "files": ["/page-facts.js"], "world": "MAIN", "injectImmediately": true });
    let results: Value = api::call("scripting.executeScript", &[injection]).await.ok()?;
    Some(results[0]["result"].as_str().and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default())
}
