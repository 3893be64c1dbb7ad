//! Opening a tab, and what the popup can ask of one. `extension/detector.js` and `extension/viewer.js` answer.

use serde_json::json;

use crate::{Error, api};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TabState {
    /// The reference is on screen, in the spec's own page or on the viewer page.
    Rendered,
    /// A spec that cannot be shown; the page says why.
    Failed,
    /// A spec left as text because `autoRender` is off here.
    SwitchedOff,
    /// JSON, YAML or text that is no spec.
    Raw,
    /// Nothing answered: HTML, a page that extensions cannot touch, or one older than the installation.
    Silent,
}

pub async fn state(tab: i32) -> TabState {
    let answer = api::call("tabs.sendMessage", &[json!(tab), json!("state")]).await.unwrap_or_default();
    match answer.as_str() {
        Some("ready") => TabState::Rendered,
        Some("error") => TabState::Failed,
        Some("off") => TabState::SwitchedOff,
        Some("raw") => TabState::Raw,
        _ => TabState::Silent,
    }
}

/// Renders a [`TabState::SwitchedOff`] tab this once.
pub async fn render(tab: i32) -> Result<(), Error> {
    api::call("tabs.sendMessage", &[json!(tab), json!("render")]).await.map(drop)
}

pub async fn open(url: &str) -> Result<(), Error> {
    api::call("tabs.create", &[json!({ "url": url })]).await.map(drop)
}
