//! A provider's metadata: OpenID Connect Discovery and RFC 8414, which share their fields.

use serde_json::Value;
use url::Url;

use super::FlowKind;
use crate::markup::web_url;

#[derive(Clone, Debug, PartialEq)]
pub struct Metadata {
    pub(super) issuer: Option<String>,
    pub(super) authorization: Option<Url>,
    pub(super) token: Option<Url>,
    pub(super) device: Option<Url>,
    pub(super) scopes: Vec<String>,
    grant_types: Option<Vec<String>>,
    client_methods: Vec<String>,
}

impl Metadata {
    /// Reads the body that `url` gave. An endpoint that is no web address counts as absent.
    pub fn read(body: &[u8], url: &Url) -> Result<Metadata, String> {
        let fields: Value =
            serde_json::from_slice(body).map_err(|cause| format!("{url} did not give JSON: {cause}."))?;
        let endpoint = |key| web_url(fields[key].as_str()?, Some(url));
        let list = |key| Some(fields[key].as_array()?.iter().filter_map(Value::as_str).map(str::to_owned).collect());
        let metadata = Metadata {
            // A provider with many tenants names a template, such as `https://id.example/{tenantid}`.
            issuer: fields["issuer"].as_str().filter(|issuer| !issuer.contains('{')).map(str::to_owned),
            authorization: endpoint("authorization_endpoint"),
            token: endpoint("token_endpoint"),
            device: endpoint("device_authorization_endpoint"),
            scopes: list("scopes_supported").unwrap_or_default(),
            grant_types: list("grant_types_supported"),
            client_methods: list("token_endpoint_auth_methods_supported").unwrap_or_default(),
        };
        if metadata.authorization.is_none() && metadata.token.is_none() {
            return Err(format!("{url} names no authorization or token endpoint."));
        }
        Ok(metadata)
    }

    /// Whether the client's secret must go in the header, or must not, where the provider takes only one of the two.
    pub fn wants_secret_in_header(&self) -> Option<bool> {
        let takes = |method: &str| self.client_methods.iter().any(|it| it == method);
        let header = takes("client_secret_basic");
        (header != takes("client_secret_post")).then_some(header)
    }

    pub(super) fn supports(&self, kind: FlowKind) -> bool {
        match &self.grant_types {
            _ if kind == FlowKind::DeviceAuthorization => self.device.is_some(),
            Some(listed) => listed.iter().any(|it| it == kind.grant_type()),
            // The default that both standards give.
            None => kind.redirects(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(body: &str) -> Result<Metadata, String> {
        Metadata::read(body.as_bytes(), &"https://id/m".parse().unwrap())
    }

    #[test]
    fn what_is_not_metadata_is_refused() {
        assert!(read("<html>").unwrap_err().starts_with("https://id/m did not give JSON"));
        for body in ["[]", "{}", r#"{"token_endpoint": "javascript:1"}"#] {
            assert_eq!(read(body).unwrap_err(), "https://id/m names no authorization or token endpoint.");
        }
    }

    #[test]
    fn the_place_of_the_secret() {
        let check = |methods: &str, expected| {
            let body = format!(r#"{{"token_endpoint": "/", "token_endpoint_auth_methods_supported": {methods}}}"#);
            assert_eq!(read(&body).unwrap().wants_secret_in_header(), expected, "{methods}");
        };
        check(r#"["client_secret_basic"]"#, Some(true));
        check(r#"["client_secret_post", "none"]"#, Some(false));
        check(r#"["client_secret_post", "client_secret_basic"]"#, None);
        check("null", None);
    }
}
