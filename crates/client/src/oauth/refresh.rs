//! Getting the next token, once however many requests and viewers need it: a provider may take a second use of a
//! refresh token for theft, and end the session.

use std::cell::RefCell;

use futures::{FutureExt, future::Shared};
use speclens_openapi::auth::Secret;

use super::{Authorizer, Credential, redirect::with_origin};
use crate::{Pending, auth::CredentialKey, host::LoginError};

/// How long before its expiry a token is replaced, so that it does not expire on the way.
const MARGIN_SECONDS: u64 = 30;

/// The refreshes that are under way.
#[derive(Default)]
pub struct Refreshes(RefCell<Vec<(Target, Refresh)>>);

/// Refreshes the token for `key` if it is due, or is the one that the API `refused`.
pub async fn ensure_fresh(
    authorizer: &Authorizer,
    key: CredentialKey,
    refused: Option<Secret>,
) -> Result<(), LoginError> {
    let refreshes = &authorizer.in_flight.refreshes;
    let target = Target { store: authorizer.credentials.id(), key };
    // A refresh that found nothing to do may not have known of the refusal, so only one that acted is shared.
    while let Some(earlier) = refreshes.find(&target) {
        if earlier.await? {
            return Ok(());
        }
    }
    let refresh = refresh_and_leave(authorizer.clone(), target.clone(), refused).boxed_local().shared();
    refreshes.0.borrow_mut().push((target, refresh.clone()));
    refresh.await.map(drop)
}

/// One credential in one store.
#[derive(Clone, PartialEq)]
struct Target {
    store: String,
    key: CredentialKey,
}

/// Says whether it got a new token.
type Refresh = Shared<Pending<Result<bool, LoginError>>>;

impl Refreshes {
    fn find(&self, target: &Target) -> Option<Refresh> {
        self.0.borrow().iter().find(|(other, _)| other == target).map(|(_, refresh)| refresh.clone())
    }
}

async fn refresh_and_leave(
    authorizer: Authorizer,
    target: Target,
    refused: Option<Secret>,
) -> Result<bool, LoginError> {
    let outcome = refresh_if_needed(&authorizer, &target.key, refused).await;
    authorizer.in_flight.refreshes.0.borrow_mut().retain(|(other, _)| *other != target);
    outcome
}

async fn refresh_if_needed(
    authorizer: &Authorizer,
    key: &CredentialKey,
    refused: Option<Secret>,
) -> Result<bool, LoginError> {
    let Some(old) = authorizer.credentials.get(key).await? else { return Ok(false) };
    let is_refused = refused.as_ref() == Some(&old.secret);
    if !is_refused && !is_due(old.obtained_at, old.expires_at, authorizer.runtime.now()) {
        return Ok(false);
    }
    let Some(setup) = &old.setup else { return Ok(false) };
    let Some(request) = setup.refresh_request(old.refresh_token.as_deref()) else { return Ok(false) };
    let answer = authorizer.request_tokens(with_origin(request, old.token_origin.as_deref()), setup, None).await;
    // The user may have logged out, or signed in anew, in the meantime.
    let update = |credentials: &mut Vec<Credential>| {
        for credential in credentials.iter_mut().filter(|it| it.key == *key && it.secret == old.secret) {
            match &answer {
                Ok(tokens) => credential.renew(tokens.clone(), authorizer.runtime.now()),
                Err(LoginError::Provider { code, .. }) if code == "invalid_grant" => credential.refresh_token = None,
                Err(_) => {}
            }
        }
    };
    authorizer.credentials.update(&update).await?;
    answer.map(|_| true)
}

/// A short-lived token gets a shorter margin, or it would be due as soon as it arrived.
fn is_due(obtained_at: u64, expires_at: Option<u64>, now: u64) -> bool {
    expires_at.is_some_and(|end| now >= end - MARGIN_SECONDS.min(end.saturating_sub(obtained_at) / 4))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_is_due_shortly_before_its_end() {
        let check =
            |expires_at, now, expected| assert_eq!(is_due(1000, expires_at, now), expected, "{expires_at:?} {now}");
        check(None, u64::MAX, false);
        check(Some(4600), 4569, false);
        check(Some(4600), 4570, true);
        check(Some(1020), 1014, false);
        check(Some(1020), 1015, true);
        check(Some(0), 1000, true);
    }
}
