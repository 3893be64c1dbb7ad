//! The docs page that the viewer page was opened from. Its URL is in this page's address, and what it said of itself is
//! in this tab's session storage, so both outlive a reload and a change of spec.

use std::{cell::OnceCell, rc::Rc};

use leptos::prelude::{document, window};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use speclens_browser::{api, library::settings_record, viewer_page::Address};
use speclens_client::{Error, Pending, host::DocsPage};
use speclens_openapi::{
    discovery::{DocsFacts, DocsSetup, PageFacts},
    links::LinkStyle,
};
use speclens_settings::DocsPages;
use url::Url;

const FORMAT_VERSION: u32 = 1;

pub struct OriginalPage {
    url: Url,
    setup: DocsSetup,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    setup: DocsSetup,
}

thread_local! {
    static CURRENT: OnceCell<Option<Rc<OriginalPage>>> = const { OnceCell::new() };
}

impl OriginalPage {
    pub fn current() -> Option<Rc<OriginalPage>> {
        let read = || {
            let url = url_in_address()?;
            let stored = window().session_storage().ok().flatten().and_then(|it| it.get_item(url.as_str()).ok()?);
            let stored = stored.and_then(|text| serde_json::from_str::<Stored>(&text).ok());
            let setup = stored.filter(|it| it.version == FORMAT_VERSION).map(|it| it.setup).unwrap_or_default();
            Some(Rc::new(OriginalPage { url, setup }))
        };
        CURRENT.with(|current| current.get_or_init(read).clone())
    }

    /// Takes what the page handed over, and gives the text of a spec that is part of it. Call it before `current`.
    pub fn receive(url: Url, facts: &str) -> String {
        let (facts, docs): (PageFacts, DocsFacts) = serde_json::from_str(facts).unwrap_or_default();
        let stored = Stored { version: FORMAT_VERSION, setup: DocsSetup::of(&url, &facts, &docs) };
        if let (Ok(Some(storage)), Ok(text)) = (window().session_storage(), serde_json::to_string(&stored)) {
            // Without it, a reload loses only the page's options.
            let _ = storage.set_item(url.as_str(), &text);
        }
        CURRENT
            .with(|current| current.set(Some(Rc::new(OriginalPage { url, setup: stored.setup }))).unwrap_or_default());
        docs.inline
    }

    pub fn options(&self) -> Value {
        Value::Object(self.setup.options.clone())
    }

    /// Whether the spec at `spec` is part of this page, and so has the page's own URL.
    pub fn holds(&self, spec: &Url) -> bool {
        self.url.as_str() == &spec[..url::Position::AfterQuery]
    }
}

/// Moves the tab to the docs page at `url`, which then hands itself over. That is the only way to a spec inside it.
pub async fn reopen(url: &Url) -> Result<(), Error> {
    let url = announce(url.clone(), "reopen", url.fragment()).await?;
    Ok(window().location().replace(url.as_str())?)
}

pub fn url_in_address() -> Option<Url> {
    Address::docs_page_in(&document().url().ok()?)
}

/// The viewer page's address for another spec, still with the docs page that this one was opened from.
pub fn page_for(address: &Address) -> String {
    url_in_address().map_or_else(|| address.page(), |docs_page| address.page_from(&docs_page))
}

impl DocsPage for OriginalPage {
    fn url(&self) -> Url {
        self.url.clone()
    }

    fn link_style(&self) -> LinkStyle {
        self.setup.link_style
    }

    fn oauth_client(&self) -> Value {
        self.setup.oauth_client.clone()
    }

    fn redirect_uri(&self) -> Option<String> {
        self.setup.redirect_uri.clone()
    }

    fn show(&self, fragment: &str) -> Pending<Result<(), Error>> {
        let (url, fragment) = (self.url.clone(), fragment.to_owned());
        Box::pin(
            async move { Ok(window().location().assign(announce(url, "offer", Some(&fragment)).await?.as_str())?) },
        )
    }

    fn always_opens(&self) -> Pending<Result<bool, Error>> {
        let url = self.url.clone();
        Box::pin(async move {
            Ok(settings_record().read().await?.resolve(url.as_str()).options.docs_pages == DocsPages::Open)
        })
    }

    fn set_always_opens(&self, opens: bool) -> Pending<Result<(), Error>> {
        let (url, mode) = (self.url.clone(), if opens { DocsPages::Open } else { DocsPages::Offer });
        Box::pin(async move {
            if api::is_private() {
                return Err(Error::new("A private window saves no site. Set docsPages on the options page."));
            }
            settings_record().update(|settings| settings.set_docs_pages(url.as_str(), mode)).await
        })
    }
}

/// Tells the background what the page is to do on this visit, whatever `docsPages` says. Gives its address.
async fn announce(mut url: Url, mode: &str, fragment: Option<&str>) -> Result<Url, Error> {
    api::call("runtime.sendMessage", &[json!({ "docsPage": mode, "url": url })]).await?;
    url.set_fragment(fragment.filter(|fragment| !fragment.is_empty()));
    Ok(url)
}
