//! The credentials that go into a request.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_client::auth::{CredentialKey, HeldCredential, Task};
use speclens_openapi::{
    Operation,
    auth::{ALL_OPERATIONS, Scheme, Secret},
    request::Credential,
    spec::Location,
};

use super::state::{Auth, is_expired};
use crate::viewer_core::{
    Viewer,
    http::interceptors,
    slots::{CredentialsFor, Refusal},
};

/// Reactive.
pub fn current(viewer: Viewer, CredentialsFor { operation, origin }: CredentialsFor) -> Vec<Credential> {
    let chosen = chosen(Auth::of(viewer), operation, &origin);
    chosen.iter().filter_map(|(scheme, held)| scheme.credential(&held.secret)).collect()
}

/// Asks the host again, since a notice of another tab's change may still be on its way.
pub async fn fresh(viewer: Viewer, wanted: CredentialsFor) -> Result<Vec<Credential>, String> {
    let auth = Auth::of(viewer);
    let origin = &wanted.origin;
    // A request that needs no credentials is not held up by a store that cannot be read.
    if let Err(cause) = auth.reload(origin).await
        && !wanted.operation.security().iter().all(Vec::is_empty)
    {
        return Err(cause);
    }
    for (scheme, held) in untrack(|| chosen(auth, wanted.operation, origin)) {
        if held.can_refresh
            && held.expires_at.is_some()
            && let Err(cause) = refresh(auth, origin, scheme.name, None).await
            && is_expired(&held)
        {
            return Err(format!("The token for \"{}\" has expired and could not be refreshed. {cause}", scheme.name));
        }
    }
    Ok(untrack(|| current(viewer, wanted)))
}

/// A token can be revoked, or end at a time that the provider never told. Says whether there is now another to try.
pub async fn renew_refused(viewer: Viewer, Refusal { operation, origin, credentials }: Refusal) -> bool {
    let auth = Auth::of(viewer);
    for (scheme, held) in untrack(|| chosen(auth, operation, &origin)) {
        if held.can_refresh && scheme.credential(&held.secret).is_some_and(|it| credentials.contains(&it)) {
            // If this fails, the API's own answer is what the user sees.
            let _ = refresh(auth, &origin, scheme.name, Some(held.secret)).await;
        }
    }
    let now_held = untrack(|| current(viewer, CredentialsFor { operation, origin }));
    now_held.iter().any(|credential| !credentials.contains(credential))
}

/// Replaces the token if it is due or is the `refused` one.
pub async fn refresh(auth: Auth, origin: &str, scheme: &str, refused: Option<Secret>) -> Result<(), String> {
    let key = CredentialKey { origin: origin.to_owned(), scheme: scheme.to_owned() };
    let refreshed = auth.login().run(Task::Refresh { place: key, refused }, interceptors(auth.viewer)).await;
    refreshed.map_err(|error| error.to_string())?;
    auth.reload(origin).await
}

/// What is held for the alternative that is best met, then for the others, then for all operations. Generators list
/// schemes as alternatives where all are needed. Of two that go in one place, the first is sent.
fn chosen(auth: Auth, operation: Operation, origin: &str) -> Vec<(Arc<Scheme>, HeldCredential)> {
    let alternatives = operation.security();
    let best = auth.verdict(Some(origin), &alternatives).chosen().and_then(|index| alternatives.get(index));
    let held_for = |name| {
        let scheme = auth.scheme(name);
        auth.held(origin, &scheme).map(|held| (scheme, held))
    };
    let mut chosen: Vec<_> = best.into_iter().flatten().filter_map(|(name, _)| held_for(name)).collect();
    let others = alternatives.iter().filter(|_| best.is_some()).flatten().filter_map(|(name, _)| held_for(name));
    let others = others.filter(|(_, held)| held.can_refresh || !is_expired(held));
    for other in others.chain(held_for(ALL_OPERATIONS)) {
        if chosen.iter().all(|earlier| place_of(earlier) != place_of(&other)) {
            chosen.push(other);
        }
    }
    chosen
}

fn place_of((scheme, held): &(Arc<Scheme>, HeldCredential)) -> Option<(Location, String)> {
    scheme.credential(&held.secret).map(|credential| (credential.location, credential.name.to_ascii_lowercase()))
}
