//! The `csrf` options: what a site's own page sends to show that a request is not forged.

use percent_encoding::percent_decode_str;
use speclens_browser::wire::{Purpose, WireHeader, WireRequest};
use speclens_settings::Options;

use super::{
    cookies::{Cookie, Jar},
    exchange::has_header,
};
use crate::sender::Viewer;

/// The headers to add to a request for the spec's own origin. One that the request already has is left as it is.
pub async fn headers(viewer: &Viewer, options: &Options, request: &WireRequest) -> Vec<WireHeader> {
    // Documents load unasked, so they get nothing that would let them pass for the user's own act.
    if !options.csrf_enabled || request.purpose == Purpose::Document {
        return Vec::new();
    }
    let Some(site) = viewer.spec.site() else { return Vec::new() };
    let mut headers = vec![header("Origin", site), header("Referer", viewer.spec.to_string())];
    if options.send_cookies
        && let Some(jar) = Jar::of(viewer, &request.url)
    {
        headers.extend(token_headers(options, &jar.cookies().await));
    }
    headers.retain(|header| !has_header(request, &header.name));
    headers
}

/// The cookie and header of Django, and those of Laravel and Spring Security.
const CONVENTIONS: [(&str, &str); 2] = [(DJANGO_COOKIE, "X-CSRFToken"), ("XSRF-TOKEN", "X-XSRF-TOKEN")];
const DJANGO_COOKIE: &str = "csrftoken";

fn token_headers(options: &Options, cookies: &[Cookie]) -> Vec<WireHeader> {
    let mut headers: Vec<WireHeader> = Vec::new();
    for (usual_cookie, usual_header) in CONVENTIONS {
        let cookie_name = options.csrf_cookie_name.as_deref().unwrap_or(usual_cookie);
        let header_name = options.csrf_header_name.as_deref().unwrap_or(usual_header);
        if headers.iter().all(|earlier| earlier.name != header_name)
            && let Some(token) = cookies.iter().find(|cookie| cookie.name == cookie_name).and_then(token_in)
        {
            headers.push(header(header_name, token));
        }
    }
    headers
}

/// `None` if no header could hold it.
fn token_in(cookie: &Cookie) -> Option<String> {
    if cookie.name == DJANGO_COOKIE {
        return Some(cookie.value.clone());
    }
    let token = percent_decode_str(&cookie.value).decode_utf8().ok()?;
    if token.contains(char::is_control) { None } else { Some(token.into_owned()) }
}

fn header(name: &str, value: String) -> WireHeader {
    WireHeader { name: name.to_owned(), value, credential: true }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(cookie_name: Option<&str>, header_name: Option<&str>, expected: &[&str]) {
        let options = Options {
            csrf_cookie_name: cookie_name.map(str::to_owned),
            csrf_header_name: header_name.map(str::to_owned),
            ..Options::default()
        };
        let cookies = [("csrftoken", "a"), ("XSRF-TOKEN", "b+%3D"), ("own", "c%2F"), ("broken", "d%0A")];
        let cookies = cookies.map(|(name, value)| Cookie { name: name.to_owned(), value: value.to_owned() });
        let headers = token_headers(&options, &cookies);
        assert_eq!(headers.iter().map(|it| format!("{}: {}", it.name, it.value)).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_name_that_is_not_set_follows_the_conventions() {
        check(None, None, &["X-CSRFToken: a", "X-XSRF-TOKEN: b+="]);
        check(Some("own"), Some("X-Own"), &["X-Own: c/"]);
        check(Some("own"), None, &["X-CSRFToken: c/", "X-XSRF-TOKEN: c/"]);
        check(None, Some("X-Own"), &["X-Own: a"]);
        check(Some("absent"), None, &[]);
        check(Some("broken"), None, &[]);
    }
}
