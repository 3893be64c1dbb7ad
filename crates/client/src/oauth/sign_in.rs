//! The OAuth flows. One that waits for the user is stored, so that it can be taken up after the host restarts.

use std::{cell::RefCell, collections::HashMap};

use futures::future::{AbortHandle, abortable};
use serde::{Deserialize, Serialize};
use speclens_openapi::auth::{Callback, Challenge, DeviceCode, FlowKind, Login, Setup, Tokens};

use super::{
    Authorizer, Credential,
    presets::Presets,
    redirect::{self, AllowedRedirect, with_origin},
};
use crate::{
    SpecId,
    auth::{CredentialKey, Outcome, Redirect, UserCode},
    host::LoginError,
};

/// How long a sign-in waits for the user.
const MAX_WAIT_SECONDS: u64 = 30 * 60;
/// What RFC 8628 adds to the interval at each `slow_down`.
const SLOW_DOWN_SECONDS: u64 = 5;

/// A sign-in that waits for the user.
#[derive(Clone, Serialize, Deserialize)]
pub struct PendingSignIn {
    spec: SpecId,
    #[serde(rename = "place")]
    key: CredentialKey,
    setup: Setup,
    remember: bool,
    wait: Wait,
    /// Empty in the device flow.
    #[serde(default)]
    redirect: AllowedRedirect,
    deadline: u64,
    #[serde(rename = "login_tab")]
    window: Option<i64>,
}

/// The means to stop each wait for the user, by the ID of its [`super::SignInStore`].
#[derive(Default)]
pub struct Waits(RefCell<HashMap<String, AbortHandle>>);

/// Completes a flow that needs no user, and prepares any other for [`finish`].
pub async fn start(
    authorizer: &Authorizer,
    key: CredentialKey,
    mut setup: Setup,
    login: &Login,
    chosen_redirect: Option<Redirect>,
    remember: bool,
) -> Result<Outcome, LoginError> {
    cancel(authorizer).await?;
    // The login page needs a grant too: a provider that knows the user may hand over a token without showing itself.
    authorizer.require_grant(&setup.endpoints.start).await?;
    authorizer.require_grant(&setup.endpoints.token).await?;
    if setup.client.secret.is_empty() && setup.flow != FlowKind::Implicit {
        setup.client.secret = known_client_secret(authorizer, &key, &setup).await?;
    }
    let mut redirect = AllowedRedirect::default();
    let wait = match setup.flow {
        FlowKind::ClientCredentials | FlowKind::Password => {
            let is_password = setup.flow == FlowKind::Password;
            let request = if is_password { setup.password_request(login) } else { setup.client_credentials_request() };
            let tokens = authorizer.request_tokens(request, &setup, None).await?;
            let credential = Credential::issued(key, setup, tokens, remember, authorizer.runtime.now());
            authorizer.credentials.put(credential).await?;
            return Ok(Outcome::Done);
        }
        FlowKind::DeviceAuthorization => {
            let reply = authorizer.ask_provider(setup.device_request()).await?;
            Wait::Device(reply.device_code(authorizer.runtime.now())?)
        }
        FlowKind::AuthorizationCode | FlowKind::Implicit => {
            redirect = redirect::allow(authorizer, &setup, chosen_redirect).await?;
            Wait::Login(new_challenge(authorizer, redirect.uri.clone()))
        }
    };
    let user_code = match &wait {
        Wait::Device(device) => Some(UserCode { code: device.user_code.clone(), url: device.verification_url.clone() }),
        Wait::Login(_) => None,
    };
    let spec = SpecId::of(&authorizer.spec_url);
    let deadline = authorizer.runtime.now() + MAX_WAIT_SECONDS;
    let pending = PendingSignIn { spec, key, setup, remember, wait, redirect, deadline, window: None };
    authorizer.sign_in.update(&|stored| *stored = Some(pending.clone())).await?;
    Ok(Outcome::AwaitsUser(user_code))
}

/// Waits for the user to do their part of the viewer's sign-in, and stores the token.
pub async fn finish(authorizer: &Authorizer) -> Result<Outcome, LoginError> {
    let pending = match authorizer.sign_in.read().await? {
        Some(pending) if pending.spec == SpecId::of(&authorizer.spec_url) => pending,
        _ => return Err(LoginError::Interrupted),
    };
    let (waiting, handle) = abortable(wait_for_tokens(authorizer, &pending));
    let earlier = authorizer.in_flight.waits.0.borrow_mut().insert(authorizer.sign_in.id(), handle);
    if let Some(earlier) = earlier {
        earlier.abort();
    }
    let Ok(tokens) = waiting.await else { return Ok(Outcome::Cancelled) };
    cancel(authorizer).await?;
    let PendingSignIn { key, setup, remember, redirect, .. } = pending;
    let mut credential = Credential::issued(key, setup, tokens?, remember, authorizer.runtime.now());
    credential.token_origin = redirect.token_origin;
    // New settings redraw the viewer, so they go first. The token is kept even if they cannot be saved.
    let saved = if redirect.is_new { authorizer.permissions.save_redirect_uri(redirect.uri).await } else { Ok(()) };
    authorizer.credentials.put(credential).await?;
    saved.map(|()| Outcome::Done)
}

pub async fn cancel(authorizer: &Authorizer) -> Result<(), LoginError> {
    let waiting = authorizer.in_flight.waits.0.borrow_mut().remove(&authorizer.sign_in.id());
    if let Some(waiting) = waiting {
        waiting.abort();
    }
    if let Some(window) = authorizer.sign_in.update(&|stored| *stored = None).await?.and_then(|pending| pending.window)
    {
        authorizer.window.close(window).await;
    }
    Ok(())
}

#[derive(Clone, Serialize, Deserialize)]
enum Wait {
    Login(Challenge),
    Device(DeviceCode),
}

/// The secret of the last sign-in, if this one is by the same client at the same endpoints; or else the preset one.
async fn known_client_secret(
    authorizer: &Authorizer,
    key: &CredentialKey,
    setup: &Setup,
) -> Result<String, LoginError> {
    if let Some(last) = authorizer.credentials.get(key).await?.and_then(|credential| credential.setup)
        && last.client.id == setup.client.id
        && last.endpoints == setup.endpoints
        && !last.client.secret.is_empty()
    {
        return Ok(last.client.secret);
    }
    let mut recipients = vec![&setup.endpoints.token];
    recipients.extend(&setup.endpoints.refresh);
    if !setup.flow.redirects() {
        recipients.push(&setup.endpoints.start);
    }
    Presets::of(authorizer).await?.confirmed_client_secret(&setup.client.id, &recipients).await
}

fn new_challenge(authorizer: &Authorizer, redirect_uri: String) -> Challenge {
    let runtime = &authorizer.runtime;
    Challenge {
        redirect_uri,
        state: runtime.random_id(),
        nonce: runtime.random_id(),
        verifier: runtime.random_id() + &runtime.random_id(),
    }
}

async fn wait_for_tokens(authorizer: &Authorizer, pending: &PendingSignIn) -> Result<Tokens, LoginError> {
    let setup = &pending.setup;
    let challenge = match &pending.wait {
        Wait::Device(device) => return poll_device(authorizer, setup, device, pending.deadline).await,
        Wait::Login(challenge) => challenge,
    };
    let window = match pending.window {
        Some(window) => window,
        None => {
            let window = authorizer.window.open().await?;
            let note_window = |stored: &mut Option<PendingSignIn>| {
                if let Some(stored) = stored {
                    stored.window = Some(window);
                }
            };
            authorizer.sign_in.update(&note_window).await?;
            window
        }
    };
    let login_page = setup.authorization_url(challenge);
    let seconds_left = pending.deadline.saturating_sub(authorizer.runtime.now());
    let redirect = authorizer.window.wait_for_redirect(window, &login_page, challenge);
    let redirect = authorizer.within(seconds_left, redirect).await.ok_or(LoginError::LoginTimedOut)??;
    authorizer.window.close(window).await;
    let redirect = redirect.ok_or_else(|| LoginError::WindowClosed { redirect_uri: challenge.redirect_uri.clone() })?;
    match challenge.read_callback(setup, &redirect, authorizer.runtime.now())? {
        Callback::Tokens(tokens) => Ok(tokens),
        Callback::Code(code) => {
            let request = with_origin(setup.code_request(&code, challenge), pending.redirect.token_origin.as_deref());
            authorizer.request_tokens(request, setup, challenge.nonce_sent(setup)).await
        }
    }
}

async fn poll_device(
    authorizer: &Authorizer,
    setup: &Setup,
    device: &DeviceCode,
    deadline: u64,
) -> Result<Tokens, LoginError> {
    let deadline = device.expires_at.unwrap_or(deadline).min(deadline);
    let mut seconds = device.poll_seconds.min(MAX_WAIT_SECONDS);
    while authorizer.runtime.now() < deadline {
        authorizer.runtime.sleep(seconds).await;
        match authorizer.request_tokens(setup.device_poll_request(&device.device_code), setup, None).await {
            Err(LoginError::Provider { code, .. }) if code == "authorization_pending" => {}
            Err(LoginError::Provider { code, .. }) if code == "slow_down" => seconds += SLOW_DOWN_SECONDS,
            answer => return answer,
        }
    }
    Err(LoginError::DeviceCodeExpired)
}
