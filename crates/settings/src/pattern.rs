//! The URL patterns of site rules: `[scheme://]host[:port][/path]`.

use url::{Host, Url};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UrlPattern {
    /// `None` is http and https.
    scheme: Option<&'static str>,
    host: HostPattern,
    port: PortPattern,
    /// Percent-encoded. With a `*` it must match the whole path; without, the path or a folder above it.
    path: String,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PatternError {
    #[error("must start with http://, https://, file:// or *://")]
    Scheme,
    #[error("needs a host such as api.example.com, *.example.com or *")]
    Host,
    #[error("needs a port from 0 to 65535, or *")]
    Port,
    #[error("cannot have a query or a fragment")]
    Query,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum HostPattern {
    Any,
    /// A domain and all that are under it.
    Under(String),
    Exact(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PortPattern {
    Any,
    /// The scheme's own. Another port is another origin, which must not get a rule's secrets by accident.
    Default,
    Exact(u16),
}

impl UrlPattern {
    pub fn parse(text: &str) -> Result<Self, PatternError> {
        let text = text.trim();
        if text.contains(['?', '#']) {
            return Err(PatternError::Query);
        }
        let (scheme, rest) = text.split_once("://").unwrap_or(("*", text));
        let known = ["http", "https", "file"].into_iter().find(|known| known.eq_ignore_ascii_case(scheme));
        if known.is_none() && scheme != "*" {
            return Err(PatternError::Scheme);
        }
        let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
        let (host, port) = match known {
            Some("file") if matches!(authority, "" | "*") => (HostPattern::Any, PortPattern::Any),
            _ => parse_authority(authority)?,
        };
        Ok(Self { scheme: known, host, port, path: encode_path(path) })
    }

    /// The pattern for "this site": a URL's origin, or a local file's folder.
    pub fn site_of(url: &str) -> Option<String> {
        let url = Url::parse(url).ok()?;
        match url.scheme() {
            "http" | "https" => Some(url.origin().ascii_serialization()),
            "file" => Some(url.join("./").ok()?.into()),
            _ => None,
        }
    }

    /// False where any host would match.
    pub fn names_a_host(&self) -> bool {
        self.host != HostPattern::Any
    }

    pub fn matches(&self, url: &Url) -> bool {
        let host = url.host_str().unwrap_or_default();
        let scheme_matches = self.scheme.map_or(matches!(url.scheme(), "http" | "https"), |own| own == url.scheme());
        let port_matches = match self.port {
            PortPattern::Any => true,
            PortPattern::Default => url.port().is_none(),
            PortPattern::Exact(port) => url.port_or_known_default() == Some(port),
        };
        scheme_matches && self.host.matches(host) && port_matches && self.matches_path(url.path())
    }

    /// Whether every URL that `other` matches is certain to match this too.
    pub fn covers(&self, other: &Self) -> bool {
        let scheme = self.scheme == other.scheme || (self.scheme.is_none() && other.scheme != Some("file"));
        let host = match (&self.host, &other.host) {
            (HostPattern::Any, _) => true,
            (HostPattern::Under(_), HostPattern::Under(host)) | (_, HostPattern::Exact(host)) => {
                self.host.matches(host)
            }
            _ => false,
        };
        let port = self.port == PortPattern::Any || self.port == other.port;
        scheme && host && port && self.matches_path(&other.path)
    }

    /// Orders patterns from the widest to the narrowest: by host, then port, then path, then scheme.
    pub fn specificity(&self) -> impl Ord + use<> {
        let host = match &self.host {
            HostPattern::Any => 0,
            HostPattern::Under(domain) => domain.len(),
            HostPattern::Exact(_) => usize::MAX,
        };
        let path = self.path.bytes().filter(|byte| *byte != b'*').count();
        (host, self.port != PortPattern::Any, path, self.scheme.is_some())
    }

    /// The same test as an RE2 expression over a whole URL, for `declarativeNetRequest`.
    pub fn to_regex(&self) -> String {
        let host = match &self.host {
            HostPattern::Any => "[^/]*".to_owned(),
            HostPattern::Under(domain) => format!(r"([^/]*\.)?{}", escape(domain)),
            HostPattern::Exact(host) => escape(host),
        };
        // A URL never spells out its scheme's own port.
        let origin = |scheme: &str| match (self.port, scheme) {
            (PortPattern::Any, _) => format!(r"{scheme}://{host}(:\d+)?"),
            (PortPattern::Default, _) | (PortPattern::Exact(80), "http") | (PortPattern::Exact(443), "https") => {
                format!("{scheme}://{host}")
            }
            (PortPattern::Exact(port), _) => format!("{scheme}://{host}:{port}"),
        };
        let origin = match (self.scheme, self.port) {
            (None, PortPattern::Exact(80 | 443)) => format!("({}|{})", origin("http"), origin("https")),
            (scheme, _) => origin(scheme.unwrap_or("https?")),
        };
        let path = self.path.split('*').map(escape).collect::<Vec<_>>().join("[^?#]*");
        let end = match self.path.contains('*') {
            true => "([?#]|$)",
            false if self.path.ends_with('/') => "",
            false => "([/?#]|$)",
        };
        format!("^{origin}{path}{end}")
    }

    fn matches_path(&self, path: &str) -> bool {
        let mut pieces = self.path.split('*');
        let Some(mut rest) = path.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
        let Some(last) = pieces.next_back() else {
            return rest.is_empty() || rest.starts_with('/') || self.path.ends_with('/');
        };
        for piece in pieces {
            let Some((_, after)) = rest.split_once(piece) else { return false };
            rest = after;
        }
        rest.ends_with(last)
    }
}

impl HostPattern {
    fn matches(&self, host: &str) -> bool {
        match self {
            Self::Any => true,
            Self::Under(domain) => host.strip_suffix(domain).is_some_and(|sub| sub.is_empty() || sub.ends_with('.')),
            Self::Exact(own) => own == host,
        }
    }
}

fn parse_authority(authority: &str) -> Result<(HostPattern, PortPattern), PatternError> {
    let (host, port) = match authority.rsplit_once(':').filter(|_| !authority.ends_with(']')) {
        Some((host, "*")) => (host, PortPattern::Any),
        Some((host, port)) => (host, PortPattern::Exact(port.parse().map_err(|_| PatternError::Port)?)),
        None if authority == "*" => (authority, PortPattern::Any),
        None => (authority, PortPattern::Default),
    };
    let normalize = |host: &str| match Host::parse(host) {
        Ok(parsed) if !host.contains('*') => Ok(parsed.to_string()),
        _ => Err(PatternError::Host),
    };
    let host = match host.strip_prefix("*.") {
        _ if host == "*" => HostPattern::Any,
        Some(domain) => HostPattern::Under(normalize(domain)?),
        None => HostPattern::Exact(normalize(host)?),
    };
    Ok((host, port))
}

fn encode_path(path: &str) -> String {
    Url::parse(&format!("http://host/{path}")).map_or_else(|_| format!("/{path}"), |url| url.path().to_owned())
}

fn escape(text: &str) -> String {
    let special = |character| r"\.+*?()|[]{}^$".contains(character);
    text.chars().flat_map(|character| special(character).then_some('\\').into_iter().chain([character])).collect()
}
