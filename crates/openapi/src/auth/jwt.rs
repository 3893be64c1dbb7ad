//! What a JSON Web Token says. Its signature is the API's to check.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A token's payload, as the JSON text of an object, so that its numbers stay exact.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claims(String);

/// `None` for a token that is not a signed JWT. It may follow a word such as `Bearer`.
pub fn claims(token: &str) -> Option<Claims> {
    let parts: Vec<_> = token.rsplit(' ').next()?.splitn(4, '.').collect();
    let [_header, payload, _signature] = parts[..] else { return None };
    let text = String::from_utf8(URL_SAFE_NO_PAD.decode(payload.trim_end_matches('=')).ok()?).ok()?;
    serde_json::from_str::<Value>(&text).ok()?.is_object().then_some(Claims(text))
}

impl Claims {
    pub fn as_json(&self) -> &str {
        &self.0
    }

    pub fn expires_at(&self) -> Option<u64> {
        self.get("exp").as_f64().map(|seconds| seconds as u64)
    }

    /// Who is signed in, by the most readable claim there is.
    pub fn subject(&self) -> Option<String> {
        ["email", "preferred_username", "name", "sub"].iter().find_map(|key| self.get(key).as_str().map(str::to_owned))
    }

    pub(super) fn get(&self, key: &str) -> Value {
        serde_json::from_str::<Value>(&self.0).ok().and_then(|fields| fields.get(key).cloned()).unwrap_or_default()
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub fn jwt(payload: &str) -> String {
        format!("e30.{}.c2ln", URL_SAFE_NO_PAD.encode(payload))
    }

    #[track_caller]
    fn check(token: &str, expected: Option<(Option<u64>, Option<&str>)>) {
        let found = claims(token).map(|claims| (claims.expires_at(), claims.subject()));
        assert_eq!(found, expected.map(|(time, subject)| (time, subject.map(str::to_owned))));
    }

    #[test]
    fn expiry_and_subject() {
        check(&jwt(r#"{"exp": 12.5, "sub": "1", "name": "Zoë"}"#), Some((Some(12), Some("Zoë"))));
        check(&format!("Bearer {}", jwt(r#"{"exp": -1e99}"#)), Some((Some(0), None)));
        check(&jwt(r#"{"exp": "soon", "sub": 1}"#), Some((None, None)));
        for token in ["", "opaque", "a.b.c", "..", "a.e30.c.d.e", &jwt("[]")] {
            check(token, None);
        }
    }
}
