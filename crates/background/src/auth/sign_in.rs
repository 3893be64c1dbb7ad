//! The OAuth flows. One that waits for the user is kept in session storage, so that a new background can take it up.

use std::{cell::RefCell, collections::HashMap};

use futures::future::{AbortHandle, abortable};
use serde::{Deserialize, Serialize};
use speclens_browser::{
    Error, SpecId, api,
    auth::{Outcome, Place, UserCode, now, redirect_uri},
    storage::{Area, Record},
};
use speclens_openapi::auth::{Callback, Challenge, DeviceCode, FlowKind, Login, OAuthError, Setup, Tokens};

use super::{
    login_window,
    presets::{Presets, settings_of},
    provider::Provider,
    store::{Entry, Shelf},
};
use crate::sender::Viewer;

/// How long a sign-in waits for the user.
const MAX_WAIT_SECONDS: u64 = 30 * 60;
/// What RFC 8628 adds to the interval at each `slow_down`.
const SLOW_DOWN_SECONDS: u64 = 5;

/// Completes a flow that needs no user, and prepares any other for [`finish`].
pub async fn start(
    provider: &Provider,
    place: Place,
    mut setup: Setup,
    login: &Login,
    remember: bool,
) -> Result<Outcome, Error> {
    let viewer = &provider.viewer;
    cancel(viewer).await?;
    // The login page needs a grant too: a provider that knows the user may hand over a token without showing itself.
    provider.require_grant(&setup.endpoints.start).await?;
    provider.require_grant(&setup.endpoints.token).await?;
    if setup.client.secret.is_empty() && setup.flow != FlowKind::Implicit {
        setup.client.secret = known_client_secret(viewer, &place, &setup).await?;
    }
    let wait = match setup.flow {
        FlowKind::ClientCredentials | FlowKind::Password => {
            let is_password = setup.flow == FlowKind::Password;
            let request = if is_password { setup.password_request(login) } else { setup.client_credentials_request() };
            let tokens = provider.tokens(request, &setup, None).await.map_err(plain)?;
            return Shelf::of(viewer).put(Entry::issued(place, setup, tokens, remember)).await.map(|()| Outcome::Done);
        }
        FlowKind::DeviceAuthorization => Wait::Device(
            provider.ask(setup.device_request()).await.and_then(|it| it.device_code(now())).map_err(plain)?,
        ),
        FlowKind::AuthorizationCode | FlowKind::Implicit => Wait::Login(new_challenge(viewer).await?),
    };
    let user_code = match &wait {
        Wait::Device(device) => Some(UserCode { code: device.user_code.clone(), url: device.verification_url.clone() }),
        Wait::Login(_) => None,
    };
    let (spec, deadline) = (viewer.spec.clone(), now() + MAX_WAIT_SECONDS);
    let pending = Pending { spec, place, setup, remember, wait, deadline, login_tab: None };
    record(viewer).update(|stored| *stored = Some(pending)).await?;
    Ok(Outcome::AwaitsUser(user_code))
}

/// Waits for the user to do their part of the tab's sign-in, and stores the token.
pub async fn finish(provider: &Provider) -> Result<Outcome, Error> {
    let viewer = &provider.viewer;
    let pending = record(viewer).read().await?.filter(|pending| pending.spec == viewer.spec);
    let pending = pending.ok_or_else(|| Error::new("The sign-in was interrupted. Try again."))?;
    let (waiting, handle) = abortable(wait_for_tokens(provider, &pending));
    if let Some(earlier) = WAITING.with_borrow_mut(|waiting| waiting.insert(viewer.tab, handle)) {
        earlier.abort();
    }
    let Ok(tokens) = waiting.await else { return Ok(Outcome::Cancelled) };
    cancel(viewer).await?;
    let Some(tokens) = tokens? else { return Ok(Outcome::Cancelled) };
    let Pending { place, setup, remember, .. } = pending;
    Shelf::of(viewer).put(Entry::issued(place, setup, tokens, remember)).await.map(|()| Outcome::Done)
}

/// Forgets the tab's unfinished sign-in, if it has one, and closes its window.
pub async fn cancel(viewer: &Viewer) -> Result<(), Error> {
    if let Some(waiting) = WAITING.with_borrow_mut(|waiting| waiting.remove(&viewer.tab)) {
        waiting.abort();
    }
    if let Some(tab) = record(viewer).update(Option::take).await?.and_then(|pending| pending.login_tab) {
        login_window::close(tab).await;
    }
    Ok(())
}

#[derive(Serialize, Deserialize)]
struct Pending {
    spec: SpecId,
    place: Place,
    setup: Setup,
    remember: bool,
    wait: Wait,
    deadline: u64,
    login_tab: Option<i64>,
}

#[derive(Serialize, Deserialize)]
enum Wait {
    Login(Challenge),
    Device(DeviceCode),
}

thread_local! {
    /// By the viewer's tab.
    static WAITING: RefCell<HashMap<i32, AbortHandle>> = RefCell::default();
}

fn record(viewer: &Viewer) -> Record<Option<Pending>> {
    Record::new(Area::Session, format!("sign-in {}", viewer.tab), 1)
}

/// The secret of the last sign-in, if this one is by the same client at the same endpoints; or else the preset one.
async fn known_client_secret(viewer: &Viewer, place: &Place, setup: &Setup) -> Result<String, Error> {
    let last = Shelf::of(viewer).get(place).await?.and_then(|entry| entry.setup);
    let is_same = |last: &Setup| last.client.id == setup.client.id && last.endpoints == setup.endpoints;
    if let Some(last) = last.filter(|last| is_same(last) && !last.client.secret.is_empty()) {
        return Ok(last.client.secret);
    }
    let mut recipients = vec![&setup.endpoints.token];
    recipients.extend(&setup.endpoints.refresh);
    recipients.extend((!setup.flow.redirects()).then_some(&setup.endpoints.start));
    Presets::of(viewer).await?.confirmed_client_secret(&setup.client.id, &recipients).await
}

async fn new_challenge(viewer: &Viewer) -> Result<Challenge, Error> {
    let configured = settings_of(viewer).await?.options.oauth2_redirect_url;
    Ok(Challenge {
        redirect_uri: redirect_uri(configured.as_deref(), &viewer.url).map_err(Error)?,
        state: api::random_id(),
        nonce: api::random_id(),
        verifier: api::random_id() + &api::random_id(),
    })
}

/// `None` if the user closed the window.
async fn wait_for_tokens(provider: &Provider, pending: &Pending) -> Result<Option<Tokens>, Error> {
    let Pending { setup, deadline, .. } = pending;
    let challenge = match &pending.wait {
        Wait::Device(device) => return poll(provider, setup, device, *deadline).await.map(Some),
        Wait::Login(challenge) => challenge,
    };
    let tab = match pending.login_tab {
        Some(tab) => tab,
        None => {
            let tab = login_window::open(provider.viewer.private).await?;
            record(&provider.viewer).update(|stored| stored.iter_mut().for_each(|it| it.login_tab = Some(tab))).await?;
            tab
        }
    };
    let ended_at = login_window::watch(tab, &setup.authorization_url(challenge), challenge, *deadline).await?;
    login_window::close(tab).await;
    let Some(url) = ended_at else { return Ok(None) };
    let tokens = match challenge.read_callback(setup, &url, now()).map_err(plain)? {
        Callback::Tokens(tokens) => tokens,
        Callback::Code(code) => {
            let request = setup.code_request(&code, challenge);
            provider.tokens(request, setup, challenge.nonce_sent(setup)).await.map_err(plain)?
        }
    };
    Ok(Some(tokens))
}

async fn poll(provider: &Provider, setup: &Setup, device: &DeviceCode, deadline: u64) -> Result<Tokens, Error> {
    let mut seconds = device.poll_seconds.min(MAX_WAIT_SECONDS);
    while now() < device.expires_at.unwrap_or(deadline).min(deadline) {
        api::sleep(seconds * 1000).await;
        match provider.tokens(setup.device_poll_request(&device.device_code), setup, None).await {
            Err(error) if error.code == "authorization_pending" => {}
            Err(error) if error.code == "slow_down" => seconds += SLOW_DOWN_SECONDS,
            answer => return answer.map_err(plain),
        }
    }
    Err(Error::new("The code expired before it was entered. Try again."))
}

fn plain(error: OAuthError) -> Error {
    Error(error.message)
}
