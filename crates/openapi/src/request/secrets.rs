//! Credentials in a request: adding them, and hiding them from the screen.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::{Body, Form, PartContent, Request, media};
use crate::{spec::Location, text::encode};

/// Stands for a secret. No URL or shell treats it specially enough to need escaping.
pub const MASK: &str = "********";

/// What would end a cookie or its header. The rest passes, since the key is usually copied from a cookie.
const ENDS_A_COOKIE: &AsciiSet = &CONTROLS.add(b';');

/// A secret value and where it goes: `Header`, `Query` or `Cookie`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Credential {
    pub location: Location,
    pub name: String,
    /// Not encoded. For a header, its whole value, such as `Bearer abc`.
    pub value: String,
}

impl Request {
    /// Adds a credential, in place of any value of the same name.
    pub fn add_credential(&mut self, credential: &Credential) {
        let Credential { location, name, value } = credential;
        match location {
            Location::Query | Location::QueryString => {
                let query = with_pair(self.url.query(), "&", name, format!("{}={}", encode(name), encode(value)));
                self.url.set_query(Some(&query));
            }
            Location::Cookie => {
                let encode = |text| utf8_percent_encode(text, ENDS_A_COOKIE);
                let pair = format!("{}={}", encode(name), encode(value));
                self.set_header("Cookie", &with_pair(self.header("cookie"), "; ", name, pair));
            }
            Location::Header | Location::Path => self.set_header(name, value),
        }
        self.secrets.push((*location, name.clone()));
    }

    /// `Authorization` and `Proxy-Authorization` always are.
    pub fn is_secret(&self, location: Location, name: &str) -> bool {
        let always = location == Location::Header
            && ["authorization", "proxy-authorization"].iter().any(|it| it.eq_ignore_ascii_case(name));
        always || self.secrets.iter().any(|(place, secret)| *place == location && secret.eq_ignore_ascii_case(name))
    }

    /// Removes the secret headers, query parameters and cookies that still have the value they had in `original`.
    pub fn remove_secrets_of(&mut self, original: &Request) {
        let without = |list: Option<&str>, before: Option<&str>, separator, location| {
            let is_secret = |pair: &&str| {
                original.is_secret(location, &decode(pair.split('=').next().unwrap_or_default()))
                    && before.is_some_and(|before| before.split(separator).any(|old| old.trim() == pair.trim()))
            };
            let kept: Vec<_> = list?.split(separator).filter(|pair| !is_secret(pair)).collect();
            (!kept.is_empty()).then(|| kept.join(separator))
        };
        self.url.set_query(without(self.url.query(), original.url.query(), "&", Location::Query).as_deref());
        match without(self.header("cookie"), original.header("cookie"), ";", Location::Cookie) {
            Some(cookies) => self.set_header("Cookie", &cookies),
            None => self.remove_header("cookie"),
        }
        self.headers.retain(|it| {
            !original.is_secret(Location::Header, &it.name) || original.header(&it.name) != Some(&it.value)
        });
    }

    /// The request with `MASK` in place of each secret, for the screen.
    pub fn masked(&self) -> Request {
        let mask_pairs =
            |list: &str, separator, location| mask_pairs(list, separator, |name| self.is_secret(location, name));
        let mut masked = self.clone();
        masked.url.set_query(self.url.query().map(|query| mask_pairs(query, "&", Location::Query)).as_deref());
        for (_, text) in self.secrets.iter().filter(|(place, text)| *place == Location::Path && !text.is_empty()) {
            masked.url.set_path(&masked.url.path().replace(text, MASK));
        }
        for header in &mut masked.headers {
            if self.is_secret(Location::Header, &header.name) {
                let scheme =
                    header.value.split_once(' ').filter(|(scheme, _)| header.is("authorization") && is_scheme(scheme));
                header.value = scheme.map_or(MASK.to_owned(), |(scheme, _)| format!("{scheme} {MASK}"));
            } else if header.is("cookie") {
                header.value = mask_pairs(&header.value, ";", Location::Cookie);
            }
        }
        masked
    }
}

impl Form {
    /// `Request::masked`, and also the form fields whose format is `password`.
    pub fn masked(&self, request: &Request) -> Request {
        let fields = || self.body.iter().filter(|body| body.is_named).flat_map(|body| &body.fields);
        let is_secret = |name: &str| fields().any(|it| it.name == name && it.schema.format() == Some("password"));
        let mut masked = request.masked();
        match &mut masked.body {
            Some(Body::Text(text)) if request.header("content-type").is_some_and(media::is_form) => {
                *text = mask_pairs(text, "&", is_secret);
            }
            Some(Body::Multipart(parts)) => {
                for part in parts.iter_mut().filter(|part| is_secret(&part.name)) {
                    part.content = PartContent::Text(MASK.to_owned());
                }
            }
            _ => {}
        }
        masked
    }
}

fn mask_pairs(list: &str, separator: &str, is_secret: impl Fn(&str) -> bool) -> String {
    let mask = |pair: &str| match pair.split_once('=') {
        Some((name, _)) if is_secret(&decode(name)) => format!("{name}={MASK}"),
        _ => pair.to_owned(),
    };
    list.split(separator).map(mask).collect::<Vec<_>>().join(separator)
}

fn with_pair(list: Option<&str>, separator: &str, name: &str, pair: String) -> String {
    let pairs = list.unwrap_or_default().split(separator.trim()).map(str::trim).filter(|other| !other.is_empty());
    let others = pairs.filter(|other| decode(other.split('=').next().unwrap_or_default()) != name);
    others.chain([pair.as_str()]).collect::<Vec<_>>().join(separator)
}

/// An API key may stand in `Authorization` with no scheme before it, and its first word is then secret too.
fn is_scheme(word: &str) -> bool {
    ["basic", "bearer", "digest", "dpop", "token"].iter().any(|scheme| scheme.eq_ignore_ascii_case(word))
}

fn decode(name: &str) -> String {
    percent_decode_str(name.trim()).decode_utf8_lossy().into_owned()
}
