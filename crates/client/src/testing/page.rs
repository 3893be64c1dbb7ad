use std::cell::RefCell;

use futures::{FutureExt, future::ready};
use speclens_settings::{Resolved, Settings};
use url::Url;

use crate::{
    Error, Pending, Subscription, Watchers,
    host::{Page, SettingsSource},
};

/// An address and its settings.
pub struct TestPage {
    url: Url,
    fragment: RefCell<String>,
    fragment_watchers: Watchers<String>,
    settings: RefCell<Resolved>,
    settings_watchers: Watchers<Resolved>,
}

impl TestPage {
    pub fn new(mut url: Url) -> Self {
        let fragment = RefCell::new(url.fragment().unwrap_or_default().to_owned());
        url.set_fragment(None);
        let settings = RefCell::new(Settings::default().resolve(url.as_str()));
        Self { url, fragment, fragment_watchers: Watchers::default(), settings, settings_watchers: Watchers::default() }
    }

    pub fn navigate(&self, fragment: &str) {
        self.push_fragment(fragment);
        self.fragment_watchers.call(&fragment.to_owned());
    }

    pub fn settings(&self) -> Resolved {
        self.settings.borrow().clone()
    }

    pub fn change_settings(&self, settings: &Resolved) {
        self.settings.replace(settings.clone());
        self.settings_watchers.call(settings);
    }
}

impl Page for TestPage {
    fn spec_url(&self) -> Url {
        self.url.clone()
    }

    fn fragment(&self) -> String {
        self.fragment.borrow().clone()
    }

    fn push_fragment(&self, fragment: &str) {
        self.fragment.replace(fragment.to_owned());
    }

    fn watch_fragment(&self, listener: Box<dyn Fn(String)>) -> Subscription {
        self.fragment_watchers.add(listener)
    }

    fn is_whole_page(&self) -> bool {
        false
    }

    fn is_revisit(&self) -> bool {
        true
    }

    /// A test can make only untrusted events.
    fn is_user_gesture(&self, _event: &web_sys::Event) -> bool {
        true
    }
}

impl SettingsSource for TestPage {
    fn watch(&self, listener: Box<dyn Fn(Resolved)>) -> Subscription {
        self.settings_watchers.add(listener)
    }

    fn open_page(&self) -> Pending<Result<(), Error>> {
        ready(Err(Error::new("A test host has no settings page."))).boxed_local()
    }
}
