//! What the user holds for a scheme, and how it goes into a request.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, Serialize};

use super::{ALL_OPERATIONS, Scheme, SchemeKind};
use crate::{encoding::is_token, request::Credential, spec::Location};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Secret {
    /// A key or token that was typed or preset.
    Key(String),
    /// For `ALL_OPERATIONS`, the name and the value of a header.
    Login(Login),
    /// From a provider. `word` is its `token_type`.
    Token { word: String, value: String },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Login {
    pub username: String,
    pub password: String,
}

impl Secret {
    /// The key or token. A login has none.
    pub fn text(&self) -> Option<&str> {
        match self {
            Secret::Key(value) | Secret::Token { value, .. } => Some(value),
            Secret::Login(_) => None,
        }
    }
}

impl Login {
    /// The value of an `Authorization` header, in UTF-8.
    pub fn basic_header(&self) -> String {
        format!("Basic {}", STANDARD.encode(format!("{}:{}", self.username, self.password)))
    }
}

impl Scheme {
    /// `None` if the secret is of the wrong kind, as when the spec has changed since it was saved.
    pub fn credential(&self, secret: &Secret) -> Option<Credential> {
        let value = match (&self.kind, secret) {
            (&SchemeKind::ApiKey { location, name }, Secret::Key(value)) => {
                return Some(Credential { location, name: name.to_owned(), value: value.clone() });
            }
            (_, Secret::Login(Login { username, password })) if self.name == ALL_OPERATIONS => {
                return Some(Credential {
                    location: Location::Header,
                    name: username.clone(),
                    value: password.clone(),
                });
            }
            (SchemeKind::Basic, Secret::Login(login)) => login.basic_header(),
            (SchemeKind::Http { word, .. }, Secret::Key(value)) => format!("{word} {}", without_word(value, word)),
            (SchemeKind::OAuth(_), Secret::Key(value)) => format!("Bearer {}", without_word(value, "Bearer")),
            (SchemeKind::OAuth(_), Secret::Token { word, value }) => format!("{word} {value}"),
            _ => return None,
        };
        Some(Credential { location: Location::Header, name: "Authorization".to_owned(), value })
    }

    /// Whether `credential`, which was entered for another scheme, is just what this one asks for.
    pub fn is_met_by(&self, credential: &Credential) -> bool {
        let Some(own) = self.credential(&Secret::Key(String::new())) else { return false };
        own.location == credential.location
            && own.name.eq_ignore_ascii_case(&credential.name)
            && credential.value.starts_with(&own.value)
    }

    /// Tidies what was entered, or says why it cannot be sent.
    pub fn accept(&self, entered: Secret) -> Result<Secret, String> {
        let secret = match entered {
            Secret::Key(value) => Secret::Key(value.trim().to_owned()),
            Secret::Login(Login { username, password }) if self.name == ALL_OPERATIONS => {
                let (name, value) = (username.trim().trim_end_matches(':'), self.accept(Secret::Key(password))?);
                if name.is_empty() {
                    return Ok(value);
                }
                if !is_token(name) {
                    return Err(format!("\"{name}\" is not a valid header name."));
                }
                let password = value.text().unwrap_or_default().to_owned();
                Secret::Login(Login { username: name.to_owned(), password })
            }
            other => other,
        };
        let refusal = match &secret {
            _ if self.credential(&secret).is_none() => {
                return Err(format!("\"{}\" ({}) does not take this kind of credential.", self.name, self.label()));
            }
            Secret::Key(value) if value.is_empty() => "Enter a value.",
            Secret::Key(value) if value.contains(char::is_control) => {
                "The value has a line break or control character."
            }
            Secret::Login(login) if *login == Login::default() => "Enter a user name or a password.",
            Secret::Login(login) if login.username.contains(':') => "HTTP Basic allows no colon in the user name.",
            _ => return Ok(secret),
        };
        Err(refusal.to_owned())
    }
}

/// People paste a token with its `Bearer` as often as without.
fn without_word<'a>(value: &'a str, word: &str) -> &'a str {
    match value.split_once(' ') {
        Some((first, rest)) if first.eq_ignore_ascii_case(word) => rest.trim_start(),
        _ => value,
    }
}

#[cfg(test)]
mod tests {
    use super::{super::scheme::tests::scheme, *};

    #[track_caller]
    fn check(definition: &str, entered: Secret, expected: &str) {
        let scheme = scheme(definition);
        let found = scheme.accept(entered).map(|secret| scheme.credential(&secret).unwrap());
        let found = found.map_or_else(|error| error, |it| format!("{:?} {}: {}", it.location, it.name, it.value));
        assert_eq!(found, expected);
    }

    fn key(value: &str) -> Secret {
        Secret::Key(value.to_owned())
    }

    fn login(username: &str, password: &str) -> Secret {
        Secret::Login(Login { username: username.to_owned(), password: password.to_owned() })
    }

    #[test]
    fn secrets_go_where_their_scheme_says() {
        check("{type: apiKey, in: query, name: k}", key(" a&b\n"), "Query k: a&b");
        check("{type: apiKey, in: cookie, name: k}", key("1"), "Cookie k: 1");
        check("{type: apiKey, in: header, name: Authorization}", key("Bearer 1"), "Header Authorization: Bearer 1");
        check("{type: basic}", login("test", "123£"), "Header Authorization: Basic dGVzdDoxMjPCow==");
        check("{type: basic}", login("key", ""), "Header Authorization: Basic a2V5Og==");
        check("{type: http, scheme: bearer}", key("abc"), "Header Authorization: Bearer abc");
        check("{type: http, scheme: bearer}", key("bearer  abc"), "Header Authorization: Bearer abc");
        check("{type: http, scheme: digest}", key("a=1, b=2"), "Header Authorization: Digest a=1, b=2");
        check("{type: oauth2}", key("Bearer abc"), "Header Authorization: Bearer abc");
        check("{type: oauth2}", Secret::Token { word: "MAC".into(), value: "1".into() }, "Header Authorization: MAC 1");
    }

    #[test]
    fn the_token_for_all_operations_is_a_bearer_token_or_a_named_header() {
        let any = Scheme::required_as(crate::testing::spec("openapi: 3.1.0"), ALL_OPERATIONS);
        let sent = |entered| any.accept(entered).map(|secret| any.credential(&secret).unwrap());
        let (bearer, named) = (sent(login("", "Bearer abc")).unwrap(), sent(login(" X-Key: ", " abc")).unwrap());
        assert_eq!(
            [&bearer.name, &bearer.value, &named.name, &named.value],
            ["Authorization", "Bearer abc", "X-Key", "abc"]
        );
        assert_eq!(sent(login("X Key", "abc")).unwrap_err(), "\"X Key\" is not a valid header name.");
        assert_eq!(sent(login("X-Key", "")).unwrap_err(), "Enter a value.");

        let is_met = |definition| [&bearer, &named].map(|credential| scheme(definition).is_met_by(credential));
        assert_eq!(is_met("{type: oauth2}"), [true, false]);
        assert_eq!(is_met("{type: apiKey, in: header, name: x-key}"), [false, true]);
        assert_eq!(is_met("{type: http, scheme: digest}"), [false, false]);
        assert_eq!(is_met("{type: basic}"), [false, false]);
    }

    #[test]
    fn what_cannot_be_sent_is_refused() {
        check("{type: oauth2}", key(" "), "Enter a value.");
        check("{type: oauth2}", key("a\r\nX: 1"), "The value has a line break or control character.");
        check("{type: basic}", login("", ""), "Enter a user name or a password.");
        check("{type: basic}", login("a:b", "c"), "HTTP Basic allows no colon in the user name.");
        check("{type: basic}", key("1"), "\"s\" (HTTP Basic) does not take this kind of credential.");
    }
}
