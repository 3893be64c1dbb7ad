use speclens_settings::{PatternError, UrlPattern};
use url::Url;

/// The regular expression for the browser must agree with the matcher.
#[track_caller]
fn check(pattern: &str, url: &str, expected: bool) {
    let (pattern, url) = (UrlPattern::parse(pattern).unwrap(), Url::parse(url).unwrap());
    assert_eq!(pattern.matches(&url), expected);
    assert_eq!(regex_lite::Regex::new(&pattern.to_regex()).unwrap().is_match(url.as_str()), expected, "as a regex");
}

#[test]
fn hosts() {
    check("https://api.example.com", "https://api.example.com/a/b.json?c", true);
    check("https://api.example.com", "http://api.example.com/", false);
    check("https://api.example.com", "https://api.example.com.example.net/", false);
    check("https://api.example.com", "https://api.example.com@example.net/", false);
    check("https://api.example.com", "https://apixexample.com/", false);
    check("API.example.com", "http://api.example.com/", true);
    check("*.example.org", "https://a.b.example.org/", true);
    check("*.example.org", "https://example.org/", true);
    check("*.example.org", "https://badexample.org/", false);
    check("*.example.org", "https://example.net/a.example.org/", false);
    check("*", "http://localhost:8080/a", true);
    check("*", "file:///a.json", false);
    check("file:///specs/", "file:///specs/a.json", true);
    check("file:///specs/", "file:///other/a.json", false);
}

#[test]
fn ports() {
    check("http://localhost", "http://localhost:8080/", false);
    check("http://localhost:8080", "http://localhost:8080/", true);
    check("http://localhost:808", "http://localhost:8080/", false);
    check("http://localhost:*", "http://localhost:8080/", true);
    check("http://localhost:*", "http://localhost/", true);
    check("https://example.com:443", "https://example.com/", true);
    check("example.com:443", "https://example.com/", true);
    check("example.com:443", "http://example.com/", false);
    check("http://[::1]:3000", "http://[::1]:3000/a", true);
    check("http://[::1]", "http://[::1]/a", true);
}

#[test]
fn paths() {
    check("example.com/v2", "https://example.com/v2/a.json", true);
    check("example.com/v2", "https://example.com/v2?format=json", true);
    check("example.com/v2", "https://example.com/v20/a.json", false);
    check("example.com/v2/*", "https://example.com/v2/a/b.json", true);
    check("example.com/v2/*", "https://example.com/v1/a.json", false);
    check("example.com/*/docs/*.yaml", "https://example.com/a/docs/b.yaml#/pets", true);
    check("example.com/*.yaml", "https://example.com/a.json?b.yaml", false);
    check("example.com/a*a", "https://example.com/a", false);
    check("example.com/café menu", "https://example.com/caf%C3%A9%20menu/a", true);
}

#[test]
fn bad_patterns() {
    for (pattern, expected) in [
        ("", PatternError::Host),
        ("https://", PatternError::Host),
        ("api.*.com", PatternError::Host),
        ("user@example.com", PatternError::Host),
        ("ftp://example.com", PatternError::Scheme),
        ("example.com:70000", PatternError::Port),
        ("example.com/a?b", PatternError::Query),
    ] {
        assert_eq!(UrlPattern::parse(pattern), Err(expected), "{pattern}");
    }
}

#[test]
fn each_pattern_is_narrower_than_those_before_it() {
    let patterns = [
        "*",
        "*.org:*",
        "*.example.org:*",
        "a.example.org:*",
        "a.example.org",
        "https://a.example.org",
        "https://a.example.org/v2/*",
        "https://a.example.org/v2/a.json",
    ]
    .map(|text| UrlPattern::parse(text).unwrap());
    for (wide, narrow) in patterns.iter().zip(&patterns[1..]) {
        assert!(wide.specificity() < narrow.specificity(), "{wide:?}");
        assert!(wide.covers(narrow) && !narrow.covers(wide), "{wide:?}");
    }
}

#[test]
fn the_site_of_a_url() {
    assert_eq!(UrlPattern::site_of("https://a:b@example.com:8443/x?y").unwrap(), "https://example.com:8443");
    assert_eq!(UrlPattern::site_of("file:///specs/a.json").unwrap(), "file:///specs/");
    assert_eq!(UrlPattern::site_of("about:blank"), None);
}
