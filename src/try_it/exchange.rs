//! A request's way to the host and back, through the plugins' interceptors.

use speclens_browser::wire::{Purpose, WireHeader, WireRequest, WireResponse};
use speclens_openapi::{
    request::{Header, Request},
    spec::Location,
};

use super::slots::{REQUEST_INTERCEPTOR, RESPONSE_INTERCEPTOR};
use crate::{host::Pending, viewer::Viewer};

/// Sends a request and reads the whole response. Unless it is for a document, the caller has checked `isTrusted`.
pub fn exchange(viewer: Viewer, request: Request, purpose: Purpose) -> Pending<Result<WireResponse, String>> {
    Box::pin(async move {
        let request = intercept_request(viewer, request).await?;
        let events = viewer.host().send(to_wire(viewer, &request, purpose)?);
        intercept_response(viewer, WireResponse::collect(events).await.map_err(|failure| failure.to_string())?).await
    })
}

/// Credentials belong to one origin, so a request that an interceptor points elsewhere loses them.
pub async fn intercept_request(viewer: Viewer, request: Request) -> Result<Request, String> {
    let Some(pending) = viewer.call(REQUEST_INTERCEPTOR, request.clone()) else { return Ok(request) };
    let mut changed = pending.await?;
    changed.secrets.extend(request.secrets.iter().cloned());
    if changed.origin() != request.origin() {
        changed.remove_secrets_of(&request);
    }
    Ok(changed)
}

pub async fn intercept_response(viewer: Viewer, response: WireResponse) -> Result<WireResponse, String> {
    match viewer.call(RESPONSE_INTERCEPTOR, response.clone()) {
        Some(pending) => pending.await,
        None => Ok(response),
    }
}

pub fn to_wire(viewer: Viewer, request: &Request, purpose: Purpose) -> Result<WireRequest, String> {
    request.check()?;
    request.why_browsers_refuse().map_or(Ok(()), Err)?;
    let (headers, body) = request.encode();
    let header =
        |Header { name, value }| WireHeader { credential: request.is_secret(Location::Header, &name), name, value };
    Ok(WireRequest {
        method: request.method.clone(),
        headers: headers.into_iter().map(header).collect(),
        body,
        with_credentials: viewer.options().with_credentials,
        ..WireRequest::get(request.url.clone(), purpose)
    })
}
