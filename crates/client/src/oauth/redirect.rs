//! Which redirect URI a sign-in may use.
//!
//! Speclens reads the redirect whatever its address. With another app's client ID and redirect URI, a spec would get
//! that app's token, perhaps without the provider showing itself. So such a URI must come from the settings or a prompt.

use serde::{Deserialize, Serialize};
use speclens_openapi::auth::{FlowKind, Setup, TokenRequest};
use url::Url;

use super::Authorizer;
use crate::{
    SpecId,
    auth::{DEFAULT_REDIRECT_URI, Redirect, redirect_uri},
    host::LoginError,
    web_origin,
};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct AllowedRedirect {
    /// Absolute.
    pub uri: String,
    /// It is not the one in the settings, and replaces that once it has worked.
    pub is_new: bool,
    /// The `Origin` of the code exchange and of each refresh.
    pub token_origin: Option<String>,
}

/// Checks the `chosen` redirect, or else takes the URI in the settings. `setup` has its client secret by now.
pub async fn allow(
    authorizer: &Authorizer,
    setup: &Setup,
    chosen: Option<Redirect>,
) -> Result<AllowedRedirect, LoginError> {
    let spec = &authorizer.spec_url;
    let configured =
        redirect_uri(authorizer.permissions.settings().await?.options.oauth2_redirect_url.as_deref(), spec);
    let Some(chosen) = chosen else {
        let uri = configured.map_err(LoginError::InvalidRedirectUri)?;
        return Ok(AllowedRedirect { uri, is_new: false, token_origin: None });
    };
    let uri = redirect_uri(Some(&chosen.uri), spec).map_err(LoginError::InvalidRedirectUri)?;
    let url = Url::parse(&uri).map_err(|_| LoginError::InvalidEndpoint(uri.clone()))?;
    let is_new = configured.as_ref() != Ok(&uri);
    // The site could read a redirect to its own origin anyway.
    let is_harmless = uri == DEFAULT_REDIRECT_URI || SpecId::of(spec).owns(&url);
    if is_new && !is_harmless && !authorizer.permissions.may_redirect_to(uri.clone()).await? {
        return Err(LoginError::RedirectUriRefused(uri));
    }
    let is_public_client = setup.flow == FlowKind::AuthorizationCode && setup.client.secret.is_empty();
    let token_origin = if chosen.sends_origin && is_public_client { web_origin(&url) } else { None };
    Ok(AllowedRedirect { uri, is_new, token_origin })
}

pub fn with_origin(mut request: TokenRequest, origin: Option<&str>) -> TokenRequest {
    if let Some(origin) = origin {
        request.headers.push(("Origin".to_owned(), origin.to_owned()));
    }
    request
}
