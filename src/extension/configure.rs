//! A spec's options: the stored settings, then a docs page's, `configUrl` and the query string.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use speclens_browser::api;
use speclens_client::{
    Error,
    host::{Http, Page},
    text,
    wire::{Failure, WireResponse},
};
use speclens_openapi::Document;
use speclens_settings::{Note, Resolved, Settings};
use url::Url;

use super::{docs_page::OriginalPage, host::ExtensionHost};

/// The first screen waits this long at most for a file that it can do without.
const PATIENCE_MILLISECONDS: u64 = 5000;
const MAX_CONFIG_BYTES: usize = 1024 * 1024;

/// What a spec's options are worked out from.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Configuration {
    settings: Settings,
    /// What `configUrl` led to.
    config_file: Option<Value>,
    /// What was not applied, and why.
    pub notes: Vec<String>,
    /// The origin of a `configUrl` that needs a grant.
    pub ungranted: Option<String>,
}

impl Configuration {
    pub async fn read(host: &ExtensionHost, settings: Result<Settings, Error>) -> Configuration {
        let mut configuration = Configuration::default();
        match settings {
            Ok(settings) => configuration.settings = settings,
            Err(error) => configuration.notes.push(format!("Settings were not applied. {error}")),
        }
        let url = host.spec_url();
        let options = configuration.resolve(&url).options;
        host.sends_cookies.set(options.send_cookies);
        if let Some(address) = options.config_url {
            match read_config(host, &address).await {
                Ok(config) => configuration.config_file = Some(config),
                Err(failure) => {
                    configuration.notes.push(format!("configUrl was not applied. {failure}"));
                    if let Failure::NotGranted(origin) = failure {
                        configuration.ungranted = Some(origin);
                    }
                }
            }
        }
        let (_, mut refused) = configuration.resolve_with_notes(&url);
        // A file written for Swagger UI always names its document, which is no fault of the user's.
        refused.retain(|note| !["url", "dom_id"].contains(&note.name.as_str()));
        configuration.notes.extend(refused.iter().map(|note| format!("{note}.")));
        configuration
    }

    pub fn resolve(&self, url: &Url) -> Resolved {
        self.resolve_with_notes(url).0
    }

    fn resolve_with_notes(&self, url: &Url) -> (Resolved, Vec<Note>) {
        let mut resolved = self.settings.resolve(url.as_str());
        let mut refused = resolved.apply_query(url.query().unwrap_or_default());
        if let Some(page) = OriginalPage::current() {
            // What Speclens cannot use of another viewer's options is no fault of the user's.
            resolved.apply_config(&page.options());
        }
        if let Some(config) = &self.config_file {
            refused.extend(resolved.apply_config(config));
        }
        (resolved, refused)
    }
}

pub async fn fetch_without_long_wait(host: &ExtensionHost, url: &Url) -> Result<WireResponse, Failure> {
    let response = api::within(PATIENCE_MILLISECONDS, host.fetch_document(url)).await;
    response.ok_or_else(|| Failure::Other("The server took too long to answer.".to_owned()))?
}

async fn read_config(host: &ExtensionHost, address: &str) -> Result<Value, Failure> {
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
