//! Secrets in the settings, and where they may go.
//!
//! A preset names a scheme, and any spec can have a scheme of that name and a server of its choosing. So a preset is
//! used unasked only where the settings name both ends, and anywhere else only after a prompt.

use speclens_openapi::auth::{Login, Secret, claims};
use speclens_settings::{Resolved, Source, UrlPattern};
use url::Url;

use super::Authorizer;
use crate::{
    auth::{CredentialKey, HeldCredential, HeldCredentials, Keeping},
    host::LoginError,
    web_origin,
};

pub struct Presets<'a> {
    authorizer: &'a Authorizer,
    settings: Resolved,
}

struct Preset<'a> {
    /// The option that holds it.
    option: &'static str,
    scheme: &'a str,
    secret: Secret,
}

impl<'a> Presets<'a> {
    pub async fn of(authorizer: &'a Authorizer) -> Result<Presets<'a>, LoginError> {
        Ok(Presets { authorizer, settings: authorizer.permissions.settings().await? })
    }

    /// What the user entered for a scheme wins over its preset.
    pub fn add_to(&self, credentials: &mut HeldCredentials, origin: &str) {
        for Preset { option, scheme, secret } in self.secrets() {
            if !is_named(&self.settings, option, &self.authorizer.spec_url, origin) {
                credentials.offered.push(scheme.to_owned());
            } else if credentials.held.iter().all(|held| held.scheme != scheme) {
                credentials.held.push(HeldCredential {
                    scheme: scheme.to_owned(),
                    expires_at: secret.text().and_then(claims).and_then(|claims| claims.expires_at()),
                    secret,
                    keeping: Keeping::Preset,
                    scopes: None,
                    identity: None,
                    client_id: None,
                    can_refresh: false,
                });
            }
        }
    }

    /// The scheme's preset, unless the user refuses it.
    pub async fn confirmed_secret(&self, key: &CredentialKey) -> Result<Option<Secret>, LoginError> {
        let preset = self.secrets().find(|preset| preset.scheme == key.scheme);
        let Preset { option, scheme, secret } = preset.ok_or(LoginError::PresetRemoved)?;
        let noun = if secret.text().is_some() { "key" } else { "password" };
        let label = format!("the {noun} for \"{scheme}\"");
        if !self.may_go_to(option, key.origin.clone(), label).await? {
            return Ok(None);
        }
        Ok(Some(secret))
    }

    /// The client secret for `client_id`, or an empty one. It is an error if the user keeps it from an endpoint.
    pub async fn confirmed_client_secret(&self, client_id: &str, endpoints: &[&Url]) -> Result<String, LoginError> {
        let options = &self.settings.options;
        let is_same_client = options.oauth_client_id.as_ref().is_none_or(|id| id == client_id);
        let Some(secret) = options.oauth_client_secret.as_ref().filter(|_| is_same_client) else {
            return Ok(String::new());
        };
        let mut origins: Vec<_> = endpoints.iter().filter_map(|url| web_origin(url)).collect();
        origins.sort();
        origins.dedup();
        for origin in origins {
            if !self.may_go_to("initOAuth.clientSecret", origin.clone(), "the client secret".to_owned()).await? {
                return Err(LoginError::ClientSecretRefused { origin });
            }
        }
        Ok(secret.clone())
    }

    async fn may_go_to(&self, option: &str, origin: String, label: String) -> Result<bool, LoginError> {
        if is_named(&self.settings, option, &self.authorizer.spec_url, &origin) {
            return Ok(true);
        }
        self.authorizer.permissions.may_send_preset(origin, label).await
    }

    fn secrets(&self) -> impl Iterator<Item = Preset<'_>> {
        let options = &self.settings.options;
        let logins = options.preauthorize_basic.iter().map(|it| {
            let login = Login { username: it.username.clone(), password: it.password.clone() };
            Preset { option: "preauthorizeBasic", scheme: &it.scheme, secret: Secret::Login(login) }
        });
        let keys = options.preauthorize_api_key.iter().map(|it| Preset {
            option: "preauthorizeApiKey",
            scheme: &it.scheme,
            secret: Secret::Key(it.value.clone()),
        });
        logins.chain(keys)
    }
}

/// Whether `option` comes from a rule that names the spec's host, and `origin` is the spec's own or `defaultServer`'s.
fn is_named(settings: &Resolved, option: &str, spec: &Url, origin: &str) -> bool {
    let Some((_, Source::Site(pattern))) = settings.get(option) else { return false };
    let mut stranger = spec.clone();
    let names_a_host = spec.scheme() == "file"
        || stranger.set_host(Some("stranger.invalid")).is_ok()
            && UrlPattern::parse(pattern).is_ok_and(|pattern| !pattern.matches(&stranger));
    let default_server = settings.options.default_server.as_ref().and_then(|server| spec.join(server).ok());
    names_a_host && default_server.iter().chain([spec]).any(|url| web_origin(url).as_deref() == Some(origin))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};
    use speclens_settings::Settings;

    use super::*;

    #[track_caller]
    fn check(file: Value, origin: &str, expected: bool) {
        let spec = "https://docs.example/v1/spec";
        let settings = Settings::default().import(&file.to_string()).unwrap().settings.resolve(spec);
        assert_eq!(settings.options.oauth_client_secret.as_deref(), Some("s"));
        assert_eq!(is_named(&settings, "initOAuth.clientSecret", &spec.parse().unwrap(), origin), expected);
    }

    #[test]
    fn a_preset_goes_unasked_only_where_the_settings_name_both_ends() {
        let secret = json!({ "initOAuth": { "clientSecret": "s" } });
        let rule = |pattern: &str, values: &Value| json!({ "version": 1, "sites": { pattern: values } });
        let (own, other) = ("https://docs.example", "https://api.example");
        check(json!({ "version": 1, "defaults": secret }), own, false);
        check(rule("*", &secret), own, false);
        check(rule("https://*/v1/*", &secret), own, false);
        check(rule("https://docs.example", &secret), own, true);
        check(rule("*.docs.example/v1", &secret), own, true);
        check(rule("https://docs.example", &secret), other, false);
        check(rule("https://docs.example", &secret), "http://docs.example", false);
        let with_server = json!({ "initOAuth": { "clientSecret": "s" }, "defaultServer": "https://api.example/v1" });
        check(rule("https://docs.example", &with_server), other, true);
        check(rule("https://docs.example", &with_server), "https://third.example", false);
    }
}
