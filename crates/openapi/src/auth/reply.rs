//! What a provider sends back: redirects, tokens, device codes and errors.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use url::Url;

use super::{Challenge, Claims, FlowKind, Secret, Setup, claims};
use crate::{markup::web_url, text::shorten};

/// The most of a provider's own words that an error quotes.
const MAX_QUOTED_CHARACTERS: usize = 500;
/// RFC 8628's default.
const DEFAULT_POLL_SECONDS: u64 = 5;

/// The fields of a provider's successful answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Reply(pub(super) Map<String, Value>);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct OAuthError {
    /// The provider's `error`, such as `invalid_grant`. Empty where it gave none.
    pub code: String,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tokens {
    pub secret: Secret,
    pub refresh_token: Option<String>,
    pub expires_at: Option<u64>,
    /// Those granted, where the provider says.
    pub scopes: Option<Vec<String>>,
    /// Of the ID token.
    pub identity: Option<Claims>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callback {
    Code(String),
    Tokens(Tokens),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DeviceCode {
    pub device_code: String,
    pub user_code: String,
    pub verification_url: Url,
    pub poll_seconds: u64,
    pub expires_at: Option<u64>,
}

impl Reply {
    /// Reads an endpoint's answer. Some providers answer in a form's encoding, and some refuse with status 200.
    pub fn read(status: u16, body: &str) -> Result<Reply, OAuthError> {
        let reply = Reply::fields_of(body);
        reply.check_for_error()?;
        match body.trim() {
            _ if (200..300).contains(&status) => Ok(reply),
            "" => Err(format!("The provider answered with status {status}.").into()),
            body => Err(format!("The provider answered with status {status}: {}", quote(body)).into()),
        }
    }

    /// `nonce` is what the ID token must repeat, if the login page was given one.
    pub fn tokens(&self, setup: &Setup, nonce: Option<&str>, now: u64) -> Result<Tokens, OAuthError> {
        let value = self.required(setup.token_name.as_deref().unwrap_or("access_token"))?;
        let word = self.text("token_type").filter(|word| !word.eq_ignore_ascii_case("bearer"));
        let identity = self.text("id_token").and_then(|token| claims(&token));
        if let Some(identity) = &identity {
            check_identity(identity, setup, nonce)?;
        }
        let separator = Some(setup.scope_separator.as_str()).filter(|it| !it.is_empty()).unwrap_or(" ");
        let split =
            |scope: String| scope.replace(separator, " ").split([' ', ',']).map(str::to_owned).collect::<Vec<_>>();
        Ok(Tokens {
            refresh_token: self.text("refresh_token"),
            expires_at: self.expires_at(now).or_else(|| claims(&value)?.expires_at()),
            scopes: self.text("scope").map(|scope| split(scope).into_iter().filter(|it| !it.is_empty()).collect()),
            secret: Secret::Token { word: word.unwrap_or_else(|| "Bearer".to_owned()), value },
            identity,
        })
    }

    pub fn device_code(&self, now: u64) -> Result<DeviceCode, OAuthError> {
        let names = ["verification_uri_complete", "verification_uri", "verification_url"];
        let url = names.iter().find_map(|name| web_url(&self.text(name)?, None));
        Ok(DeviceCode {
            device_code: self.required("device_code")?,
            user_code: self.required("user_code")?,
            verification_url: url
                .ok_or("The provider's reply has no web address in \"verification_uri\".".to_owned())?,
            poll_seconds: self.seconds("interval").unwrap_or(DEFAULT_POLL_SECONDS),
            expires_at: self.expires_at(now),
        })
    }

    pub(super) fn fields_of(body: &str) -> Reply {
        Reply(serde_json::from_str(body).unwrap_or_else(|_| form_fields(body.trim()).collect()))
    }

    pub(super) fn text(&self, name: &str) -> Option<String> {
        match self.0.get(name)? {
            Value::String(text) => Some(text.clone()).filter(|text| !text.is_empty()),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        }
    }

    fn required(&self, name: &str) -> Result<String, OAuthError> {
        self.text(name).ok_or_else(|| format!("The provider's reply has no \"{name}\".").into())
    }

    /// Zero is how some providers say "never".
    fn seconds(&self, name: &str) -> Option<u64> {
        Some(self.text(name)?.parse::<f64>().ok()? as u64).filter(|seconds| *seconds > 0)
    }

    fn expires_at(&self, now: u64) -> Option<u64> {
        self.seconds("expires_in").map(|seconds| now.saturating_add(seconds))
    }

    fn check_for_error(&self) -> Result<(), OAuthError> {
        let Some(code) = self.text("error") else { return Ok(()) };
        let words = [Some(code.clone()), self.text("error_description"), self.text("error_uri")];
        let words = words.into_iter().flatten().collect::<Vec<_>>().join(": ");
        Err(OAuthError { code, message: format!("The provider said: {}", quote(&words)) })
    }
}

impl Challenge {
    /// Whether `url` is the redirect URI with an answer on it.
    pub fn is_answered_by(&self, url: &Url) -> bool {
        let is_same = |own: Url| own[..url::Position::AfterPath] == url[..url::Position::AfterPath];
        Url::parse(&self.redirect_uri).is_ok_and(is_same) && (url.query().is_some() || url.fragment().is_some())
    }

    /// Reads the URL that the login ended at.
    pub fn read_callback(&self, setup: &Setup, url: &Url, now: u64) -> Result<Callback, OAuthError> {
        let reply = Reply([url.query(), url.fragment()].into_iter().flatten().flat_map(form_fields).collect());
        let state = reply.text("state");
        // Some providers leave the state off their errors. Showing one gives nothing away.
        if state.is_none() || state.as_ref() == Some(&self.state) {
            reply.check_for_error()?;
        }
        if state.as_ref() != Some(&self.state) {
            return Err("The reply was refused: its \"state\" is not the one that was sent.".to_owned().into());
        }
        check_issuer(reply.text("iss").as_deref(), setup)?;
        match setup.flow {
            FlowKind::Implicit => reply.tokens(setup, self.nonce_sent(setup), now).map(Callback::Tokens),
            _ => reply.required("code").map(Callback::Code),
        }
    }

    pub fn nonce_sent(&self, setup: &Setup) -> Option<&str> {
        setup.is_open_id().then_some(&self.nonce)
    }
}

impl From<String> for OAuthError {
    fn from(message: String) -> OAuthError {
        OAuthError { code: String::new(), message }
    }
}

fn check_identity(identity: &Claims, setup: &Setup, nonce: Option<&str>) -> Result<(), String> {
    if nonce.is_some_and(|nonce| identity.get("nonce") != nonce) {
        return Err("The ID token was refused: its \"nonce\" is not the one that was sent.".to_owned());
    }
    check_issuer(identity.get("iss").as_str(), setup)
}

fn check_issuer(named: Option<&str>, setup: &Setup) -> Result<(), String> {
    match (named, &setup.endpoints.issuer) {
        (Some(named), Some(expected)) if named.trim_end_matches('/') != expected.trim_end_matches('/') => {
            Err(format!("The reply was refused: it is from {}, not from {expected}.", quote(named)))
        }
        _ => Ok(()),
    }
}

fn form_fields(text: &str) -> impl Iterator<Item = (String, Value)> {
    url::form_urlencoded::parse(text.as_bytes()).map(|(name, value)| (name.into_owned(), Value::from(value)))
}

fn quote(words: &str) -> String {
    shorten(words, MAX_QUOTED_CHARACTERS)
}

#[cfg(test)]
mod tests {
    use super::super::{
        jwt::tests::jwt,
        oauth::tests::{challenge, setup},
    };
    use super::*;

    fn describe(tokens: Tokens) -> String {
        let Tokens { secret: Secret::Token { word, value }, refresh_token, expires_at, scopes, .. } = tokens else {
            panic!("not a token")
        };
        format!("{word} {} {refresh_token:?} {expires_at:?} {scopes:?}", value.split('.').next().unwrap())
    }

    #[test]
    fn token_replies() {
        #[track_caller]
        fn check(status: u16, body: &str, expected: &str) {
            let tokens = Reply::read(status, body).and_then(|it| it.tokens(&setup(FlowKind::Password), None, 100));
            assert_eq!(tokens.map_or_else(|error| error.message, describe), expected);
        }
        let full = r#"{"access_token": "A", "token_type": "bearer", "expires_in": 60, "refresh_token": "R"}"#;
        check(200, full, r#"Bearer A Some("R") Some(160) None"#);
        check(200, "access_token=A&scope=a%2Cb+c&expires_in=5\n", r#"Bearer A None Some(105) Some(["a", "b", "c"])"#);
        check(200, r#"{"access_token": "A", "token_type": "DPoP", "expires_in": 0}"#, "DPoP A None None None");
        check(200, "access_token=A&expires_in=1e99", &format!("Bearer A None Some({}) None", u64::MAX));
        check(200, &format!("access_token={}", jwt(r#"{"exp": 7}"#)), "Bearer e30 None Some(7) None");
        check(200, r#"{"token": "A"}"#, "The provider's reply has no \"access_token\".");
        check(200, r#"{"error": "bad", "error_description": "Très bad"}"#, "The provider said: bad: Très bad");
        check(401, r#"{"detail": "No"}"#, r#"The provider answered with status 401: {"detail": "No"}"#);
        check(502, "", "The provider answered with status 502.");
        check(500, &"é".repeat(501), &format!("The provider answered with status 500: {}…", "é".repeat(500)));
    }

    #[test]
    fn another_field_can_be_the_token() {
        let setup = Setup { token_name: Some("id_token".to_owned()), ..setup(FlowKind::Password) };
        let tokens = Reply::read(200, "access_token=A&id_token=I").unwrap().tokens(&setup, None, 0).unwrap();
        assert_eq!(tokens.secret.text(), Some("I"));
    }

    #[test]
    fn callbacks() {
        #[track_caller]
        fn check(flow: FlowKind, answer: &str, expected: &str) {
            let mut setup = Setup { scopes: vec!["openid".to_owned()], ..setup(flow) };
            setup.endpoints.issuer = Some("https://id".to_owned());
            let found = match challenge().read_callback(&setup, &format!("https://r/cb{answer}").parse().unwrap(), 0) {
                Ok(Callback::Code(code)) => code,
                Ok(Callback::Tokens(tokens)) => describe(tokens),
                Err(error) => error.message,
            };
            assert_eq!(found, expected);
        }
        let (code, implicit) = (FlowKind::AuthorizationCode, FlowKind::Implicit);
        let wrong_state = "The reply was refused: its \"state\" is not the one that was sent.";
        let wrong_nonce = "The ID token was refused: its \"nonce\" is not the one that was sent.";
        let wrong_issuer = "The reply was refused: it is from other, not from https://id.";
        check(code, "?code=a%2Fb&state=S&iss=https://id/#_=_", "a/b");
        check(code, "?code=1", wrong_state);
        check(code, "?code=1&state=T", wrong_state);
        check(code, "?error=no&state=T", wrong_state);
        check(code, "?code=1&state=S&iss=other", wrong_issuer);
        check(code, "?error=access_denied&error_description=Not+you", "The provider said: access_denied: Not you");
        check(code, "#access_token=A&state=S", "The provider's reply has no \"code\".");
        let with_identity = |payload| format!("#access_token=A&state=S&id_token={}", jwt(payload));
        check(implicit, &with_identity(r#"{"nonce": "N"}"#), "Bearer A None None None");
        check(implicit, &with_identity(r#"{"nonce": "M"}"#), wrong_nonce);
        check(implicit, &with_identity("{}"), wrong_nonce);
        check(implicit, &with_identity(r#"{"nonce": "N", "iss": "other"}"#), wrong_issuer);
    }

    #[test]
    fn only_the_redirect_uri_ends_a_login() {
        let check =
            |url: &str, expected| assert_eq!(challenge().is_answered_by(&url.parse().unwrap()), expected, "{url}");
        check("https://R:443/cb?code=1", true);
        check("https://r/cb#access_token=1", true);
        for url in ["https://r/cb", "https://r/cb/more?code=1", "http://r/cb?code=1", "https://id/a?to=https://r/cb"] {
            check(url, false);
        }
    }

    #[test]
    fn device_codes() {
        let read = |more: &str| Reply::read(200, &format!("device_code=D&user_code=U&{more}")).unwrap().device_code(10);
        let code = read("verification_uri=https://id/d&verification_uri_complete=https://id/U&expires_in=5").unwrap();
        assert_eq!((code.verification_url.as_str(), code.poll_seconds, code.expires_at), ("https://id/U", 5, Some(15)));
        assert!(read("verification_uri=javascript:1").is_err());
    }
}
