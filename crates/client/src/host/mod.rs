//! The jobs that a host does for a viewer, one small trait for each.

mod login;
mod storage;

use std::rc::Rc;

use futures::stream::LocalBoxStream;
use speclens_openapi::links::LinkStyle;
use speclens_settings::Resolved;
use url::Url;

pub use self::{
    login::{Login, LoginError},
    storage::{MAX_RECORD_BYTES, MAX_SESSION_BYTES, MAX_SESSION_ENTRY_BYTES, SessionEntry, Storage, StorageError},
};
use crate::{
    Error, Pending, Subscription,
    wire::{Failure, Purpose, SendEvent, WireRequest, WireResponse},
};

/// All that one viewer needs from outside itself. What a host cannot do is absent.
#[derive(Clone)]
pub struct Host {
    pub page: Rc<dyn Page>,
    pub http: Rc<dyn Http>,
    pub storage: Rc<dyn Storage>,
    pub login: Rc<dyn Login>,
    pub assets: Rc<dyn Assets>,
    pub grants: Option<Rc<dyn Grants>>,
    pub settings: Option<Rc<dyn SettingsSource>>,
    pub tabs: Option<Rc<dyn Tabs>>,
}

impl Host {
    /// See [`Page::spec_url`].
    pub fn spec_url(&self) -> Url {
        self.page.spec_url()
    }

    /// The spec's URL as it may be shown or shared: without a user name or password.
    pub fn spec_address(&self) -> String {
        shareable(self.spec_url(), "")
    }

    /// The link to share for a fragment, which is the docs page's if there is one. It holds no user name or password.
    pub fn link(&self, fragment: &str) -> String {
        shareable(self.page.docs_page().map_or_else(|| self.spec_url(), |page| page.url()), fragment)
    }
}

fn shareable(mut url: Url, fragment: &str) -> String {
    url.set_fragment(if fragment.is_empty() { None } else { Some(fragment) });
    // Both fail only where the URL can hold no login.
    let _ = url.set_username("");
    let _ = url.set_password(None);
    url.into()
}

/// The page around the viewer. Fragments are as in the address bar: percent-encoded, and here without the `#`.
pub trait Page {
    /// The spec's real URL, without a fragment. Pasted text and dropped files have a `local:` one.
    fn spec_url(&self) -> Url;

    /// The current fragment, which is empty if there is none.
    fn fragment(&self) -> String;

    /// Adds a history entry, unless the fragment is already this one. An empty one clears it. Watchers are not called.
    fn push_fragment(&self, fragment: &str);

    /// Reports Back, Forward and an edited address.
    fn watch_fragment(&self, listener: Box<dyn Fn(String)>) -> Subscription;

    /// Whether the viewer has the page to itself, and so may scroll the window, take page-wide keys and set
    /// `data-speclens`.
    fn is_whole_page(&self) -> bool;

    /// Whether the user is coming back (reload, Back), so that saved work is worth waiting for before the first screen.
    fn is_revisit(&self) -> bool {
        false
    }

    /// Whether the user caused `event`, rather than a script. Only such an event may send a request.
    fn is_user_gesture(&self, event: &web_sys::Event) -> bool {
        event.is_trusted()
    }

    /// The page of another viewer that this one was opened from.
    fn docs_page(&self) -> Option<Rc<dyn DocsPage>> {
        None
    }
}

/// A site's own docs page. All that it says of itself is untrusted.
pub trait DocsPage {
    /// Without a fragment.
    fn url(&self) -> Url;

    /// The viewer that the page shows, whose links a colleague without Speclens needs.
    fn link_style(&self) -> LinkStyle;

    /// What its Swagger UI's `initOAuth` was given. It only fills in the Authorize dialog.
    fn oauth_client(&self) -> serde_json::Value;

    /// Its Swagger UI's redirect URI. It only fills in the Authorize dialog.
    fn redirect_uri(&self) -> Option<String>;

    /// Moves this tab to the page, at a fragment in its `link_style`, and lets it stay.
    fn show(&self, fragment: &str) -> Pending<Result<(), Error>>;

    /// Whether the site's docs pages open in Speclens by themselves.
    fn always_opens(&self) -> Pending<Result<bool, Error>>;

    /// Call it on a real gesture only.
    fn set_always_opens(&self, opens: bool) -> Pending<Result<(), Error>>;
}

/// The network, as this spec may reach it.
pub trait Http {
    /// Sends a request. Dropping the stream cancels it. The caller has checked [`Page::is_user_gesture`].
    fn send(&self, request: WireRequest) -> LocalBoxStream<'static, SendEvent>;

    /// Reads a file that the spec refers to, without prompting. Any status but 2xx is a failure.
    fn fetch_document(&self, url: &Url) -> Pending<Result<WireResponse, Failure>>;
}

/// The files that ship with the viewer, by paths such as `vendor/openapi-schemas/3.1.json`.
pub trait Assets {
    /// The file's URL.
    fn url(&self, path: &str) -> String;

    /// A URL of the file that `import()` accepts.
    fn module_url(&self, path: &str) -> String;

    /// Reads a text file.
    fn read(&self, path: &str) -> Pending<Result<String, Error>>;
}

/// The user's permission for this spec to reach other origins.
pub trait Grants {
    /// Asks the user to let this spec reach `origin`, and says whether it now may. Call it on a real gesture only.
    fn request(&self, origin: &str, purpose: Purpose) -> Pending<Result<bool, Error>>;

    /// Asks the user to turn `csrf.enabled` on for this spec's site. Call it on a real gesture only.
    fn request_csrf(&self) -> Pending<Result<(), Error>>;

    /// Reports that a grant was made or revoked.
    fn watch(&self, listener: Box<dyn Fn()>) -> Subscription;
}

/// Settings that the user can change while the viewer is open.
pub trait SettingsSource {
    /// Reports this spec's options and plugins whenever they change.
    fn watch(&self, listener: Box<dyn Fn(Resolved)>) -> Subscription;

    /// Opens the settings page at this spec's site.
    fn open_page(&self) -> Pending<Result<(), Error>>;
}

/// The browser tab that shows the viewer.
pub trait Tabs {
    /// Moves this tab to another spec.
    fn open_spec(&self, url: Url) -> Pending<Result<(), Error>>;
}
