//! The released form of a host: one trait, which speaks the extension's messages. New hosts implement the small traits
//! of `speclens_client::host` instead.

pub(super) mod adapters;
mod memory;

use futures::stream::LocalBoxStream;
use serde::de::DeserializeOwned;
use serde_json::Value;
use speclens_browser::{
    Notice, ToBackground,
    grant::GrantMessage,
    message::{Reply, ViewerMessage},
};
use speclens_client::{
    Error,
    wire::{Failure, Purpose, SendEvent, WireRequest, WireResponse},
};
use speclens_settings::Resolved;
use url::Url;

pub use memory::MemoryHost;
pub use speclens_client::{Pending, Subscription};

/// One viewer's surroundings. Fragments are as in the address bar: percent-encoded, and here without the `#`.
pub trait Host {
    /// The spec's real URL, without a fragment. Pasted text and dropped files have a `local:` one.
    fn spec_url(&self) -> Url;

    fn fragment(&self) -> String;

    /// Adds a history entry, unless the fragment is already this one. An empty one clears it. Watchers are not called.
    fn push_fragment(&self, fragment: &str);

    /// Back, Forward and an edited address.
    fn watch_fragment(&self, listener: Box<dyn Fn(String)>) -> Subscription;

    fn watch_notices(&self, listener: Box<dyn Fn(Notice)>) -> Subscription;

    /// This spec's options and plugins, whenever they change.
    fn watch_settings(&self, listener: Box<dyn Fn(Resolved)>) -> Subscription;

    /// Sends a message to the background. `ask` gives the reply a type.
    fn ask_value(&self, message: ToBackground) -> Pending<Reply>;

    /// Sends a request, under grants. Dropping the stream cancels it. The caller has checked `isTrusted`.
    fn send(&self, request: WireRequest) -> LocalBoxStream<'static, SendEvent>;

    /// Reads a file that the spec refers to, under grants and without prompting. Any status but 2xx is a failure.
    fn fetch_document(&self, url: &Url) -> Pending<Result<WireResponse, Failure>>;

    /// The URL of a file in the extension's package.
    fn asset_url(&self, path: &str) -> String;

    /// Reads a text file in the extension's package, such as `vendor/openapi-schemas/3.1.json`.
    fn read_asset(&self, path: &str) -> Pending<Result<String, Error>>;
}

impl dyn Host {
    /// The link to share for a fragment.
    pub fn link(&self, fragment: &str) -> String {
        let mut url = self.spec_url();
        url.set_fragment(Some(fragment).filter(|fragment| !fragment.is_empty()));
        // Both fail only where the URL can hold no login.
        let _ = (url.set_username(""), url.set_password(None));
        url.into()
    }

    pub fn ask<T: DeserializeOwned + 'static>(&self, message: ToBackground) -> Pending<Result<T, Error>> {
        let reply = self.ask_value(message);
        Box::pin(async move { Ok(serde_json::from_value(reply.await?)?) })
    }

    /// Asks the user to let this spec reach `origin`, and says whether it now may. Call it on a real click only.
    pub fn request_grant(&self, origin: &str, purpose: Purpose) -> Pending<Result<bool, Error>> {
        self.ask(ToBackground::Grant(GrantMessage::Request { origin: origin.to_owned(), purpose }))
    }

    /// A small record that belongs to this spec, or `null`. In a private window it never reaches the disk.
    pub fn read_record(&self, name: &str) -> Pending<Result<Value, Error>> {
        self.ask_value(ToBackground::Viewer(ViewerMessage::ReadRecord { name: name.to_owned() }))
    }

    /// Replaces a record; `null` removes it. Not for credentials.
    pub fn write_record(&self, name: &str, value: Value) -> Pending<Result<(), Error>> {
        self.ask(ToBackground::Viewer(ViewerMessage::WriteRecord { name: name.to_owned(), value }))
    }

    /// Opens the options page at this spec's site.
    pub fn open_settings(&self) -> Pending<Result<(), Error>> {
        self.ask(ToBackground::Viewer(ViewerMessage::OpenSettings))
    }

    /// Moves this tab to another spec.
    pub fn open_spec(&self, url: Url) -> Pending<Result<(), Error>> {
        self.ask(ToBackground::Viewer(ViewerMessage::OpenSpec { url }))
    }
}
