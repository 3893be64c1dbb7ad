//! The ways to get a token that a scheme offers, from the spec and the provider's metadata together.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use url::Url;

use super::{Metadata, OAuth};
use crate::{Node, markup::web_url};

/// In order of preference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum FlowKind {
    AuthorizationCode,
    DeviceAuthorization,
    ClientCredentials,
    Password,
    Implicit,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub kind: FlowKind,
    /// Or why the flow cannot be used.
    pub endpoints: Result<Endpoints, String>,
    pub scopes: Vec<Scope>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Endpoints {
    /// The flow's first step: the login page, the device endpoint, or else the token endpoint.
    pub start: Url,
    /// For the implicit flow, which has none, the same as `start`.
    pub token: Url,
    pub refresh: Option<Url>,
    /// What replies must come from, where the provider's metadata says.
    pub issuer: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scope {
    pub name: String,
    pub description: &'static str,
}

/// An OAuth Flow Object, or in Swagger 2.0 the scheme itself.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct DeclaredFlow {
    pub kind: FlowKind,
    pub node: Node<'static>,
}

impl FlowKind {
    pub const ALL: [FlowKind; 5] =
        [Self::AuthorizationCode, Self::DeviceAuthorization, Self::ClientCredentials, Self::Password, Self::Implicit];

    /// Reads OpenAPI 3's name or Swagger 2.0's.
    pub fn named(name: &str) -> Option<FlowKind> {
        match name {
            "accessCode" => Some(Self::AuthorizationCode),
            "application" => Some(Self::ClientCredentials),
            _ => Self::ALL.into_iter().find(|kind| kind.name() == name),
        }
    }

    /// OpenAPI 3's name.
    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    pub fn label(self) -> &'static str {
        self.words()[1]
    }

    pub fn grant_type(self) -> &'static str {
        self.words()[2]
    }

    /// Whether the user logs in on the provider's page, which then redirects.
    pub fn redirects(self) -> bool {
        matches!(self, Self::AuthorizationCode | Self::Implicit)
    }

    fn words(self) -> [&'static str; 3] {
        match self {
            Self::AuthorizationCode => ["authorizationCode", "Authorization code", "authorization_code"],
            Self::DeviceAuthorization => {
                ["deviceAuthorization", "Device code", "urn:ietf:params:oauth:grant-type:device_code"]
            }
            Self::ClientCredentials => ["clientCredentials", "Client credentials", "client_credentials"],
            Self::Password => ["password", "Password", "password"],
            Self::Implicit => ["implicit", "Implicit", "implicit"],
        }
    }
}

impl OAuth {
    /// Where the provider's metadata is. Like every OAuth address, it is relative to the API's `server`.
    pub fn metadata_url(&self, server: &Url) -> Option<Result<Url, String>> {
        self.metadata_address.map(|address| resolve(address, server))
    }

    /// The flows that the spec declares or, if it declares none, those that the provider supports. The spec's
    /// addresses win over the provider's. Each flow offers the scopes of both, and those that operations `require`.
    pub fn flows(&self, server: &Url, metadata: Option<&Metadata>, required: &[&'static str]) -> Vec<Flow> {
        let offered = |kind| match self.declared.iter().find(|flow| flow.kind == kind) {
            Some(flow) => Some((kind, Some(flow.node))),
            None => (self.declared.is_empty() && metadata?.supports(kind)).then_some((kind, None)),
        };
        let flow = |(kind, node)| Flow {
            kind,
            endpoints: endpoints(kind, node, server, metadata),
            scopes: self.scopes(kind, node, metadata, required),
        };
        FlowKind::ALL.into_iter().filter_map(offered).map(flow).collect()
    }

    fn scopes(
        &self,
        kind: FlowKind,
        declared: Option<Node<'static>>,
        metadata: Option<&Metadata>,
        required: &[&'static str],
    ) -> Vec<Scope> {
        let described = declared.into_iter().flat_map(|flow| flow.entries_of("scopes"));
        let described = described.map(|(name, text)| (name, text.as_text().unwrap_or_default()));
        let open_id = (self.is_open_id && kind != FlowKind::ClientCredentials).then_some("openid");
        let discovered = metadata.into_iter().flat_map(|it| &it.scopes).map(String::as_str);
        let others = open_id.into_iter().chain(required.iter().copied()).chain(discovered).map(|name| (name, ""));
        let mut seen = HashSet::new();
        let scopes = described.chain(others).filter(|(name, _)| !name.is_empty() && seen.insert(*name));
        scopes.map(|(name, description)| Scope { name: name.to_owned(), description }).collect()
    }
}

fn endpoints(
    kind: FlowKind,
    declared: Option<Node<'static>>,
    server: &Url,
    metadata: Option<&Metadata>,
) -> Result<Endpoints, String> {
    let written = |key| declared?.text(key).filter(|text| !text.trim().is_empty()).map(|text| resolve(text, server));
    let find = |key, discovered: fn(&Metadata) -> &Option<Url>| {
        let discovered = metadata.and_then(|metadata| discovered(metadata).clone());
        written(key).unwrap_or_else(|| discovered.ok_or_else(|| format!("This flow has no \"{key}\".")))
    };
    let token = || find("tokenUrl", |it| &it.token);
    let start = match kind {
        FlowKind::AuthorizationCode | FlowKind::Implicit => find("authorizationUrl", |it| &it.authorization)?,
        FlowKind::DeviceAuthorization => find("deviceAuthorizationUrl", |it| &it.device)?,
        FlowKind::ClientCredentials | FlowKind::Password => token()?,
    };
    Ok(Endpoints {
        token: if kind == FlowKind::Implicit { start.clone() } else { token()? },
        start,
        refresh: written("refreshUrl").transpose()?,
        issuer: metadata.and_then(|metadata| metadata.issuer.clone()),
    })
}

fn resolve(address: &str, server: &Url) -> Result<Url, String> {
    web_url(address.trim(), Some(server)).ok_or_else(|| format!("\"{address}\" is not an http or https address."))
}

#[cfg(test)]
mod tests {
    use super::super::{SchemeKind, scheme::tests::scheme};
    use super::*;

    fn flows(definition: &str, metadata: Option<&str>) -> Vec<Flow> {
        let SchemeKind::OAuth(oauth) = scheme(definition).kind else { panic!("not OAuth") };
        let metadata = metadata.map(|text| Metadata::read(text.as_bytes(), &"https://id/".parse().unwrap()).unwrap());
        oauth.flows(&"https://api/v1/".parse().unwrap(), metadata.as_ref(), &["pets", "b"])
    }

    #[track_caller]
    fn check(definition: &str, metadata: Option<&str>, expected: &[&str]) {
        let describe = |flow: Flow| match flow.endpoints {
            Ok(Endpoints { start, token, .. }) => format!("{} {start} {token}", flow.kind.name()),
            Err(reason) => reason,
        };
        assert_eq!(flows(definition, metadata).into_iter().map(describe).collect::<Vec<_>>(), expected);
    }

    const OPEN_ID: &str = "{type: openIdConnect, openIdConnectUrl: /x}";
    const METADATA: &str =
        r#"{"authorization_endpoint": "/a", "token_endpoint": "/t", "scopes_supported": ["b", "c"]}"#;

    #[test]
    fn declared_flows_resolve_against_the_server() {
        let code = "{type: oauth2, flow: accessCode, authorizationUrl: 'https://id/a', tokenUrl: t}";
        check(code, None, &["authorizationCode https://id/a https://api/v1/t"]);
        check(
            "{type: oauth2, flow: application, tokenUrl: /t}",
            None,
            &["clientCredentials https://api/t https://api/t"],
        );
        check(
            "{type: oauth2, flows: {implicit: {authorizationUrl: /a}, x-other: {}, password: {}}}",
            None,
            &["This flow has no \"tokenUrl\".", "implicit https://api/a https://api/a"],
        );
        check(
            "{type: oauth2, flows: {implicit: {authorizationUrl: 'javascript:1'}}}",
            None,
            &["\"javascript:1\" is not an http or https address."],
        );
    }

    #[test]
    fn metadata_fills_the_gaps() {
        check(OPEN_ID, None, &[]);
        check(
            OPEN_ID,
            Some(METADATA),
            &["authorizationCode https://id/a https://id/t", "implicit https://id/a https://id/a"],
        );
        let partial = "{type: oauth2, flows: {authorizationCode: {tokenUrl: /own}}}";
        check(partial, Some(METADATA), &["authorizationCode https://id/a https://api/own"]);
        let device = r#"{"token_endpoint": "/t", "device_authorization_endpoint": "/d", "grant_types_supported": []}"#;
        check(OPEN_ID, Some(device), &["deviceAuthorization https://id/d https://id/t"]);
    }

    #[test]
    fn scopes_come_from_the_spec_and_the_provider() {
        let names = |flows: Vec<Flow>| flows[0].scopes.iter().map(|scope| scope.name.clone()).collect::<Vec<_>>();
        assert_eq!(names(flows(OPEN_ID, Some(METADATA))), ["openid", "pets", "b", "c"]);
        assert_eq!(names(flows("{type: oauth2, flow: implicit, scopes: {a: A, b: B}}", None)), ["a", "b", "pets"]);
    }
}
