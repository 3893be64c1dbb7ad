//! A host that lives in memory, for tests. It needs no extension, and outside WASM no browser either.

mod clock;
mod login;
mod network;
mod page;
mod storage;

use std::rc::Rc;

use speclens_settings::Resolved;
use url::Url;

use self::{clock::TestClock, login::TestLogin, network::TestNetwork, page::TestPage, storage::TestStorage};
use crate::{
    host::{Host, SessionEntry},
    wire::{WireRequest, WireResponse},
};

/// Plays the world around a viewer, and shows what the viewer did.
///
/// Sign-ins run the real flows. The login window requests the login page from [`Self::serve`]'s handler and follows its
/// redirects; at any other answer it stays open, like a user who has not logged in yet. Every origin is allowed, and so
/// is every use of a secret in the settings.
pub struct TestHost {
    page: Rc<TestPage>,
    network: Rc<TestNetwork>,
    storage: Rc<TestStorage>,
    login: Rc<TestLogin>,
    clock: Rc<TestClock>,
}

impl TestHost {
    /// The URL's fragment becomes the current one.
    pub fn new(url: Url) -> Rc<Self> {
        let page = Rc::new(TestPage::new(url));
        let network = Rc::new(TestNetwork::default());
        let clock = Rc::new(TestClock::default());
        let login = Rc::new(TestLogin::new(page.clone(), network.clone(), clock.clone()));
        Rc::new(Self { page, network, storage: Rc::default(), login, clock })
    }

    /// The host to start a viewer with. A second viewer on it finds what the first one saved, as after a reload.
    pub fn host(self: &Rc<Self>) -> Host {
        Host {
            page: self.page.clone(),
            http: self.network.clone(),
            storage: self.storage.clone(),
            login: self.login.clone(),
            assets: self.network.clone(),
            grants: None,
            settings: Some(self.page.clone()),
            tabs: None,
        }
    }

    /// Answers every request from now on, but those for an added file. Until then the answer is a 404.
    pub fn serve(&self, handler: impl Fn(&WireRequest) -> WireResponse + 'static) {
        self.network.serve(Rc::new(handler));
    }

    /// Every request so far, oldest first. Reading an added file with `fetch_document` or as an asset is not one.
    pub fn requests(&self) -> Vec<WireRequest> {
        self.network.requests()
    }

    /// Adds or replaces a document, by its URL, or an asset, by its path.
    pub fn add_file(&self, url_or_asset_path: &str, text: &str) {
        self.network.add_file(url_or_asset_path, text);
    }

    /// Acts as the user editing the address.
    pub fn navigate(&self, fragment: &str) {
        self.page.navigate(fragment);
    }

    /// Acts as the user changing the settings. Sign-ins and presets follow them too.
    pub fn change_settings(&self, settings: &Resolved) {
        self.page.change_settings(settings);
    }

    /// What is saved of the session, oldest first.
    pub fn session_entries(&self) -> Vec<SessionEntry> {
        self.storage.session_entries()
    }

    /// Moves on the clock by which tokens expire and sign-ins wait. Outside WASM, nothing else moves it.
    pub fn advance_clock(&self, seconds: u64) {
        self.clock.advance(seconds);
    }
}
