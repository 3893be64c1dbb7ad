//! Requests to a provider's endpoints, under the spec's grants and through its interceptors.

use speclens_browser::{
    Error, api,
    auth::{Passing, now},
    web_origin,
    wire::{Failure, Purpose, ResponseHead, WireHeader, WireRequest},
};
use speclens_openapi::auth::{Concealment, OAuthError, Reply, Setup, TokenRequest, Tokens};
use url::Url;

use super::{presets::settings_of, relay::Relay};
use crate::{grants, network, sender::Viewer};

/// Every request that needs a token waits for its refresh, so a provider that never answers must not hold them all.
const TIMEOUT_SECONDS: u64 = 60;
const MAX_REPLY_BYTES: usize = 1024 * 1024;

/// The provider, as one viewer may reach it.
pub struct Provider {
    pub viewer: Viewer,
    relay: Option<Relay>,
}

impl Provider {
    pub fn new(viewer: Viewer, relay: Option<Relay>) -> Provider {
        Provider { viewer, relay }
    }

    pub async fn tokens(
        &self,
        request: TokenRequest,
        setup: &Setup,
        nonce: Option<&str>,
    ) -> Result<Tokens, OAuthError> {
        self.ask(request).await?.tokens(setup, nonce, now())
    }

    pub async fn ask(&self, request: TokenRequest) -> Result<Reply, OAuthError> {
        let answer = match &self.relay {
            Some(relay) => self.send_through(relay, request).await,
            None => self.send(request).await,
        };
        let (head, body) = answer.map_err(|error| error.0)?;
        Reply::read(head.status, &body)
    }

    /// Asks the user for a grant if there is none.
    pub async fn require_grant(&self, url: &Url) -> Result<(), Error> {
        let origin = web_origin(url).ok_or_else(|| Error(format!("{url} is not an http or https address.")))?;
        let is_granted = grants::request(&self.viewer, url, Purpose::Token, None).await?;
        if is_granted { Ok(()) } else { Err(Failure::NotGranted(origin).into()) }
    }

    async fn send_through(&self, relay: &Relay, request: TokenRequest) -> Result<(ResponseHead, String), Error> {
        let (shown, hidden) = Concealment::of_request(&request);
        let Some(Passing::Request(changed)) = relay.pass(Passing::Request(shown)).await? else {
            return Err(Error::new("The page did not run its plugins' request interceptors in time."));
        };
        let (head, body) = self.send(hidden.restore_request(&request, changed).map_err(Error)?).await?;
        let (shown, hidden) = Concealment::of_reply(&body);
        match relay.pass(Passing::Response(head.clone(), shown)).await? {
            Some(Passing::Response(head, changed)) => Ok((head, hidden.restore_body(&changed))),
            // The tab has closed. The old refresh token may be spent, so the new one must still be kept.
            _ => Ok((head, body)),
        }
    }

    async fn send(&self, request: TokenRequest) -> Result<(ResponseHead, String), Error> {
        let TokenRequest { method, url, headers, body } = request;
        // Before the clock starts, since the user may take their time.
        self.require_grant(&url).await?;
        let request = WireRequest {
            method,
            headers: headers.into_iter().map(|(name, value)| WireHeader { name, value, credential: true }).collect(),
            body: Some(body.into_bytes()).filter(|body| !body.is_empty()),
            with_credentials: settings_of(&self.viewer).await?.options.with_credentials,
            ..WireRequest::get(url, Purpose::Token)
        };
        let response = api::within(TIMEOUT_SECONDS * 1000, network::fetch(&self.viewer, request))
            .await
            .ok_or_else(|| Error(format!("The provider did not answer in {TIMEOUT_SECONDS} seconds.")))??;
        let body = response.body.get(..MAX_REPLY_BYTES).unwrap_or(&response.body);
        let body = String::from_utf8_lossy(body).into_owned();
        Ok((response.head, body))
    }
}
