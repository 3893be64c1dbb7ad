//! Secrets in the settings, and where they may go.
//!
//! A preset names a scheme, and any spec can have a scheme of that name and a server of its choosing. So a preset is
//! used unasked only where the settings name both ends, and anywhere else only after a prompt.

use speclens_browser::{
    Error,
    auth::{Held, Holdings, Keeping, Place},
    library::settings_record,
    web_origin,
};
use speclens_openapi::auth::{Login, Secret, claims};
use speclens_settings::{Resolved, Source, UrlPattern};
use url::Url;

use crate::{grants, sender::Viewer};

pub struct Presets<'a> {
    viewer: &'a Viewer,
    settings: Resolved,
}

impl<'a> Presets<'a> {
    pub async fn of(viewer: &'a Viewer) -> Result<Presets<'a>, Error> {
        Ok(Presets { viewer, settings: settings_of(viewer).await? })
    }

    /// What the user entered for a scheme wins over its preset.
    pub fn add_to(&self, holdings: &mut Holdings, origin: &str) {
        for (option, scheme, secret) in self.secrets() {
            if !is_named(&self.settings, option, &self.viewer.url, origin) {
                holdings.offered.push(scheme.to_owned());
            } else if holdings.held.iter().all(|held| held.scheme != scheme) {
                holdings.held.push(Held {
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
    pub async fn confirmed_secret(&self, place: &Place) -> Result<Option<Secret>, Error> {
        let preset = self.secrets().find(|(_, scheme, _)| *scheme == place.scheme);
        let (option, scheme, secret) = preset.ok_or_else(|| Error::new("The settings no longer have this secret."))?;
        let noun = if secret.text().is_some() { "key" } else { "password" };
        let label = format!("the {noun} for \"{scheme}\"");
        Ok(self.may_go_to(option, place.origin.clone(), label).await?.then_some(secret))
    }

    /// The client secret for `client_id`, or an empty one. It is an error if the user keeps it from an endpoint.
    pub async fn confirmed_client_secret(&self, client_id: &str, endpoints: &[&Url]) -> Result<String, Error> {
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
                return Err(Error(format!("The client secret in your settings was not allowed to go to {origin}.")));
            }
        }
        Ok(secret.clone())
    }

    async fn may_go_to(&self, option: &str, origin: String, label: String) -> Result<bool, Error> {
        if is_named(&self.settings, option, &self.viewer.url, &origin) {
            return Ok(true);
        }
        grants::confirm_preset(self.viewer, origin, label).await
    }

    /// Each with its option and its scheme.
    fn secrets(&self) -> impl Iterator<Item = (&'static str, &str, Secret)> {
        let options = &self.settings.options;
        let logins = options.preauthorize_basic.iter().map(|it| {
            let login = Login { username: it.username.clone(), password: it.password.clone() };
            ("preauthorizeBasic", it.scheme.as_str(), Secret::Login(login))
        });
        let keys = options.preauthorize_api_key.iter();
        logins.chain(keys.map(|it| ("preauthorizeApiKey", it.scheme.as_str(), Secret::Key(it.value.clone()))))
    }
}

/// Read here rather than taken from the viewer, whose page is the spec's.
pub async fn settings_of(viewer: &Viewer) -> Result<Resolved, Error> {
    Ok(settings_record().read().await?.resolve(viewer.url.as_str()))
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
