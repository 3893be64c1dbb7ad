//! The credentials that go into a request.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_client::auth::{CredentialKey, HeldCredential, Task};
use speclens_openapi::{
    Operation,
    auth::{Scheme, Secret},
    request::Credential,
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
    if wanted.operation.security().iter().all(Vec::is_empty) {
        return Ok(Vec::new());
    }
    auth.reload(origin).await?;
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

/// What is held for the alternative that is best met.
fn chosen(auth: Auth, operation: Operation, origin: &str) -> Vec<(Arc<Scheme>, HeldCredential)> {
    let alternatives = operation.security();
    let requirement = auth.verdict(Some(origin), &alternatives).chosen().and_then(|index| alternatives.get(index));
    let schemes = requirement.into_iter().flatten().map(|(name, _)| auth.scheme(name));
    schemes.filter_map(|scheme| auth.held(origin, &scheme).map(|held| (scheme, held))).collect()
}
