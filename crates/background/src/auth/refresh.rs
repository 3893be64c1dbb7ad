//! Getting the next token, once however many requests and tabs need it: a provider may take a second use of a refresh
//! token for theft, and end the session.

use std::cell::RefCell;

use futures::{
    FutureExt,
    future::{LocalBoxFuture, Shared},
};
use speclens_browser::{
    Error, SpecId,
    auth::{Place, now},
};
use speclens_openapi::auth::Secret;

use super::{
    provider::Provider,
    store::{Entry, Shelf},
};

/// How long before its end a token is replaced, so that it does not expire on the way.
const MARGIN_SECONDS: u64 = 30;

/// Refreshes the token at `place` if it is due, or is the one that the API `refused`.
pub async fn ensure(provider: Provider, place: Place, refused: Option<Secret>) -> Result<(), Error> {
    let key = (provider.viewer.spec.clone(), provider.viewer.private, place.clone());
    // A flight that found nothing to do may not have known of the refusal, so only one that acted is shared.
    while let Some(flight) = flight_for(&key) {
        if flight.await? {
            return Ok(());
        }
    }
    let own_key = key.clone();
    let flight = async move {
        let outcome = refresh_if_needed(&provider, &place, refused).await;
        FLIGHTS.with_borrow_mut(|flights| flights.retain(|(other, _)| *other != own_key));
        outcome
    };
    let flight = flight.boxed_local().shared();
    FLIGHTS.with_borrow_mut(|flights| flights.push((key, flight.clone())));
    flight.await.map(drop)
}

type Key = (SpecId, bool, Place);
type Flight = Shared<LocalBoxFuture<'static, Result<bool, Error>>>;

thread_local! {
    static FLIGHTS: RefCell<Vec<(Key, Flight)>> = RefCell::default();
}

fn flight_for(key: &Key) -> Option<Flight> {
    FLIGHTS.with_borrow(|flights| flights.iter().find(|(other, _)| other == key).map(|(_, flight)| flight.clone()))
}

/// Says whether it got a new token.
async fn refresh_if_needed(provider: &Provider, place: &Place, refused: Option<Secret>) -> Result<bool, Error> {
    let shelf = Shelf::of(&provider.viewer);
    let Some(Entry { secret, obtained_at, expires_at, setup: Some(setup), refresh_token, .. }) =
        shelf.get(place).await?
    else {
        return Ok(false);
    };
    let is_needed = refused.as_ref() == Some(&secret) || is_due(obtained_at, expires_at, now());
    let Some(request) = setup.refresh_request(refresh_token.as_deref()).filter(|_| is_needed) else { return Ok(false) };
    let answer = provider.tokens(request, &setup, None).await;
    // The user may have logged out, or signed in anew, in the meantime.
    let update = |entries: &mut Vec<Entry>| {
        for entry in entries.iter_mut().filter(|entry| entry.place == *place && entry.secret == secret) {
            match &answer {
                Ok(tokens) => entry.renew(tokens.clone()),
                Err(error) if error.code == "invalid_grant" => entry.refresh_token = None,
                Err(_) => {}
            }
        }
    };
    shelf.change(&update).await?;
    answer.map(|_| true).map_err(|error| Error(error.message))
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
