use std::fmt;

use serde::{Deserialize, Serialize};
use url::Url;

/// The scheme of pasted text and of picked or dropped files: `local://ID/PATH`, with a new ID each time.
pub const LOCAL_SCHEME: &str = "local";

/// What credentials, grants and records belong to: a spec's URL without its login, query and fragment.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct SpecId(String);

impl SpecId {
    pub fn of(url: &Url) -> Self {
        let host = &url[url::Position::BeforeHost..url::Position::AfterPath];
        Self(format!("{}://{host}", url.scheme()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The origin that serves the spec. A file or pasted text has none.
    pub fn site(&self) -> Option<String> {
        web_origin(&Url::parse(&self.0).ok()?)
    }

    /// Whether the spec may reach `target` with no grant: its own origin, or for a file its own folder and below.
    pub fn owns(&self, target: &Url) -> bool {
        if let Some(site) = self.site() {
            return web_origin(target) == Some(site);
        }
        let target = Self::of(target).0;
        if self.0.starts_with("file:") {
            let folder = self.0.trim_end_matches(|character| character != '/');
            // An encoded separator could hide a `..` from the URL parser, but not from the file system.
            let is_plain = |rest: &str| !["%2f", "%5c"].iter().any(|code| rest.to_ascii_lowercase().contains(code));
            return target.strip_prefix(folder).is_some_and(is_plain);
        }
        // The user chose every file under one local ID.
        self.0.split('/').take(3).eq(target.split('/').take(3))
    }
}

impl fmt::Display for SpecId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// The origin of an HTTP or HTTPS URL, such as `https://api.example.com:8443`.
pub fn web_origin(url: &Url) -> Option<String> {
    matches!(url.scheme(), "http" | "https").then(|| url.origin().ascii_serialization())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn id(url: &str) -> SpecId {
        SpecId::of(&url.parse().unwrap())
    }

    #[test]
    fn identity_is_origin_and_path() {
        assert_eq!(id("https://me:pw@Example.com:443/a/b.json?key=1#/x").as_str(), "https://example.com/a/b.json");
        assert_eq!(id("file:///api/spec.yaml#x").as_str(), "file:///api/spec.yaml");
    }

    #[test]
    fn a_spec_owns_its_origin_or_its_folder() {
        #[track_caller]
        fn check(spec: &str, target: &str, expected: bool) {
            assert_eq!(id(spec).owns(&target.parse().unwrap()), expected);
        }
        check("https://example.com/v1/spec", "https://example.com/other", true);
        check("https://example.com/spec", "http://example.com/", false);
        check("https://example.com/spec", "https://example.com:8443/", false);
        check("https://example.com/spec", "https://example.com@example.org/", false);
        check("https://example.com/spec", "blob:https://example.com/1", false);
        check("https://example.com/spec", "file:///spec", false);
        check("file:///api/spec.yaml", "file:///api/parts/pet.yaml", true);
        check("file:///api/spec.yaml", "file:///api/../notes.yaml", false);
        check("file:///api/spec.yaml", "file:///api/%2e%2e/notes.yaml", false);
        check("file:///api/spec.yaml", "file:///api/..%2Fnotes.yaml", false);
        check("file:///api/spec.yaml", "file:///api-old/spec.yaml", false);
        check("file:///api/spec.yaml", "https://example.com/api/spec.yaml", false);
        check("local://one/api/spec.yaml", "local://one/common/pet.yaml", true);
        check("local://one/spec.yaml", "local://two/spec.yaml", false);
    }
}
