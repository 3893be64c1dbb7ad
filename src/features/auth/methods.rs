//! What plugins can do. All of it is for the origin of the chosen server.

use leptos::prelude::*;
use speclens_client::{Pending, auth::CredentialKey};
use speclens_openapi::auth::{ALL_OPERATIONS, Login, Scheme, Secret};

use super::{client_options::ClientOptions, state::Auth};
use crate::viewer_core::Viewer;

/// Takes Swagger UI's `initOAuth` object, whose fields then win over the settings in this viewer.
pub fn init_oauth(viewer: Viewer, config: &serde_json::Value) -> Result<(), String> {
    ClientOptions::set_overrides(viewer, config)
}

pub fn preauthorize_basic(viewer: Viewer, scheme: &str, username: &str, password: &str) -> Pending<Result<(), String>> {
    save(viewer, scheme, Secret::Login(Login { username: username.to_owned(), password: password.to_owned() }))
}

/// For an API key, or the token of a Bearer or OAuth scheme.
pub fn preauthorize_api_key(viewer: Viewer, scheme: &str, value: &str) -> Pending<Result<(), String>> {
    save(viewer, scheme, Secret::Key(value.to_owned()))
}

pub fn log_out(viewer: Viewer, scheme: &str) -> Pending<Result<(), String>> {
    let auth = Auth::of(viewer);
    let scheme = scheme.to_owned();
    Box::pin(async move {
        let origin = origin(auth)?;
        auth.change(&origin, auth.login().log_out(CredentialKey { origin: origin.clone(), scheme })).await
    })
}

/// The names of the schemes for which something is held. Reactive.
pub fn authorized(viewer: Viewer) -> Vec<String> {
    let auth = Auth::of(viewer);
    let Some(origin) = auth.origin(None) else { return Vec::new() };
    let schemes = viewer.spec().security_schemes().into_iter().map(|(name, _)| name);
    let schemes = schemes.chain([ALL_OPERATIONS]).map(|name| auth.scheme(name));
    schemes.filter_map(|scheme| auth.held(&origin, &scheme)).map(|held| held.scheme).collect()
}

pub fn show_dialog(viewer: Viewer, open: bool) {
    let auth = Auth::of(viewer);
    if open { auth.open_dialog(None) } else { auth.close_dialog() }
}

pub fn save(viewer: Viewer, name: &str, secret: Secret) -> Pending<Result<(), String>> {
    let auth = Auth::of(viewer);
    let scheme = Scheme::all(viewer.spec())
        .into_iter()
        .chain([Scheme::required_as(viewer.spec(), ALL_OPERATIONS)])
        .find(|scheme| scheme.name == name);
    let scheme = scheme.ok_or_else(|| format!("The document has no security scheme named \"{name}\"."));
    Box::pin(async move { auth.save(&origin(auth)?, &scheme?, secret).await })
}

fn origin(auth: Auth) -> Result<String, String> {
    untrack(|| auth.origin(None)).ok_or_else(|| "No server with an http or https address is chosen.".to_owned())
}
