//! A request's way to the host and back, through the plugins' interceptors.

use std::rc::Rc;

use speclens_client::{
    Interceptors, Pending,
    wire::{Failure, Purpose, WireHeader, WireRequest, WireResponse},
};
use speclens_openapi::{
    request::{Header, Request},
    spec::Location,
};

use super::slots::{REQUEST_INTERCEPTOR, RESPONSE_INTERCEPTOR};
use crate::viewer_core::Viewer;

/// Sends a request and reads the whole response. Unless it is for a document, the caller has checked `isTrusted`.
pub async fn fetch(viewer: Viewer, request: Request, purpose: Purpose) -> Result<WireResponse, Failure> {
    let request = intercept_request(viewer, request).await.map_err(Failure::Other)?;
    let events = viewer.client().http.send(to_wire(viewer, &request, purpose).map_err(Failure::Other)?);
    intercept_response(viewer, WireResponse::collect(events).await?).await.map_err(Failure::Other)
}

/// The plugins' interceptors, for the requests that the host makes while signing in. `None` if there are none.
pub fn interceptors(viewer: Viewer) -> Option<Rc<dyn Interceptors>> {
    let system = viewer.system();
    if system.function(&REQUEST_INTERCEPTOR).is_none() && system.function(&RESPONSE_INTERCEPTOR).is_none() {
        return None;
    }
    Some(Rc::new(PluginInterceptors(viewer)))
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
    if let Some(reason) = request.why_browsers_refuse() {
        return Err(reason);
    }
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

struct PluginInterceptors(Viewer);

impl Interceptors for PluginInterceptors {
    fn request(&self, request: Request) -> Pending<Result<Request, String>> {
        Box::pin(intercept_request(self.0, request))
    }

    fn response(&self, response: WireResponse) -> Pending<Result<WireResponse, String>> {
        Box::pin(intercept_response(self.0, response))
    }
}
