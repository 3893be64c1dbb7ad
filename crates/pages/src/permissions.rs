//! The access that the browser, or the user, may have withheld from the extension.

use serde_json::json;
use speclens_browser::{Error, api, tab};

pub const ALL_SITES: &[&str] = &["http://*/*", "https://*/*"];

pub async fn has_hosts(origins: &[&str]) -> bool {
    api::call("permissions.contains", &[json!({ "origins": origins })]).await.is_ok_and(|has| has == true)
}

/// Asks at once, not when awaited: the browser shows its prompt only during a click.
pub fn request_hosts(origins: &[&str]) -> impl Future<Output = Result<bool, Error>> + use<> {
    let asked = api::call_now("permissions.request", &[api::to_js(&json!({ "origins": origins }))]);
    async move { Ok(api::settle(asked?).await?.is_truthy()) }
}

pub async fn has_files() -> bool {
    api::call("extension.isAllowedFileSchemeAccess", &[]).await.is_ok_and(|allowed| allowed == true)
}

/// Only the user can allow local files, in the browser's own settings.
pub fn file_access_steps() -> &'static str {
    if api::is_firefox() {
        "Open Speclens in about:addons, and allow access to local files under Permissions."
    } else {
        "Turn on “Allow access to file URLs” in the extension's details."
    }
}

/// Chromium only: Firefox lets no extension open `about:addons`.
pub async fn open_extension_details() -> Result<(), Error> {
    let id = api::lookup("runtime.id").as_string().unwrap_or_default();
    tab::open(&format!("chrome://extensions/?id={id}")).await
}
