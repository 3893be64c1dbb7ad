//! The security schemes of every version, in one model.

use url::Url;

use super::{FlowKind, flow::DeclaredFlow};
use crate::{Node, RefError, Spec, Version, spec::Location};

/// The name of the scheme that is always on offer, whatever the spec declares. No component can have it.
pub const ALL_OPERATIONS: &str = "*";

#[derive(Clone, Debug, PartialEq)]
pub struct Scheme {
    /// What credentials are stored under: the component's name, or else the URI by which it was required.
    pub name: &'static str,
    pub description: Option<&'static str>,
    pub is_deprecated: bool,
    pub kind: SchemeKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SchemeKind {
    ApiKey {
        location: Location,
        name: &'static str,
    },
    Basic,
    /// Bearer, or any other word that starts an `Authorization` header.
    Http {
        word: &'static str,
        format: Option<&'static str>,
    },
    /// OAuth 2 or OpenID Connect.
    OAuth(OAuth),
    MutualTls,
    /// Holds the reason, as a sentence.
    Unusable(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct OAuth {
    pub is_open_id: bool,
    /// `openIdConnectUrl` or `oauth2MetadataUrl`, as written.
    pub metadata_address: Option<&'static str>,
    /// `x-tokenName`: the field of the provider's reply that the API wants in place of `access_token`.
    pub token_name: Option<&'static str>,
    pub(super) declared: Vec<DeclaredFlow>,
}

impl Scheme {
    /// The spec's named schemes.
    pub fn all(spec: &Spec) -> Vec<Scheme> {
        spec.security_schemes().into_iter().map(|(name, node)| Scheme::read(name, spec.resolve(node))).collect()
    }

    /// The scheme that a security requirement means by `name`, which from OpenAPI 3.2 may be a URI.
    pub fn required_as(spec: &Spec, name: &'static str) -> Scheme {
        if name == ALL_OPERATIONS {
            let kind = SchemeKind::Http { word: "Bearer", format: None };
            return Scheme { name, description: None, is_deprecated: false, kind };
        }
        match locate(spec, name) {
            Some((name, node)) => Scheme::read(name, node),
            None => Scheme::unusable(name, "The document does not define this scheme.".to_owned()),
        }
    }

    /// The file to load before [`Scheme::required_as`] can find the scheme.
    pub fn missing_file(spec: &Spec, name: &'static str) -> Option<Url> {
        if let (_, Err(RefError::NotLoaded(url))) = locate(spec, name)? { Some(*url) } else { None }
    }

    /// Such as `API key` or `OAuth 2`.
    pub fn label(&self) -> String {
        match &self.kind {
            SchemeKind::ApiKey { .. } => "API key".to_owned(),
            SchemeKind::Basic => "HTTP Basic".to_owned(),
            SchemeKind::Http { word: "Bearer", .. } => "Bearer token".to_owned(),
            SchemeKind::Http { word, .. } => format!("HTTP {word}"),
            SchemeKind::OAuth(oauth) if oauth.is_open_id => "OpenID Connect".to_owned(),
            SchemeKind::OAuth(_) => "OAuth 2".to_owned(),
            SchemeKind::MutualTls => "Mutual TLS".to_owned(),
            SchemeKind::Unusable(_) => "Unusable".to_owned(),
        }
    }

    fn read(name: &'static str, node: Result<Node<'static>, RefError>) -> Scheme {
        match node {
            Ok(node) => Scheme {
                name,
                description: node.text("description").filter(|text| !text.trim().is_empty()),
                is_deprecated: node.flag("deprecated"),
                kind: kind_of(node).unwrap_or_else(SchemeKind::Unusable),
            },
            Err(error) => Scheme::unusable(name, error.to_string()),
        }
    }

    fn unusable(name: &'static str, reason: String) -> Scheme {
        Scheme { name, description: None, is_deprecated: false, kind: SchemeKind::Unusable(reason) }
    }
}

/// A scheme that is a component goes by the component's name, however it was referred to.
fn locate(spec: &Spec, name: &'static str) -> Option<(&'static str, Result<Node<'static>, RefError>)> {
    let components = spec.security_schemes();
    if let Some(&(_, node)) = components.iter().find(|(other, _)| *other == name) {
        return Some((name, spec.resolve(node)));
    }
    if spec.version() < Version::OpenApi32 || !name.contains(['#', '/', '.']) {
        return None;
    }
    let found = spec.references().target(spec.root(), name).and_then(|node| spec.resolve(node));
    let is_found = |node| found.as_ref().is_ok_and(|found| spec.resolve(node).is_ok_and(|node| node == *found));
    let component = components.iter().find(|(_, node)| is_found(*node));
    Some((component.map_or(name, |(name, _)| name), found))
}

/// Either version's form is read in any document, since specs mix them up and the meaning is plain.
fn kind_of(node: Node<'static>) -> Result<SchemeKind, String> {
    let optional = |key| node.text(key).map(str::trim).filter(|text| !text.is_empty());
    let required = |key| optional(key).ok_or_else(|| format!("The scheme has no \"{key}\"."));
    let oauth = |is_open_id, metadata_address, declared| {
        SchemeKind::OAuth(OAuth { is_open_id, metadata_address, token_name: optional("x-tokenName"), declared })
    };
    let kind = required("type")?;
    Ok(match kind.to_ascii_lowercase().as_str() {
        "apikey" => {
            let location = match required("in")?.to_ascii_lowercase().as_str() {
                "header" => Location::Header,
                "query" => Location::Query,
                "cookie" => Location::Cookie,
                other => return Err(format!("A key goes in a header, the query or a cookie, not in \"{other}\".")),
            };
            SchemeKind::ApiKey { location, name: required("name")? }
        }
        "basic" => SchemeKind::Basic,
        "http" => match required("scheme")? {
            word if word.eq_ignore_ascii_case("basic") => SchemeKind::Basic,
            word => {
                // The word's case should not matter, but many servers know only one spelling.
                let word = ["Bearer", "Digest"].into_iter().find(|it| it.eq_ignore_ascii_case(word)).unwrap_or(word);
                SchemeKind::Http { word, format: optional("bearerFormat") }
            }
        },
        "oauth2" => oauth(false, optional("oauth2MetadataUrl"), declared_flows(node)),
        "openidconnect" => oauth(true, Some(required("openIdConnectUrl")?), Vec::new()),
        "mutualtls" => SchemeKind::MutualTls,
        _ => return Err(format!("\"{kind}\" is not a type of security scheme.")),
    })
}

fn declared_flows(scheme: Node<'static>) -> Vec<DeclaredFlow> {
    let flows = scheme.entries_of("flows").chain(scheme.text("flow").map(|name| (name, scheme)));
    flows.filter_map(|(name, node)| Some(DeclaredFlow { kind: FlowKind::named(name)?, node })).collect()
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::testing::spec;

    pub fn scheme(definition: &str) -> Scheme {
        Scheme::all(spec(&format!("openapi: 3.2.0\ncomponents: {{securitySchemes: {{s: {definition}}}}}"))).remove(0)
    }

    #[test]
    fn kinds() {
        #[track_caller]
        fn check(definition: &str, expected: &str) {
            let scheme = scheme(definition);
            let found = if let SchemeKind::Unusable(reason) = &scheme.kind { reason.clone() } else { scheme.label() };
            assert_eq!(found, expected);
        }
        check("{type: apiKey, in: Header, name: k}", "API key");
        check("{type: basic}", "HTTP Basic");
        check("{type: http, scheme: BASIC}", "HTTP Basic");
        check("{type: http, scheme: bearer}", "Bearer token");
        check("{type: http, scheme: HOBA}", "HTTP HOBA");
        check("{type: oauth2}", "OAuth 2");
        check("{type: openIdConnect, openIdConnectUrl: /oidc}", "OpenID Connect");
        check("{type: mutualTLS}", "Mutual TLS");
        check("{type: apiKey, in: header}", "The scheme has no \"name\".");
        check("{type: apiKey, in: body, name: k}", "A key goes in a header, the query or a cookie, not in \"body\".");
        check("{type: jwt}", "\"jwt\" is not a type of security scheme.");
        check("7", "The scheme has no \"type\".");
    }

    #[test]
    fn a_requirement_names_a_component_or_a_uri() {
        #[track_caller]
        fn check(version: &str, name: &'static str, expected: (&str, &str)) {
            let components = "{securitySchemes: {a: {type: basic}}, x-more: {type: mutualTLS}}";
            let scheme = Scheme::required_as(spec(&format!("openapi: {version}\ncomponents: {components}")), name);
            assert_eq!((scheme.name, scheme.label().as_str()), expected);
        }
        check("3.0.0", "a", ("a", "HTTP Basic"));
        check("3.2.0", "b", ("b", "Unusable"));
        check("3.2.0", "#/components/securitySchemes/a", ("a", "HTTP Basic"));
        check("3.2.0", "#/components/x-more", ("#/components/x-more", "Mutual TLS"));
        check("3.1.0", "#/components/x-more", ("#/components/x-more", "Unusable"));
        let missing = Scheme::missing_file(spec("openapi: 3.2.0"), "./keys.yaml#/a");
        assert_eq!(missing.unwrap().as_str(), "https://example.com/api/keys.yaml");
    }
}
