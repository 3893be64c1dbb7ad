//! What a redirect does to a request.

use speclens_browser::{
    web_origin,
    wire::{Failure, Purpose, ResponseHead, WireHeader, WireRequest},
};
use speclens_names::names_a_secret;
use url::Url;

pub fn is_redirect(status: u16) -> bool {
    matches!(status, 301..=303 | 307 | 308)
}

/// Where the response leads, if it is a redirect to a web address.
pub fn target(head: &ResponseHead) -> Option<Url> {
    let url = head.url.join(head.header("location")?).ok()?;
    if is_redirect(head.status) && web_origin(&url).is_some() { Some(url) } else { None }
}

/// A redirect that cannot be followed is a response like any other.
pub fn is_dead_end(head: &ResponseHead) -> bool {
    is_redirect(head.status) && target(head).is_none()
}

/// Turns `request` into the next one, as the Fetch standard does, and names the credentials left behind.
pub fn follow(request: &mut WireRequest, status: u16, target: Url) -> Result<Vec<String>, Failure> {
    let is = |method: &str| request.method.eq_ignore_ascii_case(method);
    if (matches!(status, 301 | 302) && is("POST")) || (status == 303 && !is("HEAD")) {
        (request.method, request.body) = ("GET".to_owned(), None);
        request.headers.retain(|header| !header.name.to_ascii_lowercase().starts_with("content-"));
    }
    let origin = web_origin(&target);
    let is_elsewhere = origin != web_origin(&request.url);
    if is_elsewhere && request.purpose == Purpose::Token && request.body.is_some() {
        let origin = origin.unwrap_or_default();
        return Err(Failure::Other(format!("The server redirected to {origin}. Secrets are not sent on to it.")));
    }
    request.url = target;
    let dropped = request.headers.extract_if(.., |header| is_elsewhere && is_bound_to_origin(header));
    Ok(dropped.map(|header| header.name).collect())
}

fn is_bound_to_origin(header: &WireHeader) -> bool {
    header.credential || names_a_secret(&header.name) || header.name.eq_ignore_ascii_case("host")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(method: &str, purpose: Purpose, status: u16, location: &str, expected: &str) {
        let header = |name: &str| WireHeader { name: name.into(), value: "1".into(), credential: name == "Key" };
        let mut request = WireRequest {
            method: method.to_owned(),
            headers: ["Accept", "Authorization", "Content-Type", "Cookie", "Key"].map(header).into(),
            body: Some(vec![1]),
            ..WireRequest::get("https://a/x/y".parse().unwrap(), purpose)
        };
        let mut head = ResponseHead::new(request.url.clone(), status);
        head.headers.push(("location".to_owned(), location.to_owned()));
        let followed = target(&head).map(|url| follow(&mut request, status, url)).transpose();
        let names: Vec<_> = request.headers.iter().map(|header| header.name.as_str()).collect();
        let body = if request.body.is_some() { " body" } else { "" };
        let found = match followed {
            Ok(Some(_)) => format!("{} {} {}{body}", request.method, request.url, names.join(",")),
            Ok(None) => "stays".to_owned(),
            Err(_) => "refused".to_owned(),
        };
        assert_eq!(found, expected);
    }

    #[test]
    fn methods_change_as_in_browsers() {
        check("POST", Purpose::Api, 302, "z", "GET https://a/x/z Accept,Authorization,Cookie,Key");
        check("PUT", Purpose::Api, 303, "/z", "GET https://a/z Accept,Authorization,Cookie,Key");
        check("PUT", Purpose::Api, 301, "/z", "PUT https://a/z Accept,Authorization,Content-Type,Cookie,Key body");
        check("POST", Purpose::Api, 201, "/z", "stays");
    }

    #[test]
    fn credentials_stay_with_their_origin() {
        check("POST", Purpose::Api, 307, "https://b/", "POST https://b/ Accept,Content-Type body");
        check("POST", Purpose::Api, 302, "http://a/", "GET http://a/ Accept");
        check("POST", Purpose::Token, 308, "https://b/", "refused");
        check("GET", Purpose::Document, 302, "file:///spec.yaml", "stays");
    }

    #[test]
    fn a_header_with_the_name_of_a_secret_stays_too() {
        let header = |name: &str| WireHeader { name: name.into(), value: "1".into(), credential: name == "Tenant" };
        let mut request = WireRequest::get("https://a/".parse().unwrap(), Purpose::Api);
        request.headers = ["X-Api-Key", "X-Request-Id", "X-OTP", "Tenant", "Proxy-Authorization"].map(header).into();
        let dropped = follow(&mut request, 302, "https://b/".parse().unwrap()).unwrap();
        assert_eq!(dropped, ["X-Api-Key", "X-OTP", "Tenant", "Proxy-Authorization"]);
    }
}
