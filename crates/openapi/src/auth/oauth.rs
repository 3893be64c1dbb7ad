//! What is sent to a provider.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use url::Url;

use super::{Endpoints, FlowKind, Login};
use crate::text::encode;

/// Everything that one sign-in, and later its refresh, is made from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Setup {
    pub flow: FlowKind,
    pub endpoints: Endpoints,
    pub client: Client,
    pub scopes: Vec<String>,
    pub scope_separator: String,
    /// Added to the query of every endpoint.
    pub parameters: Vec<(String, String)>,
    pub uses_pkce: bool,
    /// The field of the reply that holds the token, if it is not `access_token`.
    pub token_name: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Client {
    pub id: String,
    /// Empty for a public client.
    pub secret: String,
    /// Sends the ID and secret by HTTP Basic rather than in the body.
    pub in_header: bool,
}

/// What ties a redirect to the login that asked for it. The last three are random.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Challenge {
    /// As the user wrote it, because providers compare it as text.
    pub redirect_uri: String,
    pub state: String,
    pub nonce: String,
    pub verifier: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TokenRequest {
    pub method: String,
    pub url: Url,
    pub headers: Vec<(String, String)>,
    pub body: String,
}

impl Setup {
    /// The provider's login page.
    pub fn authorization_url(&self, challenge: &Challenge) -> Url {
        let response_type = match (self.flow, self.is_open_id()) {
            (FlowKind::Implicit, true) => "id_token token",
            (FlowKind::Implicit, false) => "token",
            _ => "code",
        };
        let (scope, hash) = (self.scope(), URL_SAFE_NO_PAD.encode(Sha256::digest(&challenge.verifier)));
        let mut url = self.endpoints.start.clone();
        url.set_fragment(None);
        set_in_query(&mut url, &[("response_type", response_type), ("scope", &scope)]);
        // The user's parameters may replace those two, but neither they nor the spec's may replace what follows.
        let mut url = self.with_parameters(&url);
        let mut fixed = vec![
            ("client_id", &*self.client.id),
            ("redirect_uri", &challenge.redirect_uri),
            ("state", &challenge.state),
        ];
        if self.is_open_id() || url.query_pairs().any(|(name, _)| name == "nonce") {
            fixed.push(("nonce", &challenge.nonce));
        }
        if self.has_pkce() {
            fixed.extend([("code_challenge", &*hash), ("code_challenge_method", "S256")]);
        }
        url.set_query(Some(&without(url.query(), &|name| fixed.iter().any(|(own, _)| *own == name))));
        set_in_query(&mut url, &fixed);
        url
    }

    pub fn code_request(&self, code: &str, challenge: &Challenge) -> TokenRequest {
        let verifier = if self.has_pkce() { &challenge.verifier } else { "" };
        self.token_request(&[("code", code), ("redirect_uri", &challenge.redirect_uri), ("code_verifier", verifier)])
    }

    pub fn client_credentials_request(&self) -> TokenRequest {
        self.direct_request(&[("scope", &self.scope())])
    }

    pub fn password_request(&self, login: &Login) -> TokenRequest {
        self.direct_request(&[("username", &login.username), ("password", &login.password), ("scope", &self.scope())])
    }

    /// Starts the device flow. The extra parameters are in the body too, which is where this step has all others.
    pub fn device_request(&self) -> TokenRequest {
        let scope = self.scope();
        let extra = self.extra_parameters().filter(|(name, _)| !matches!(*name, "scope" | "client_id"));
        self.request(&self.endpoints.start, extra.chain([("scope", &*scope)]).collect())
    }

    pub fn device_poll_request(&self, device_code: &str) -> TokenRequest {
        self.token_request(&[("device_code", device_code)])
    }

    /// The request that gets the next token without the user, if there is one.
    pub fn refresh_request(&self, refresh_token: Option<&str>) -> Option<TokenRequest> {
        match refresh_token {
            Some(token) if self.flow != FlowKind::Implicit => {
                let url = self.endpoints.refresh.as_ref().unwrap_or(&self.endpoints.token);
                Some(self.request(url, vec![("grant_type", "refresh_token"), ("refresh_token", token)]))
            }
            _ => (self.flow == FlowKind::ClientCredentials).then(|| self.client_credentials_request()),
        }
    }

    pub(super) fn is_open_id(&self) -> bool {
        self.scopes.iter().any(|scope| scope == "openid")
    }

    fn has_pkce(&self) -> bool {
        self.uses_pkce && self.flow == FlowKind::AuthorizationCode
    }

    fn scope(&self) -> String {
        self.scopes.join(&self.scope_separator)
    }

    fn extra_parameters(&self) -> impl Iterator<Item = (&str, &str)> {
        self.parameters.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    fn with_parameters(&self, url: &Url) -> Url {
        let mut url = url.clone();
        set_in_query(&mut url, &self.extra_parameters().collect::<Vec<_>>());
        url
    }

    /// For a flow with no login page. Auth0 reads `audience` from the body there, so the extra parameters go in it too.
    fn direct_request(&self, fields: &[(&str, &str)]) -> TokenRequest {
        let is_own = |name: &str| {
            matches!(name, "grant_type" | "client_id" | "client_secret")
                || fields.iter().any(|(own, value)| *own == name && !value.is_empty())
        };
        let extra = self.extra_parameters().filter(|(name, _)| !is_own(name));
        self.token_request(&fields.iter().copied().chain(extra).collect::<Vec<_>>())
    }

    fn token_request(&self, fields: &[(&str, &str)]) -> TokenRequest {
        self.request(&self.endpoints.token, [&[("grant_type", self.flow.grant_type())], fields].concat())
    }

    fn request<'a>(&'a self, url: &Url, mut fields: Vec<(&'a str, &'a str)>) -> TokenRequest {
        let Client { id, secret, in_header } = &self.client;
        let header = |name: &str, value: &str| (name.to_owned(), value.to_owned());
        let mut headers =
            vec![header("Accept", "application/json"), header("Content-Type", "application/x-www-form-urlencoded")];
        if *in_header && !secret.is_empty() {
            // RFC 6749, 2.3.1: both are form-encoded first.
            headers.push(header(
                "Authorization",
                &Login { username: encode(id), password: encode(secret) }.basic_header(),
            ));
        } else {
            fields.extend([("client_id", id.as_str()), ("client_secret", secret)]);
        }
        TokenRequest { method: "POST".to_owned(), url: self.with_parameters(url), headers, body: form(&fields) }
    }
}

/// Leaves out empty fields, which OAuth treats as absent.
fn form(fields: &[(&str, &str)]) -> String {
    let filled = fields.iter().filter(|(_, value)| !value.is_empty());
    filled.map(|(name, value)| format!("{}={}", encode(name), encode(value))).collect::<Vec<_>>().join("&")
}

/// Adds the fields that have a value, in place of any of the same name.
fn set_in_query(url: &mut Url, fields: &[(&str, &str)]) {
    let kept = without(url.query(), &|name| fields.iter().any(|(own, value)| *own == name && !value.is_empty()));
    let query = [kept, form(fields)].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("&");
    url.set_query(Some(query.as_str()).filter(|query| !query.is_empty()));
}

fn without(query: Option<&str>, is_unwanted: &dyn Fn(&str) -> bool) -> String {
    let is_kept = |pair: &&str| url::form_urlencoded::parse(pair.as_bytes()).any(|(name, _)| !is_unwanted(&name));
    query.unwrap_or_default().split('&').filter(is_kept).collect::<Vec<_>>().join("&")
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub fn setup(flow: FlowKind) -> Setup {
        let url = |text: &str| text.parse().unwrap();
        Setup {
            flow,
            endpoints: Endpoints {
                start: url("https://id/a"),
                token: url("https://id/t"),
                refresh: None,
                issuer: None,
            },
            client: Client { id: "app".to_owned(), secret: String::new(), in_header: false },
            scopes: vec!["a".to_owned(), "b:c".to_owned()],
            scope_separator: " ".to_owned(),
            parameters: Vec::new(),
            uses_pkce: false,
            token_name: None,
        }
    }

    /// The verifier is the example in RFC 7636.
    pub fn challenge() -> Challenge {
        let verifier = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk".to_owned();
        Challenge { redirect_uri: "https://r/cb".to_owned(), state: "S".to_owned(), nonce: "N".to_owned(), verifier }
    }

    #[test]
    fn login_pages() {
        #[track_caller]
        fn check(flow: FlowKind, change: fn(&mut Setup), expected: &str) {
            let mut setup = setup(flow);
            change(&mut setup);
            let fixed = "client_id=app&redirect_uri=https%3A%2F%2Fr%2Fcb&state=S";
            assert_eq!(setup.authorization_url(&challenge()).query().unwrap(), expected.replace('…', fixed));
        }
        let (code, implicit) = (FlowKind::AuthorizationCode, FlowKind::Implicit);
        check(code, |_| {}, "response_type=code&scope=a%20b%3Ac&…");
        check(code, |it| it.scope_separator = ",".into(), "response_type=code&scope=a%2Cb%3Ac&…");
        check(
            code,
            |it| (it.uses_pkce, it.scopes) = (true, vec![]),
            "response_type=code&…&code_challenge=E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM&code_challenge_method=S256",
        );
        check(implicit, |it| (it.uses_pkce, it.scopes) = (true, vec![]), "response_type=token&…");
        check(
            implicit,
            |it| it.scopes = vec!["openid".into()],
            "response_type=id_token%20token&scope=openid&…&nonce=N",
        );
        check(
            code,
            |it| it.endpoints.start.set_query(Some("p=1&redirect%5Furi=x&client_id=other&response_type=token")),
            "p=1&response_type=code&scope=a%20b%3Ac&…",
        );
        check(
            implicit,
            |it| it.parameters = ["response_type", "state", "nonce"].map(|name| (name.into(), "x".into())).into(),
            "scope=a%20b%3Ac&response_type=x&…&nonce=N",
        );
    }

    #[test]
    fn token_requests() {
        #[track_caller]
        fn check(request: TokenRequest, expected: &str) {
            let authorization = request.headers.get(2).map_or("-", |(_, value)| value);
            assert_eq!(format!("{} {authorization} {}", request.url, request.body), expected);
        }
        let mut code = setup(FlowKind::AuthorizationCode);
        let exchange = "grant_type=authorization_code&code=1&redirect_uri=https%3A%2F%2Fr%2Fcb";
        check(code.code_request("1", &challenge()), &format!("https://id/t - {exchange}&client_id=app"));
        (code.uses_pkce, code.client.secret) = (true, "p&q".to_owned());
        let client = "client_id=app&client_secret=p%26q";
        let expected = format!("https://id/t - {exchange}&code_verifier={}&{client}", challenge().verifier);
        check(code.code_request("1", &challenge()), &expected);
        let refresh = "grant_type=refresh_token&refresh_token=R";
        check(code.refresh_request(Some("R")).unwrap(), &format!("https://id/t - {refresh}&{client}"));
        (code.endpoints.refresh, code.client.in_header) = ("https://id/r".parse().ok(), true);
        check(code.refresh_request(Some("R")).unwrap(), &format!("https://id/r Basic YXBwOnAlMjZx {refresh}"));
        assert_eq!(code.refresh_request(None), None);

        let mut password = Setup { scopes: vec![], ..setup(FlowKind::Password) };
        (password.client.id, password.client.in_header) = (String::new(), true);
        let login = Login { username: "é".to_owned(), password: "a b".to_owned() };
        check(password.password_request(&login), "https://id/t - grant_type=password&username=%C3%A9&password=a%20b");

        let parameters = vec![("realm".to_owned(), "x".to_owned())];
        let machine = Setup { parameters: parameters.clone(), ..setup(FlowKind::ClientCredentials) };
        let expected = "https://id/t?realm=x - grant_type=client_credentials&scope=a%20b%3Ac&realm=x&client_id=app";
        check(machine.refresh_request(None).unwrap(), expected);
        let device = Setup { parameters, ..setup(FlowKind::DeviceAuthorization) };
        check(device.device_request(), "https://id/a?realm=x - realm=x&scope=a%20b%3Ac&client_id=app");
    }
}
