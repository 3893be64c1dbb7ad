//! Addresses that people write without a scheme.

use std::net::Ipv4Addr;

use url::Url;

use crate::{loopback::is_loopback, text::has_scheme};

/// Whether an address that is relative by the rules of URLs plainly starts with a host, as `api.example.com/v1` does.
pub fn starts_with_host(address: &str) -> bool {
    const COMMON_ENDINGS: [&str; 8] = ["com", "net", "org", "io", "dev", "app", "cloud", "localhost"];
    const FILE_ENDINGS: [&str; 12] =
        ["html", "htm", "md", "pdf", "json", "yaml", "yml", "txt", "php", "svc", "zip", "gz"];
    let first = address.split(['/', '?', '#']).next().unwrap_or_default();
    let (host, port) = first.split_once(':').map_or((first, None), |(host, port)| (host, Some(port)));
    // `tel:112` and `mailto:a@b.org` have a scheme, though no slashes.
    if has_scheme(address) || host == "tel" || port.is_some_and(|port| port.parse::<u16>().is_err()) {
        return false;
    }
    let labels: Vec<_> = host.split('.').collect();
    let is_host = match labels[..] {
        ["localhost"] => true,
        [name, ending] => !name.is_empty() && COMMON_ENDINGS.contains(&ending),
        [name, _, .., ending] => {
            let is_file = FILE_ENDINGS.contains(&ending);
            !name.is_empty() && !is_file && ending.len() > 1 && ending.chars().all(char::is_alphabetic)
        }
        _ => false,
    };
    !host.is_empty() && !host.contains(['{', '@']) && (port.is_some() || is_host || host.parse::<Ipv4Addr>().is_ok())
}

/// For an address that starts with a host: `http` for loopback, and otherwise `https`.
pub fn with_scheme(address: &str) -> String {
    let unencrypted = format!("http://{address}");
    if Url::parse(&unencrypted).is_ok_and(|url| is_loopback(&url)) { unencrypted } else { format!("https://{address}") }
}
