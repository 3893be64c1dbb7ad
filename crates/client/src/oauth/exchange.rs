//! Requests to a provider's endpoints, under the spec's grants and through its interceptors.

use std::pin::pin;

use futures::future::{Either, select};
use speclens_openapi::auth::{Concealment, Reply, Setup, TokenRequest, Tokens};
use url::Url;

use super::{Authorizer, TokenInterceptor};
use crate::{
    auth::Intercepted,
    host::LoginError,
    web_origin,
    wire::{Failure, Purpose, ResponseHead, WireHeader, WireRequest},
};

/// Every request that needs a token waits for its refresh, so a provider that never answers must not hold them all.
const TIMEOUT_SECONDS: u64 = 60;
const MAX_REPLY_BYTES: usize = 1024 * 1024;

struct TextResponse {
    head: ResponseHead,
    body: String,
}

impl Authorizer {
    /// `nonce` is what the ID token must repeat, if the login page was given one.
    pub(super) async fn request_tokens(
        &self,
        request: TokenRequest,
        setup: &Setup,
        nonce: Option<&str>,
    ) -> Result<Tokens, LoginError> {
        Ok(self.ask_provider(request).await?.tokens(setup, nonce, self.runtime.now())?)
    }

    pub(super) async fn ask_provider(&self, request: TokenRequest) -> Result<Reply, LoginError> {
        let response = match &self.interceptor {
            Some(interceptor) => self.send_intercepted(&**interceptor, request).await?,
            None => self.send(request).await?,
        };
        Ok(Reply::read(response.head.status, &response.body)?)
    }

    /// Asks the user for a grant if there is none.
    pub(super) async fn require_grant(&self, url: &Url) -> Result<(), LoginError> {
        let origin = web_origin(url).ok_or_else(|| LoginError::InvalidEndpoint(url.to_string()))?;
        if !self.permissions.may_reach(url).await? {
            return Err(Failure::NotGranted(origin).into());
        }
        Ok(())
    }

    /// `None` if `work` takes longer, and then it is dropped.
    pub(super) async fn within<T>(&self, seconds: u64, work: impl Future<Output = T>) -> Option<T> {
        match select(pin!(work), self.runtime.sleep(seconds)).await {
            Either::Left((output, _)) => Some(output),
            Either::Right(_) => None,
        }
    }

    async fn send_intercepted(
        &self,
        interceptor: &dyn TokenInterceptor,
        request: TokenRequest,
    ) -> Result<TextResponse, LoginError> {
        let (shown, hidden) = Concealment::of_request(&request);
        let Some(Intercepted::Request(changed)) = interceptor.intercept(Intercepted::Request(shown)).await? else {
            return Err(LoginError::InterceptorTimedOut);
        };
        let response = self.send(hidden.restore_request(&request, changed).map_err(LoginError::Interceptor)?).await?;
        let (shown, hidden) = Concealment::of_reply(&response.body);
        match interceptor.intercept(Intercepted::Response(response.head.clone(), shown)).await? {
            Some(Intercepted::Response(head, changed)) => {
                Ok(TextResponse { head, body: hidden.restore_body(&changed) })
            }
            // The viewer has closed. The old refresh token may be spent, so the new one must still be kept.
            _ => Ok(response),
        }
    }

    async fn send(&self, request: TokenRequest) -> Result<TextResponse, LoginError> {
        let TokenRequest { method, url, headers, body } = request;
        // Before the clock starts, since the user may take their time.
        self.require_grant(&url).await?;
        let request = WireRequest {
            method,
            headers: headers.into_iter().map(|(name, value)| WireHeader { name, value, credential: true }).collect(),
            body: if body.is_empty() { None } else { Some(body.into_bytes()) },
            with_credentials: self.permissions.settings().await?.options.with_credentials,
            ..WireRequest::get(url, Purpose::Token)
        };
        let Some(response) = self.within(TIMEOUT_SECONDS, self.http.fetch(request)).await else {
            return Err(LoginError::ProviderTimedOut { seconds: TIMEOUT_SECONDS });
        };
        let mut response = response?;
        response.body.truncate(MAX_REPLY_BYTES);
        Ok(TextResponse { head: response.head, body: String::from_utf8_lossy(&response.body).into_owned() })
    }
}
