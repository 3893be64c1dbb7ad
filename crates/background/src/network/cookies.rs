//! The cookies that a spec's tab has and the background lacks: those partitioned under the spec's site, and in
//! Firefox all those of a container or a private window. The browser handles the rest by itself.

use std::{cmp::Reverse, collections::BTreeSet};

use js_sys::Date;
use serde_json::{Value, json};
use speclens_browser::{
    api, web_origin,
    wire::{ResponseHead, WireHeader},
};
use speclens_openapi::is_loopback;
use url::Url;

use super::set_cookie::SetCookie;
use crate::sender::Viewer;

pub struct Cookie {
    pub name: String,
    pub value: String,
}

/// One tab's cookies for one URL.
pub struct Jar {
    url: Url,
    /// `None` where it is the background's own.
    store: Option<String>,
    /// A file or pasted text has none.
    site: Option<String>,
}

impl Jar {
    pub fn of(viewer: &Viewer, url: &Url) -> Option<Self> {
        web_origin(url)?;
        let mut url = url.clone();
        // Firefox sends `Secure` cookies to loopback, but lists them only for `https`.
        if api::is_firefox() && is_loopback(&url) {
            url.set_scheme("https").ok()?;
        }
        Some(Self { url, store: viewer.cookie_store.clone(), site: viewer.spec.site() })
    }

    /// The `Cookie` header to add.
    pub async fn missing_cookies(&self) -> Option<WireHeader> {
        let value = cookie_header(&self.read(self.store.is_some()).await)?;
        Some(WireHeader { name: "Cookie".to_owned(), value, credential: true })
    }

    /// Every cookie that a request carries, whether the browser adds it or Speclens does.
    pub async fn cookies(&self) -> Vec<Cookie> {
        self.read(true).await
    }

    /// The names of [`Self::cookies`], sorted.
    pub async fn names(&self) -> Vec<String> {
        let names: BTreeSet<_> = self.cookies().await.into_iter().map(|cookie| cookie.name).collect();
        names.into_iter().collect()
    }

    async fn read(&self, with_unpartitioned: bool) -> Vec<Cookie> {
        let mut cookies = Vec::new();
        if with_unpartitioned {
            cookies.extend(list(self.address(None)).await);
        }
        if let Some(site) = &self.site {
            cookies.extend(list(self.address(Some(site))).await);
        }
        live_cookies(cookies, Date::now() / 1000.0)
    }

    /// Puts a response's cookies where the tab would have. The browser may refuse one, as it may from any response.
    pub async fn store(&self, head: &ResponseHead) {
        let is_secure = self.url.scheme() == "https" || is_loopback(&self.url);
        let headers = head.headers.iter().filter(|(name, _)| name == "set-cookie");
        for cookie in headers.filter_map(|(_, value)| SetCookie::parse(value)) {
            let is_stored_already = self.store.is_none() && !cookie.partitioned;
            if is_stored_already || !cookie.may_come_from(self.url.host_str().unwrap_or_default(), is_secure) {
                continue;
            }
            let site = if cookie.partitioned { self.site.as_deref() } else { None };
            if !api::is_firefox() {
                // Chromium has put it in the extension's partition, which suits a spec that has no site.
                if site.is_none() {
                    continue;
                }
                self.set(&cookie, Some(&api::extension_url("")), Some(LONG_AGO)).await;
            }
            self.set(&cookie, site, expiry(&cookie)).await;
        }
    }

    async fn set(&self, cookie: &SetCookie<'_>, partition: Option<&str>, expiry: Option<f64>) {
        let mut details = self.address(partition);
        let fields = [
            ("name", json!(cookie.name)),
            ("value", json!(cookie.value)),
            ("domain", json!(cookie.domain)),
            ("path", json!(cookie.path_for(self.url.path()))),
            ("secure", json!(cookie.secure)),
            ("httpOnly", json!(cookie.http_only)),
            ("sameSite", json!(cookie.same_site)),
            ("expirationDate", json!(expiry)),
        ];
        for (name, value) in fields.into_iter().filter(|(_, value)| !value.is_null()) {
            details[name] = value;
        }
        let _ = api::call("cookies.set", &[details]).await;
    }

    fn address(&self, partition: Option<&str>) -> Value {
        let mut address = json!({ "url": self.url });
        if let Some(store) = &self.store {
            address["storeId"] = json!(store);
        }
        if let Some(site) = partition {
            address["partitionKey"] = json!({ "topLevelSite": site });
        }
        address
    }
}

/// In seconds since 1970. Chromium reads zero as no date at all.
const LONG_AGO: f64 = 1.0;

/// Empty where the browser gives no access, so that the request still leaves.
async fn list(address: Value) -> Vec<Value> {
    match api::call("cookies.getAll", &[address]).await {
        Ok(Value::Array(cookies)) => cookies,
        _ => Vec::new(),
    }
}

/// Longer paths come first, as from a browser. Firefox lists cookies that have expired.
fn live_cookies(mut cookies: Vec<Value>, now: f64) -> Vec<Cookie> {
    cookies.retain(|cookie| cookie["expirationDate"].as_f64().is_none_or(|expiry| expiry > now));
    cookies.sort_by_key(|cookie| Reverse(cookie["path"].as_str().map(str::len)));
    let read = |cookie: &Value| {
        Some(Cookie { name: cookie["name"].as_str()?.to_owned(), value: cookie["value"].as_str()?.to_owned() })
    };
    cookies.iter().filter_map(read).collect()
}

fn cookie_header(cookies: &[Cookie]) -> Option<String> {
    let pair =
        |Cookie { name, value }: &Cookie| if name.is_empty() { value.clone() } else { format!("{name}={value}") };
    let pairs: Vec<_> = cookies.iter().map(pair).collect();
    if pairs.is_empty() { None } else { Some(pairs.join("; ")) }
}

/// In seconds since 1970. `None` for a session cookie.
fn expiry(cookie: &SetCookie) -> Option<f64> {
    let seconds = match cookie.max_age {
        Some(..=0) => LONG_AGO,
        Some(age) => Date::now() / 1000.0 + age as f64,
        None => Date::parse(cookie.expires?) / 1000.0,
    };
    if seconds.is_nan() { None } else { Some(seconds.max(LONG_AGO)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_has_live_cookies_with_longer_paths_first() {
        let cookies = vec![
            json!({ "name": "a", "value": "1", "path": "/" }),
            json!({ "name": "old", "value": "2", "path": "/", "expirationDate": 99 }),
            json!({ "name": "b", "value": "3", "path": "/v1", "expirationDate": 101 }),
        ];
        assert_eq!(cookie_header(&live_cookies(cookies, 100.0)).as_deref(), Some("b=3; a=1"));
        assert_eq!(cookie_header(&[]), None);
    }
}
