//! The one place that decides who sent a message, from what the browser reports and nothing else.

use serde_json::Value;
use speclens_browser::{Error, SpecId, api, viewer_page::Address};
use url::Url;
use wasm_bindgen::JsValue;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sender {
    /// Shows untrusted text, and may act for its own spec only.
    Viewer(Viewer),
    /// The popup, the options page or a prompt, which act for the user.
    ExtensionPage { private: bool },
}

/// A spec's own page, or the viewer page showing it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Viewer {
    pub spec: SpecId,
    /// With its query, and without its fragment.
    pub url: Url,
    pub tab: i32,
    /// In a private window, where nothing may be written to disk.
    pub private: bool,
    /// The store of a private window or a container in Firefox. `None` where the tab's cookies are the background's.
    pub cookie_store: Option<String>,
    /// Otherwise it is in the spec's own page, which that site's scripts can read.
    pub is_on_viewer_page: bool,
}

impl Sender {
    /// Reads a `runtime.MessageSender`.
    pub fn check(sender: &JsValue) -> Result<Self, Error> {
        let sender = api::from_js(sender);
        let shown = sender["url"].as_str().and_then(Address::parse).map(|address| address.spec);
        let mut found = Self::classify(&sender, &api::extension_url(""), shown)
            .ok_or_else(|| Error::new("Speclens takes no messages from this page."))?;
        // Chromium runs a second background for private windows, and the popup has no tab to tell by.
        if let Self::ExtensionPage { private } = &mut found {
            *private |= api::is_private();
        }
        Ok(found)
    }

    pub fn viewer(&self) -> Result<&Viewer, Error> {
        match self {
            Self::Viewer(viewer) => Ok(viewer),
            Self::ExtensionPage { .. } => Err(Error::new("Only a spec's viewer may ask for this.")),
        }
    }

    pub fn require_extension_page(&self) -> Result<(), Error> {
        match self {
            Self::ExtensionPage { .. } => Ok(()),
            Self::Viewer(_) => Err(Error::new("Only Speclens's own pages may ask for this.")),
        }
    }

    pub fn is_private(&self) -> bool {
        match self {
            Self::Viewer(Viewer { private, .. }) | Self::ExtensionPage { private } => *private,
        }
    }

    /// `shown` is the spec in the sender's address, if the sender is the viewer page.
    fn classify(sender: &Value, extension: &str, shown: Option<Url>) -> Option<Self> {
        let address = sender["url"].as_str()?;
        let private = sender["tab"]["incognito"] == true;
        // Frames get nothing: that is where scripts from plugins run.
        if sender["frameId"].as_i64().is_some_and(|frame| frame != 0) && sender["documentLifecycle"] != "prerender" {
            return None;
        }
        let is_on_viewer_page = shown.is_some();
        let mut url = match (shown, address.strip_prefix(extension)) {
            (Some(spec), _) => spec,
            (None, Some(page)) => return (!page.starts_with("viewer.html")).then_some(Self::ExtensionPage { private }),
            (None, None) => Url::parse(address).ok().filter(|url| matches!(url.scheme(), "http" | "https" | "file"))?,
        };
        url.set_fragment(None);
        Some(Self::Viewer(Viewer {
            spec: SpecId::of(&url),
            url,
            tab: sender["tab"]["id"].as_i64()?.try_into().ok()?,
            private,
            is_on_viewer_page,
            cookie_store: match sender["tab"]["cookieStoreId"].as_str() {
                None | Some("firefox-default") => None,
                Some(store) => Some(store.to_owned()),
            },
        }))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[track_caller]
    fn check(url: &str, frame: i32, shown: Option<&str>, expected: &str) {
        let sender = json!({ "url": url, "frameId": frame, "tab": { "id": 1 } });
        let found = match Sender::classify(&sender, "chrome-extension://own/", shown.map(|url| url.parse().unwrap())) {
            Some(Sender::Viewer(viewer)) => viewer.spec.to_string(),
            Some(Sender::ExtensionPage { .. }) => "page".to_owned(),
            None => "refused".to_owned(),
        };
        assert_eq!(found, expected);
    }

    #[test]
    fn senders() {
        check("https://example.com/spec?url=https://example.org/#/a", 0, None, "https://example.com/spec");
        check("https://example.com/spec", 3, None, "refused");
        check("chrome-extension://own/options.html", 0, None, "page");
        check("chrome-extension://own/options.html", 3, None, "refused");
        check("chrome-extension://other/options.html", 0, None, "refused");
        check("chrome-extension://own/viewer.html?url=…", 0, Some("https://example.com/a"), "https://example.com/a");
        check("chrome-extension://own/viewer.html", 0, None, "refused");
        check("local://one/spec.yaml", 0, None, "refused");
    }
}
