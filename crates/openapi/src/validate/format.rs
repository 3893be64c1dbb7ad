//! The well-known values of `format`. Any other is accepted.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::Decimal;
use crate::Node;

/// What `value` would have to be, if it is not in the format called `name`.
pub fn expectation_missed(name: &str, value: Node) -> Option<&'static str> {
    let (holds, expected) = match (name, value.as_str()) {
        ("int32", None) => (is_within(value, "-2147483648", "2147483647"), "a 32-bit integer"),
        ("int64", None) => (is_within(value, "-9223372036854775808", "9223372036854775807"), "a 64-bit integer"),
        ("date", Some(text)) => (is_date(text), "a date such as 2024-01-31"),
        ("time", Some(text)) => (is_time(text) == Some(true), "a time such as 09:30:00Z"),
        ("date-time", Some(text)) => (is_date_time(text), "a date and time such as 2024-01-31T09:30:00Z"),
        ("duration", Some(text)) => (is_duration(text), "a duration such as P1DT12H"),
        ("email", Some(text)) => (is_email(text), "an email address"),
        ("hostname", Some(text)) => (is_hostname(text), "a host name"),
        ("ipv4", Some(text)) => (text.parse::<Ipv4Addr>().is_ok(), "an IPv4 address"),
        ("ipv6", Some(text)) => (text.parse::<Ipv6Addr>().is_ok(), "an IPv6 address"),
        ("uri", Some(text)) => (has_scheme(text) && is_uri_reference(text), "an absolute URI"),
        ("uri-reference", Some(text)) => (is_uri_reference(text), "a URI"),
        ("uuid", Some(text)) => (is_uuid(text), "a UUID"),
        ("json-pointer", Some(text)) => (is_json_pointer(text), "a JSON Pointer"),
        _ => return None,
    };
    (!holds).then_some(expected)
}

fn is_within(value: Node, least: &str, most: &str) -> bool {
    Decimal::of(value).is_none_or(|it| (Decimal::from_json(least)..=Decimal::from_json(most)).contains(&it))
}

/// The numbers in a text such as `2024-01-31`, which must have exactly these widths.
fn fields<const COUNT: usize>(text: &str, separator: char, widths: [usize; COUNT]) -> Option<[i32; COUNT]> {
    let mut parts = text.split(separator);
    let mut numbers = [0; COUNT];
    for (number, width) in numbers.iter_mut().zip(widths) {
        *number = parts.next().filter(|part| part.len() == width && is_digits(part))?.parse().ok()?;
    }
    parts.next().is_none().then_some(numbers)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_date(text: &str) -> bool {
    fields(text, '-', [4, 2, 2]).is_some_and(|[year, month, day]| {
        let days = match month {
            2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        (1..=12).contains(&month) && (1..=days).contains(&day)
    })
}

fn is_time(text: &str) -> Option<bool> {
    const MINUTES_A_DAY: i32 = 24 * 60;
    let (local, zone) = text.split_at_checked(text.find(['Z', 'z', '+', '-'])?)?;
    let (whole, fraction) = local.split_once('.').unwrap_or((local, "0"));
    let [hour, minute, second] = fields(whole, ':', [2, 2, 2])?;
    let [zone_hour, zone_minute] = match zone.strip_prefix(['+', '-']) {
        Some(offset) => fields(offset, ':', [2, 2])?,
        None => (zone.len() == 1).then_some([0, 0])?,
    };
    let ahead = (zone_hour * 60 + zone_minute) * if zone.starts_with('-') { -1 } else { 1 };
    let may_leap = (hour * 60 + minute - ahead).rem_euclid(MINUTES_A_DAY) == MINUTES_A_DAY - 1;
    Some(
        is_digits(fraction)
            && hour.max(zone_hour) < 24
            && minute.max(zone_minute) < 60
            && second < 60 + i32::from(may_leap),
    )
}

fn is_date_time(text: &str) -> bool {
    text.split_once(['T', 't']).is_some_and(|(date, time)| is_date(date) && is_time(time) == Some(true))
}

fn is_duration(text: &str) -> bool {
    let is_in_order = |part: &str, units: &str| {
        let mut units = units.chars();
        let is_amount = |it: &str| units.any(|unit| it.strip_suffix(unit).is_some_and(is_digits));
        part.split_inclusive(|it: char| !it.is_ascii_digit()).all(is_amount)
    };
    text.strip_prefix('P').is_some_and(|rest| match rest.split_once('T') {
        Some((date, time)) => is_in_order(date, "YMD") && !time.is_empty() && is_in_order(time, "HMS"),
        None => !rest.is_empty() && (is_in_order(rest, "YMD") || is_in_order(rest, "W")),
    })
}

fn is_email(text: &str) -> bool {
    let Some((local, domain)) = text.rsplit_once('@') else { return false };
    let is_atom = |atom: &str| !atom.is_empty() && is_made_of(atom, b"!#$%&'*+-/=?^_`{|}~");
    let is_quoted = local.len() >= 2 && local.starts_with('"') && local.ends_with('"');
    let is_domain = match domain.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
        Some(address) => address.trim_start_matches("IPv6:").parse::<std::net::IpAddr>().is_ok(),
        None => is_hostname(domain),
    };
    (is_quoted || local.split('.').all(is_atom)) && is_domain
}

fn is_hostname(text: &str) -> bool {
    let is_label = |it: &str| (1..=63).contains(&it.len()) && is_made_of(it, b"-") && it.trim_matches('-') == it;
    text.len() <= 253 && text.split('.').all(is_label)
}

fn has_scheme(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_alphabetic())
        && text.split_once(':').is_some_and(|(scheme, _)| is_made_of(scheme, b"+-."))
}

fn is_uri_reference(text: &str) -> bool {
    let is_escape = |rest: &str| rest.get(..2).is_some_and(|it| it.bytes().all(|byte| byte.is_ascii_hexdigit()));
    is_made_of(text, b"-._~:/?#[]@!$&'()*+,;=%") && text.split('%').skip(1).all(is_escape)
}

fn is_uuid(text: &str) -> bool {
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12]) && text.bytes().all(|it| it == b'-' || it.is_ascii_hexdigit())
}

fn is_json_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/')) && text.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']))
}

/// Whether `text` has only ASCII letters, digits and `punctuation`.
fn is_made_of(text: &str, punctuation: &[u8]) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || punctuation.contains(&byte))
}
