//! Reads a `Set-Cookie` header, as RFC 6265 says to.

#[derive(Debug, Default, PartialEq, Eq)]
pub struct SetCookie<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub domain: Option<&'a str>,
    pub path: Option<&'a str>,
    pub expires: Option<&'a str>,
    /// In seconds. It overrules `expires`.
    pub max_age: Option<i64>,
    /// As the `cookies` API spells it.
    pub same_site: Option<&'static str>,
    pub secure: bool,
    pub http_only: bool,
    pub partitioned: bool,
}

impl<'a> SetCookie<'a> {
    pub fn parse(header: &'a str) -> Option<Self> {
        let mut parts = header.split(';');
        let (name, value) = parts.next()?.split_once('=')?;
        let mut cookie = Self { name: name.trim(), value: value.trim(), ..Self::default() };
        for part in parts {
            let (name, value) = part.split_once('=').unwrap_or((part, ""));
            let value = value.trim();
            match name.trim().to_ascii_lowercase().as_str() {
                "domain" if !value.is_empty() => cookie.domain = Some(value.trim_start_matches('.')),
                "path" if value.starts_with('/') => cookie.path = Some(value),
                "expires" => cookie.expires = Some(value),
                "max-age" => cookie.max_age = value.parse().ok().or(cookie.max_age),
                "samesite" => cookie.same_site = same_site(value),
                "secure" => cookie.secure = true,
                "httponly" => cookie.http_only = true,
                "partitioned" => cookie.partitioned = true,
                _ => {}
            }
        }
        Some(cookie)
    }

    /// Whether a response from `host` may set it. The browser itself refuses a public suffix.
    pub fn may_come_from(&self, host: &str, is_secure: bool) -> bool {
        let is_own_domain = self.domain.is_none_or(|domain| {
            let domain = domain.to_ascii_lowercase();
            host == domain || host.ends_with(&format!(".{domain}"))
        });
        is_own_domain && (is_secure || !self.secure) && (self.secure || !self.partitioned)
    }

    /// Without a path of its own, a cookie belongs to the request's folder.
    pub fn path_for(&self, request_path: &'a str) -> &'a str {
        let folder = request_path.rsplit_once('/').map_or("", |(folder, _)| folder);
        self.path.unwrap_or(if folder.is_empty() { "/" } else { folder })
    }
}

fn same_site(value: &str) -> Option<&'static str> {
    match value.to_ascii_lowercase().as_str() {
        "strict" => Some("strict"),
        "lax" => Some("lax"),
        "none" => Some("no_restriction"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attributes_are_read_in_any_case() {
        let header =
            "id = a=b ; DOMAIN=.example.com; path=/v1; max-age=-1; Max-Age=x; SameSite=NONE; secure; Partitioned";
        let expected = SetCookie {
            name: "id",
            value: "a=b",
            domain: Some("example.com"),
            path: Some("/v1"),
            max_age: Some(-1),
            same_site: Some("no_restriction"),
            secure: true,
            partitioned: true,
            ..SetCookie::default()
        };
        assert_eq!(SetCookie::parse(header), Some(expected));
        assert_eq!(SetCookie::parse("; a=b"), None);
    }

    #[test]
    fn a_host_sets_only_its_own_cookies() {
        let check = |header, is_secure| SetCookie::parse(header).unwrap().may_come_from("api.example.com", is_secure);
        assert!(check("a=1; Domain=Example.com", false));
        assert!(check("a=1; Secure; Partitioned", true));
        assert!(!check("a=1; Domain=ample.com", true));
        assert!(!check("a=1; Domain=www.example.com", true));
        assert!(!check("a=1; Secure", false));
        assert!(!check("a=1; Partitioned", true));
    }

    #[test]
    fn the_default_path_is_the_folder() {
        let path = |header, request| SetCookie::parse(header).unwrap().path_for(request);
        assert_eq!(
            [path("a=1", "/v1/login"), path("a=1; Path=x", "/login"), path("a=; Path=/x", "/")],
            ["/v1", "/", "/x"]
        );
    }
}
