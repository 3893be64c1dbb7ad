//! Whether an address stays on this computer.

use url::{Host, Url};

/// Whether `url` names this computer: `127.0.0.0/8` (also mapped into IPv6), `::1`, `localhost` or a name below it.
///
/// A `file:` URL without a host is not a loopback address.
pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.to_canonical().is_loopback(),
        Some(Host::Domain(domain)) => {
            let domain = domain.strip_suffix('.').unwrap_or(domain);
            let last_label = domain.rsplit('.').next().unwrap_or_default();
            last_label.eq_ignore_ascii_case("localhost")
        }
        None => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(hosts: &[&str], expected: bool) {
        for host in hosts {
            let url = Url::parse(&format!("http://{host}/a")).unwrap();
            assert_eq!(is_loopback(&url), expected, "{host}");
        }
    }

    #[test]
    fn loopback_addresses_and_names() {
        check(&["127.0.0.1", "127.0.0.0", "127.255.255.255:8080", "127.1", "127.0.0.1.", "2130706433"], true);
        check(&["[::1]", "[0:0:0:0:0:0:0:1]:8080", "[::ffff:127.0.0.1]", "[::ffff:7f01:203]"], true);
        check(&["localhost", "LOCALHOST:3000", "localhost.", "api.localhost", "a.b.localhost."], true);
    }

    #[test]
    fn look_alikes_and_other_computers() {
        check(&["127.example.com", "127.0.0.1.example.com", "localhost.example.com", "notlocalhost"], false);
        check(&["localhost@example.com", "example.com/localhost", "localhost..", "example.com"], false);
        check(&["126.255.255.255", "128.0.0.1", "0.0.0.0", "192.168.1.1"], false);
        check(&["[::]", "[::2]", "[::ffff:192.168.1.1]", "[::127.0.0.1]"], false);
        assert!(!is_loopback(&Url::parse("file:///openapi.yaml").unwrap()));
    }
}
