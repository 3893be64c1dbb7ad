//! A spec's options: the stored settings, then `configUrl` and the query string.

use serde_json::Value;
use speclens_browser::{
    Error, api, text,
    wire::{Failure, WireResponse},
};
use speclens_openapi::Document;
use speclens_settings::{Resolved, Settings};
use url::Url;

use super::Host;

/// The first screen waits this long at most for a file that it can do without.
const PATIENCE_MILLISECONDS: u64 = 5000;
const MAX_CONFIG_BYTES: usize = 1024 * 1024;

#[derive(Default)]
pub struct Configuration {
    pub resolved: Resolved,
    /// What was not applied, and why.
    pub notes: Vec<String>,
    /// The origin of a `configUrl` that needs a grant.
    pub ungranted: Option<String>,
}

pub async fn configure(host: &dyn Host, settings: Result<Settings, Error>) -> Configuration {
    let url = host.spec_url();
    let mut notes: Vec<_> =
        settings.as_ref().err().map(|error| format!("Settings were not applied. {error}")).into_iter().collect();
    let mut resolved = settings.unwrap_or_default().resolve(url.as_str());
    let mut refused = resolved.apply_query(url.query().unwrap_or_default());
    let mut ungranted = None;
    if let Some(address) = resolved.options.config_url.clone() {
        match read_config(host, &address).await {
            Ok(config) => refused.extend(resolved.apply_config(&config)),
            Err(failure) => {
                notes.push(format!("configUrl was not applied. {failure}"));
                if let Failure::NotGranted(origin) = failure {
                    ungranted = Some(origin);
                }
            }
        }
    }
    // A file written for Swagger UI always names its document, which is no fault of the user's.
    let refused = refused.iter().filter(|note| !["url", "dom_id"].contains(&note.name.as_str()));
    notes.extend(refused.map(|note| format!("{note}.")));
    Configuration { resolved, notes, ungranted }
}

pub async fn fetch_without_long_wait(host: &dyn Host, url: &Url) -> Result<WireResponse, Failure> {
    let response = api::within(PATIENCE_MILLISECONDS, host.fetch_document(url)).await;
    response.ok_or_else(|| Failure::Other("The server took too long to answer.".to_owned()))?
}

async fn read_config(host: &dyn Host, address: &str) -> Result<Value, Failure> {
    let url = host.spec_url().join(address).map_err(|_| Failure::Other(format!("{address} is not a URL.")))?;
    let WireResponse { head, body } = fetch_without_long_wait(host, &url).await?;
    if body.len() > MAX_CONFIG_BYTES {
        return Err(Failure::Other(format!("It is larger than the limit of {} MB.", MAX_CONFIG_BYTES >> 20)));
    }
    let document = Document::parse(text::decode(body, head.charset()), url);
    match document.error() {
        Some(problem) => Err(Failure::Other(format!("It is not valid JSON or YAML: {}", problem.message))),
        None => Ok(serde_json::from_str(&document.root().to_value().to_json()).map_err(Error::from)?),
    }
}
