//! What the form edits: the defaults, or one site rule.

use speclens_settings::{Declaration, Layer, Resolved, Settings, UrlPattern};
use url::form_urlencoded;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scope {
    Defaults,
    /// The rule with this pattern. It is stored once it has a value.
    Site(String),
}

impl Scope {
    /// `#site=URL` asks for the rule of a spec or page, and `#rule=PATTERN` for one by its pattern.
    pub fn from_fragment(fragment: &str, settings: &Settings) -> Self {
        let pattern = match form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()).next() {
            Some((key, url)) if key == "site" => settings.pattern_for(&url),
            Some((key, pattern)) if key == "rule" && UrlPattern::parse(&pattern).is_ok() => Some(pattern.into()),
            _ => None,
        };
        pattern.map_or(Self::Defaults, Self::Site)
    }

    pub fn fragment(&self) -> String {
        match self {
            Self::Defaults => "#".to_owned(),
            Self::Site(pattern) => format!("#rule={}", js_sys::encode_uri_component(pattern)),
        }
    }

    pub fn resolve(&self, settings: &Settings) -> Resolved {
        match self {
            Self::Defaults => settings.resolve(""),
            Self::Site(pattern) => settings.resolve_pattern(pattern),
        }
    }

    /// Whether a value of `option` would count here.
    pub fn takes(&self, option: &Declaration) -> bool {
        match self {
            _ if !option.needs_named_host() => true,
            Self::Defaults => false,
            Self::Site(pattern) => UrlPattern::parse(pattern).is_ok_and(|pattern| pattern.names_a_host()),
        }
    }

    pub fn layer<'a>(&self, settings: &'a Settings) -> Option<&'a Layer> {
        match self {
            Self::Defaults => Some(&settings.defaults),
            Self::Site(pattern) => settings.site(pattern).map(|rule| &rule.values),
        }
    }

    pub fn layer_mut<'a>(&self, settings: &'a mut Settings) -> &'a mut Layer {
        match self {
            Self::Defaults => &mut settings.defaults,
            Self::Site(pattern) => &mut settings.site_mut(pattern).values,
        }
    }
}
