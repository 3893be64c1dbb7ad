//! The network, the settings, the prompts and the clock, as the OAuth flows ask for them.

use speclens_browser::{LOCAL_SCHEME, api, auth::now, library::settings_record};
use speclens_client::{
    Pending,
    oauth::{Answer, Permissions, Runtime, TokenHttp},
    wire::{Purpose, WireRequest, WireResponse},
};
use speclens_settings::Resolved;
use url::Url;

use crate::{grants, library, network, sender::Viewer};

/// What one viewer may reach and use.
pub struct ViewerAccess(pub Viewer);

impl TokenHttp for ViewerAccess {
    fn fetch(&self, request: WireRequest) -> Answer<'_, WireResponse> {
        Box::pin(async { Ok(network::fetch(&self.0, request).await?) })
    }
}

impl Permissions for ViewerAccess {
    /// Read here rather than taken from the viewer, whose page is the spec's.
    fn settings(&self) -> Answer<'_, Resolved> {
        Box::pin(async { Ok(settings_record().load().await?.resolve(self.0.url.as_str())) })
    }

    fn may_reach<'a>(&'a self, url: &'a Url) -> Answer<'a, bool> {
        Box::pin(async { Ok(grants::request(&self.0, url, Purpose::Token, None).await?) })
    }

    fn may_send_preset(&self, origin: String, label: String) -> Answer<'_, bool> {
        Box::pin(async { Ok(grants::confirm_preset(&self.0, origin, label).await?) })
    }

    fn may_redirect_to(&self, uri: String) -> Answer<'_, bool> {
        Box::pin(async { Ok(grants::confirm_redirect_uri(&self.0, uri).await?) })
    }

    fn save_redirect_uri(&self, uri: String) -> Answer<'_, ()> {
        Box::pin(async {
            // A private window leaves no trace, and pasted text has no site.
            if !self.0.private && self.0.url.scheme() != LOCAL_SCHEME {
                library::set_for_site(&self.0, "oauth2RedirectUrl", uri.into()).await?;
            }
            Ok(())
        })
    }
}

pub struct BrowserRuntime;

impl Runtime for BrowserRuntime {
    fn now(&self) -> u64 {
        now()
    }

    fn sleep(&self, seconds: u64) -> Pending<()> {
        Box::pin(api::sleep(seconds.saturating_mul(1000)))
    }

    fn random_id(&self) -> String {
        api::random_id()
    }
}
