//! The browsers' network error codes, in words.

use speclens_browser::wire::Failure;
use url::Url;

/// `code` is Chromium's, such as `net::ERR_CONNECTION_REFUSED`, or Firefox's, such as `NS_ERROR_CONNECTION_REFUSED`.
pub fn explain(code: &str, url: &Url) -> Failure {
    let host = &url[url::Position::BeforeHost..url::Position::AfterPort];
    let cause = CAUSES.iter().find(|(signs, _)| signs.iter().any(|sign| code.to_ascii_uppercase().contains(sign)));
    let cause = cause.map_or("The request to {} failed", |(_, cause)| cause).replace("{}", host);
    Failure::Other(format!("{cause} ({}).", code.trim_end_matches('.')))
}

const CAUSES: &[(&[&str], &str)] = &[
    (&["PROXY", "TUNNEL"], "The proxy could not reach {}"),
    (&["CONNECTION_REFUSED"], "{} refused the connection: nothing is listening there"),
    (&["NAME_NOT_RESOLVED", "NAME_RESOLUTION", "UNKNOWN_HOST"], "The name {} was not found"),
    (&["TIMED_OUT", "TIMEOUT"], "{} took too long to answer"),
    (&["DISCONNECTED", "OFFLINE"], "The browser is offline"),
    (&["UNREACHABLE"], "There is no route to {}"),
    (&["CERT", "SEC_ERROR", "PKIX"], "The certificate of {} is not trusted: open that address in a tab to see why"),
    (&["SSL", "TLS"], "No secure connection to {} could be made: it may speak plain HTTP"),
    (&["UNSAFE_PORT", "PORT_ACCESS"], "The browser does not allow requests to the port of {}"),
    (&["BLOCKED"], "The browser or another extension blocked the request to {}"),
    (
        &["RESET", "CLOSED", "EMPTY_RESPONSE", "INTERRUPT", "INCOMPLETE", "PARTIAL", "LENGTH_MISMATCH"],
        "{} closed the connection before its response was complete",
    ),
    (&["DECODING", "CONTENT_ENCODING"], "The response from {} is not compressed as it says"),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(code: &str, expected: &str) {
        let failure = explain(code, &"https://me:secret@api.example:8443/pets?key=secret".parse().unwrap());
        assert_eq!(failure.to_string(), format!("{expected} ({code})."));
    }

    #[test]
    fn names_the_cause_and_no_secret() {
        check("net::ERR_NAME_NOT_RESOLVED", "The name api.example:8443 was not found");
        check("NS_ERROR_UNKNOWN_HOST", "The name api.example:8443 was not found");
        check("NS_ERROR_PROXY_CONNECTION_REFUSED", "The proxy could not reach api.example:8443");
        check("net::ERR_FAILED", "The request to api.example:8443 failed");
    }
}
