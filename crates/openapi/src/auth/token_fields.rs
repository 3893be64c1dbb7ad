//! The fields of a response that may hold a token, as that of a login does.

use speclens_names::words_of;

use super::claims;
use crate::{Document, Format, Node};

/// A longer response is no login's.
const MAX_BODY_BYTES: usize = 64 * 1024;
const MAX_DEPTH: usize = 3;
const MAX_FIELDS: usize = 3;
const MIN_TOKEN_BYTES: usize = 8;

const TOKEN_WORDS: [&str; 7] = ["token", "jwt", "access", "bearer", "key", "apikey", "accesstoken"];
/// With these, a name is that of another token than a request's.
const OTHER_WORDS: [&str; 11] =
    ["refresh", "csrf", "xsrf", "page", "next", "continuation", "type", "public", "expires", "url", "idempotency"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenField {
    /// Such as `data.access_token`.
    pub path: String,
    pub value: String,
}

/// The first few in a JSON `body`, by their names or because they hold a JWT.
pub fn token_fields(body: &str) -> Vec<TokenField> {
    let mut found = Vec::new();
    if body.len() <= MAX_BODY_BYTES {
        collect(Document::parse_as(body.to_owned(), Format::Json).root(), &[], &mut found);
    }
    found.truncate(MAX_FIELDS);
    found
}

fn collect(object: Node, holders: &[&str], found: &mut Vec<TokenField>) {
    for (name, member) in object.entries() {
        let path = [holders, &[name]].concat();
        match member.as_str() {
            Some(value) if is_token(name, value) => {
                found.push(TokenField { path: path.join("."), value: value.to_owned() })
            }
            None if path.len() < MAX_DEPTH => collect(member, &path, found),
            _ => {}
        }
    }
}

fn is_token(name: &str, value: &str) -> bool {
    let words = words_of(name);
    let has_one_of = |listed: &[&str]| words.iter().any(|word| listed.contains(&word.as_str()));
    let token = value.strip_prefix("Bearer ").unwrap_or(value);
    let could_be_sent = token.len() >= MIN_TOKEN_BYTES && token.bytes().all(|byte| byte.is_ascii_graphic());
    could_be_sent && !has_one_of(&OTHER_WORDS) && (has_one_of(&TOKEN_WORDS) || claims(token).is_some())
}

#[cfg(test)]
mod tests {
    #[track_caller]
    fn check(body: &str, expected: &[&str]) {
        assert_eq!(super::token_fields(body).iter().map(|field| &field.path).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn finds_a_logins_token_and_no_other() {
        check(
            r#"{"access_token": "12345678", "refresh_token": "12345678", "token_type": "bearerish"}"#,
            &["access_token"],
        );
        check(r#"{"data": {"user": {"authToken": "Bearer 12345678"}}, "name": "12345678"}"#, &["data.user.authToken"]);
        check(r#"{"ticket": "eyJhbGciOiJub25lIn0.eyJzdWIiOiJhIn0.c2ln"}"#, &["ticket"]);
        check(r#"{"nextPageToken": "12345678", "key": "short", "token": "not a token at all"}"#, &[]);
        check("<html>", &[]);
    }
}
