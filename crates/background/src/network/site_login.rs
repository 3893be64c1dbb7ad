//! The HTTP Basic login of a spec's site, as a tab sent it. Firefox keeps logins apart for each site and container, and
//! gives the background none. Chromium shares them, so there nothing is ever noted.

use std::{cell::RefCell, collections::HashMap};

use serde::{Deserialize, Serialize};
use speclens_browser::{
    Error, api,
    storage::{Area, Record},
    web_origin,
    wire::{ResponseHead, WireHeader},
};
use url::Url;
use wasm_bindgen::prelude::wasm_bindgen;
use wasm_bindgen_futures::spawn_local;

use crate::{private, sender::Viewer};

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct SiteLogin {
    authorization: String,
    /// The folder of the page that was loaded, with its last slash.
    folder: String,
}

impl SiteLogin {
    /// The login for the viewer's own origin. One that was just noted is kept from now on, since it is a spec's.
    pub async fn of(viewer: &Viewer) -> Result<Option<Self>, Error> {
        let Some(origin) = viewer.spec.site().filter(|_| api::is_firefox()) else { return Ok(None) };
        let store = viewer.cookie_store.as_deref().unwrap_or("firefox-default");
        let key = private::key(viewer.private, &format!("site-login {store} {origin}"));
        let record = Record::new(Area::Session, key, 1);
        match NOTED.with_borrow(|noted| noted.get(&(store.to_owned(), origin)).cloned()) {
            // A note from another private tab could be from private windows that have closed since.
            Some(Noted { login, tab, .. }) if !viewer.private || tab == viewer.tab => {
                record.update(|stored| *stored = Some(login.clone())).await?;
                Ok(Some(login))
            }
            _ => record.read().await,
        }
    }

    /// A browser sends a login unasked only within the folder where it was needed.
    pub fn covers(&self, url: &Url) -> bool {
        url.path().starts_with(&self.folder)
    }

    pub fn header(&self) -> WireHeader {
        WireHeader { name: "Authorization".to_owned(), value: self.authorization.clone(), credential: true }
    }
}

/// Whether a response asks for a Basic login.
pub fn is_challenge(head: &ResponseHead) -> bool {
    let challenges = head.headers.iter().filter(|(name, _)| name == "www-authenticate");
    let mut schemes = challenges.flat_map(|(_, value)| value.split(',')).flat_map(|it| it.split_whitespace().next());
    head.status == 401 && schemes.any(|scheme| scheme.eq_ignore_ascii_case("basic"))
}

/// Notes the login of a page that a tab is loading. Unless a spec of that site needs it, it is soon forgotten.
#[wasm_bindgen(js_name = onSiteLogin)]
pub fn on_site_login(tab: i32, store: String, url: &str, authorization: String) {
    let Ok(url) = Url::parse(url) else { return };
    let Some(origin) = web_origin(&url) else { return };
    let folder = url.path().trim_end_matches(|character| character != '/').to_owned();
    let (key, id) = ((store, origin), api::random_id());
    let noted = Noted { login: SiteLogin { authorization, folder }, tab, id: id.clone() };
    NOTED.with_borrow_mut(|all| all.insert(key, noted));
    spawn_local(async move {
        api::sleep(NOTE_MILLISECONDS).await;
        NOTED.with_borrow_mut(|all| all.retain(|_, noted| noted.id != id));
    });
}

const NOTE_MILLISECONDS: u64 = 60_000;

#[derive(Clone)]
struct Noted {
    login: SiteLogin,
    tab: i32,
    /// Tells this note from a later one for the same site.
    id: String,
}

thread_local! {
    /// By cookie store and origin.
    static NOTED: RefCell<HashMap<(String, String), Noted>> = RefCell::default();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_401_that_offers_basic_is_a_challenge() {
        let check = |status, challenge: &str| {
            let mut head = ResponseHead::new("https://a/".parse().unwrap(), status);
            head.headers.push(("www-authenticate".to_owned(), challenge.to_owned()));
            is_challenge(&head)
        };
        assert!(check(401, "basic"));
        assert!(check(401, r#"Bearer realm="a", Basic realm="b""#));
        assert!(!check(401, r#"Bearer realm="basic""#));
        assert!(!check(200, "Basic"));
    }
}
