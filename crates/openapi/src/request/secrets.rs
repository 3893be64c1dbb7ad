//! Credentials in a request: adding them, and hiding them from the screen.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::{Request, style::Escape};
use crate::spec::Location;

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
                let encode = |text| Escape::All.apply(text);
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
        let mask_pairs = |list: &str, separator, location| {
            let mask = |pair: &str| match pair.split_once('=') {
                Some((name, _)) if self.is_secret(location, &decode(name)) => format!("{name}={MASK}"),
                _ => pair.to_owned(),
            };
            list.split(separator).map(mask).collect::<Vec<_>>().join(separator)
        };
        let mut masked = self.clone();
        masked.url.set_query(self.url.query().map(|query| mask_pairs(query, "&", Location::Query)).as_deref());
        for header in &mut masked.headers {
            if self.is_secret(Location::Header, &header.name) {
                let scheme = header.value.split_once(' ').filter(|_| header.is("authorization"));
                header.value = scheme.map_or(MASK.to_owned(), |(scheme, _)| format!("{scheme} {MASK}"));
            } else if header.is("cookie") {
                header.value = mask_pairs(&header.value, ";", Location::Cookie);
            }
        }
        masked
    }
}

fn with_pair(list: Option<&str>, separator: &str, name: &str, pair: String) -> String {
    let pairs = list.unwrap_or_default().split(separator).filter(|other| !other.is_empty());
    let others = pairs.filter(|other| decode(other.split('=').next().unwrap_or_default()) != name);
    others.chain([pair.as_str()]).collect::<Vec<_>>().join(separator)
}

fn decode(name: &str) -> String {
    percent_decode_str(name.trim()).decode_utf8_lossy().into_owned()
}
