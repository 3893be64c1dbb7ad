//! What wakes the background, and what keeps it awake.
//!
//! Only rare events wake it. One that fires on ordinary pages, such as `tabs.onUpdated`, is listened to with
//! `api::listen` for as long as it is needed, while holding [`keep_awake`].

use futures::future::abortable;
use serde_json::Value;
use speclens_browser::{Subscription, api};
use wasm_bindgen_futures::spawn_local;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The extension was installed for the first time.
    Installed,
    /// The extension or the browser was updated.
    Updated,
    BrowserStarted,
    SettingsChanged,
    /// Only a tab that had saved work.
    TabClosed(i32),
}

impl Event {
    pub fn new(name: &str, details: &Value) -> Option<Self> {
        match name {
            "installed" if details["reason"] == "install" => Some(Self::Installed),
            "installed" => Some(Self::Updated),
            "started" => Some(Self::BrowserStarted),
            "settings" => Some(Self::SettingsChanged),
            "tab-closed" => Some(Self::TabClosed(details["tab"].as_i64()?.try_into().ok()?)),
            _ => None,
        }
    }
}

/// Both browsers stop a background after 30 seconds without an event or an API call, even during a `fetch`.
pub fn keep_awake() -> Subscription {
    let (beat, handle) = abortable(async {
        loop {
            api::sleep(HEARTBEAT_MILLISECONDS).await;
            let _ = api::call("runtime.getPlatformInfo", &[]).await;
        }
    });
    spawn_local(async move {
        let _ = beat.await;
    });
    Subscription::new(move || handle.abort())
}

const HEARTBEAT_MILLISECONDS: u64 = 10_000;
