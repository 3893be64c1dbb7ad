//! Which server the user has chosen, and its variables.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use url::Url;

use crate::{Spec, Version, address::with_scheme, spec::Server, text::has_scheme};

/// Stored for each spec. Servers are known by their templates, so the spec may reorder them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct ServerChoices {
    /// The `defaultServer` option that the choices were made under.
    default_server: Option<String>,
    /// The address of the user's own server, as typed.
    own: Option<String>,
    /// By list of servers: the chosen template, or null for the user's own.
    chosen: BTreeMap<String, Option<String>>,
    /// By template, then by name.
    variables: BTreeMap<String, BTreeMap<String, String>>,
}

impl ServerChoices {
    /// A changed `defaultServer` is the user's latest word, so it replaces earlier choices.
    pub fn under_default(mut self, default_server: Option<&str>) -> ServerChoices {
        if self.default_server.as_deref() != default_server {
            self.default_server = default_server.map(str::to_owned);
            self.chosen.clear();
            self.own = self.own.filter(|_| default_server.is_none());
        }
        self
    }

    /// An index into `servers`, or `None` for the user's own.
    pub fn selected(&self, spec: &Spec, servers: &[Server]) -> Option<usize> {
        if let Some(chosen) = self.chosen.get(&list_key(servers)) {
            let template = chosen.as_ref()?;
            return servers.iter().position(|server| server.template == *template);
        }
        // In Swagger 2.0 an operation can only narrow the schemes, so it follows the choice for the spec.
        if spec.version() == Version::Swagger2
            && let of_spec = spec.servers()
            && servers != of_spec
        {
            let chosen = of_spec.get(self.selected(spec, &of_spec)?);
            return servers.iter().position(|server| Some(server) == chosen).or(Some(0));
        }
        let Some(default) = &self.default_server else { return Some(0) };
        let address =
            |server: &Server| server.url(spec, |_| None).map(|it| it.as_str().trim_end_matches('/').to_owned());
        let wanted = address(&Server::at(default));
        let is_default = |server: &Server| server.template == *default || (wanted.is_ok() && address(server) == wanted);
        // An operation with servers of its own is not served by a stand-in for the spec's.
        servers.iter().position(is_default).or_else(|| (servers != spec.servers()).then_some(0))
    }

    pub fn select(&mut self, servers: &[Server], index: Option<usize>) {
        let template = index.and_then(|index| servers.get(index)).map(|server| server.template.clone());
        self.chosen.insert(list_key(servers), template);
    }

    pub fn own(&self) -> &str {
        self.own.as_deref().or(self.default_server.as_deref()).unwrap_or_default()
    }

    pub fn set_own(&mut self, address: &str) {
        self.own = Some(address.to_owned());
    }

    /// The value in use, unless it is the default. One that the spec no longer allows is forgotten.
    pub fn variable(&self, server: &Server, name: &str) -> Option<String> {
        let value = self.variables.get(&server.template)?.get(name)?;
        let choices = &server.variables.iter().find(|variable| variable.name == name)?.choices;
        (choices.is_empty() || choices.contains(&value.as_str())).then(|| value.clone())
    }

    pub fn set_variable(&mut self, server: &Server, name: &str, value: &str) {
        self.variables.entry(server.template.clone()).or_default().insert(name.to_owned(), value.to_owned());
    }

    pub fn url(&self, spec: &Spec, servers: &[Server]) -> Result<Url, String> {
        match self.selected(spec, servers).and_then(|index| servers.get(index)) {
            Some(server) => server.url(spec, |name| self.variable(server, name)),
            None if self.own().trim().is_empty() => Err("Enter the address of your server.".to_owned()),
            None => Server::at(&completed(self.own().trim())).url(spec, |_| None),
        }
    }

    /// What relative OAuth addresses resolve against. A relative server, or the user's own, is the folder that the app
    /// is mounted in, so `token` under `/api/v2` is `/api/v2/token`. Any other follows the rules of URLs.
    pub fn base_url(&self, spec: &Spec, servers: &[Server]) -> Result<Url, String> {
        let mut url = self.url(spec, servers)?;
        let named = self.selected(spec, servers).and_then(|index| servers.get(index));
        if named.is_none_or(|server| !has_scheme(&server.template)) && !url.path().ends_with('/') {
            url.set_path(&format!("{}/", url.path()));
        }
        Ok(url)
    }
}

fn list_key(servers: &[Server]) -> String {
    let mut templates: Vec<_> = servers.iter().map(|server| server.template.as_str()).collect();
    templates.sort_unstable();
    templates.join(" ")
}

/// People type `localhost:8080`, which as a URL has the scheme `localhost`.
fn completed(address: &str) -> String {
    if has_scheme(address) || address.starts_with(['/', '.']) { address.to_owned() } else { with_scheme(address) }
}
