//! Between the released `Host` and the small traits, in both directions.

use std::rc::Rc;

use futures::{future::ready, stream::LocalBoxStream};
use speclens_browser::{Notice, ToBackground, background::BackgroundClient, message::Reply};
use speclens_client::{
    Error, Pending, Subscription,
    host::{self as client, Assets, Http, Page, SettingsSource},
    wire::{Failure, SendEvent, WireRequest, WireResponse},
};
use speclens_openapi::Document;
use speclens_settings::Resolved;
use url::Url;
use web_sys::HtmlElement;

use super::Host;
use crate::{
    preset,
    viewer_core::{Mounted, Viewer},
};

/// Draws the reference in `parent`, or the reason why there is none, and sets the `data-speclens` hook.
pub async fn mount(
    parent: HtmlElement,
    host: Rc<dyn Host>,
    document: &'static Document,
    settings: Resolved,
) -> Mounted {
    let (asked, watched) = (host.clone(), host.clone());
    let background = BackgroundClient::new(
        Rc::new(move |message| asked.ask_value(message)),
        Rc::new(move |listener| watched.watch_notices(listener)),
    );
    let jobs = Rc::new(Jobs(host.clone()));
    let client = client::Host {
        page: jobs.clone(),
        http: jobs.clone(),
        storage: background.clone(),
        login: background.clone(),
        assets: jobs.clone(),
        grants: Some(background.clone()),
        settings: Some(jobs),
        tabs: Some(background),
    };
    let mounted = preset::mount(parent, client, document, settings).await;
    if let Some(viewer) = mounted.viewer() {
        viewer.activity(|| host);
    }
    mounted
}

impl Viewer {
    /// The host that `viewer::mount` was given. For any other viewer it is a stand-in, which takes no messages.
    pub fn host(self) -> Rc<dyn Host> {
        self.activity(|| Rc::new(WithoutMessages(self.client().clone())) as Rc<dyn Host>)
    }
}

struct Jobs(Rc<dyn Host>);

impl Page for Jobs {
    fn spec_url(&self) -> Url {
        self.0.spec_url()
    }

    fn fragment(&self) -> String {
        self.0.fragment()
    }

    fn push_fragment(&self, fragment: &str) {
        self.0.push_fragment(fragment);
    }

    fn watch_fragment(&self, listener: Box<dyn Fn(String)>) -> Subscription {
        self.0.watch_fragment(listener)
    }

    fn is_whole_page(&self) -> bool {
        true
    }
}

impl Http for Jobs {
    fn send(&self, request: WireRequest) -> LocalBoxStream<'static, SendEvent> {
        self.0.send(request)
    }

    fn fetch_document(&self, url: &Url) -> Pending<Result<WireResponse, Failure>> {
        self.0.fetch_document(url)
    }
}

impl Assets for Jobs {
    fn url(&self, path: &str) -> String {
        self.0.asset_url(path)
    }

    fn module_url(&self, path: &str) -> String {
        self.0.asset_url(path)
    }

    fn read(&self, path: &str) -> Pending<Result<String, Error>> {
        self.0.read_asset(path)
    }
}

impl SettingsSource for Jobs {
    fn watch(&self, listener: Box<dyn Fn(Resolved)>) -> Subscription {
        self.0.watch_settings(listener)
    }

    fn open_page(&self) -> Pending<Result<(), Error>> {
        self.0.open_settings()
    }
}

struct WithoutMessages(client::Host);

impl Host for WithoutMessages {
    fn spec_url(&self) -> Url {
        self.0.spec_url()
    }

    fn fragment(&self) -> String {
        self.0.page.fragment()
    }

    fn push_fragment(&self, fragment: &str) {
        self.0.page.push_fragment(fragment);
    }

    fn watch_fragment(&self, listener: Box<dyn Fn(String)>) -> Subscription {
        self.0.page.watch_fragment(listener)
    }

    fn watch_notices(&self, listener: Box<dyn Fn(Notice)>) -> Subscription {
        let listener: Rc<dyn Fn(Notice)> = listener.into();
        let on_grants = listener.clone();
        let grants = self.0.grants.as_ref().map(|it| it.watch(Box::new(move || on_grants(Notice::GrantsChanged))));
        let credentials = self.0.login.watch(Box::new(move || listener(Notice::CredentialsChanged)));
        Subscription::new(move || drop((grants, credentials)))
    }

    fn watch_settings(&self, listener: Box<dyn Fn(Resolved)>) -> Subscription {
        self.0.settings.as_ref().map(|settings| settings.watch(listener)).unwrap_or_default()
    }

    fn ask_value(&self, _: ToBackground) -> Pending<Reply> {
        Box::pin(ready(Err(Error::new("This viewer's host takes no messages."))))
    }

    fn send(&self, request: WireRequest) -> LocalBoxStream<'static, SendEvent> {
        self.0.http.send(request)
    }

    fn fetch_document(&self, url: &Url) -> Pending<Result<WireResponse, Failure>> {
        self.0.http.fetch_document(url)
    }

    fn asset_url(&self, path: &str) -> String {
        self.0.assets.url(path)
    }

    fn read_asset(&self, path: &str) -> Pending<Result<String, Error>> {
        self.0.assets.read(path)
    }
}
