//! Lets a plugin's interceptors see and change a token exchange without seeing its long-lived secrets.

use serde_json::Value;

use super::{Reply, TokenRequest};
use crate::text::encode;

/// Each placeholder with the secret that it stands for. No encoding changes a placeholder.
#[derive(Debug, Default)]
pub struct Concealment(Vec<(String, String)>);

impl Concealment {
    /// The request with placeholders for the client's secret and the refresh token.
    pub fn of_request(request: &TokenRequest) -> (TokenRequest, Concealment) {
        let (mut shown, mut hidden) = (request.clone(), Concealment::default());
        let fields = url::form_urlencoded::parse(request.body.as_bytes()).map(|(name, value)| match &*name {
            "client_secret" | "refresh_token" => format!("{name}={}", hidden.hide(&name, &value)),
            _ => format!("{}={}", encode(&name), encode(&value)),
        });
        shown.body = fields.collect::<Vec<_>>().join("&");
        for (_, value) in &mut shown.headers {
            if let Some(encoded) = value.strip_prefix("Basic ") {
                *value = format!("Basic {}", hidden.hide("client", encoded));
            }
        }
        (shown, hidden)
    }

    /// A reply's body with a placeholder for the refresh token.
    pub fn of_reply(body: &str) -> (String, Concealment) {
        let (mut reply, mut hidden) = (Reply::fields_of(body), Concealment::default());
        let Some(token) = reply.text("refresh_token") else { return (body.to_owned(), hidden) };
        reply.0.insert("refresh_token".to_owned(), hidden.hide("refresh_token", &token).into());
        (Value::from(reply.0).to_string(), hidden)
    }

    /// Puts the secrets back into what the interceptors made of `original`, unless that now goes to another origin.
    pub fn restore_request(&self, original: &TokenRequest, mut changed: TokenRequest) -> Result<TokenRequest, String> {
        if changed.url.origin() != original.url.origin() && !self.0.is_empty() {
            let origin = changed.url.origin().ascii_serialization();
            return Err(format!("A plugin redirected the token request to {origin}. Secrets are not sent there."));
        }
        changed.body = self.restore_body(&changed.body);
        for (_, value) in &mut changed.headers {
            *value = self.restore(value, str::to_owned);
        }
        Ok(changed)
    }

    /// The body may be a form or JSON, since interceptors often turn one into the other.
    pub fn restore_body(&self, body: &str) -> String {
        let in_json = |secret: &str| {
            let quoted = Value::from(secret).to_string();
            quoted.get(1..quoted.len() - 1).unwrap_or_default().to_owned()
        };
        self.restore(body, if body.trim_start().starts_with('{') { in_json } else { encode })
    }

    fn hide(&mut self, name: &str, secret: &str) -> String {
        let placeholder = format!("__hidden_{name}__");
        self.0.push((placeholder.clone(), secret.to_owned()));
        placeholder
    }

    fn restore(&self, text: &str, escape: fn(&str) -> String) -> String {
        self.0.iter().fold(text.to_owned(), |text, (placeholder, secret)| text.replace(placeholder, &escape(secret)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::{FlowKind, oauth::tests::setup};
    use super::*;

    fn refresh_request(in_header: bool) -> TokenRequest {
        let mut setup = setup(FlowKind::Password);
        (setup.client.secret, setup.client.in_header) = ("s&\"t".to_owned(), in_header);
        setup.refresh_request(Some("R/1")).unwrap()
    }

    #[test]
    fn secrets_are_hidden_and_come_back() {
        let start = "grant_type=refresh_token&refresh_token=__hidden_refresh_token__";
        for (in_header, body, header) in [
            (false, format!("{start}&client_id=app&client_secret=__hidden_client_secret__"), None),
            (true, start.to_owned(), Some("Basic __hidden_client__")),
        ] {
            let request = refresh_request(in_header);
            let (shown, hidden) = Concealment::of_request(&request);
            assert_eq!((&shown.body, shown.headers.get(2).map(|(_, value)| value.as_str())), (&body, header));
            assert_eq!(hidden.restore_request(&request, shown).unwrap(), request);
        }
    }

    #[test]
    fn a_changed_request_gets_them_in_its_own_encoding_and_only_at_its_origin() {
        let request = refresh_request(false);
        let (shown, hidden) = Concealment::of_request(&request);
        assert_eq!(hidden.restore_body(r#"{"s": "__hidden_client_secret__"}"#), r#"{"s": "s&\"t"}"#);
        let moved = TokenRequest { url: "https://other/t".parse().unwrap(), ..shown };
        assert!(hidden.restore_request(&request, moved).unwrap_err().contains("https://other"));
    }

    #[test]
    fn replies_hide_the_refresh_token() {
        for body in [r#"{"access_token": "A", "refresh_token": "R\/1"}"#, "access_token=A&refresh_token=R%2F1"] {
            let (shown, hidden) = Concealment::of_reply(body);
            assert_eq!(shown, r#"{"access_token":"A","refresh_token":"__hidden_refresh_token__"}"#);
            assert_eq!(hidden.restore_body(&shown), r#"{"access_token":"A","refresh_token":"R/1"}"#);
        }
        assert_eq!(Concealment::of_reply("Bad gateway").0, "Bad gateway");
    }
}
