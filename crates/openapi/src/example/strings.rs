//! Generated strings: plausible for the format or the property's name, within the length, and matching the pattern.

use speclens_names::words_of;

use super::{
    generate::{Generator, Spot},
    pattern::Length,
};
use crate::schema::Schema;

/// The longest string that is made to reach `minLength`.
pub(super) const MAX_CHARACTERS: usize = 4096;

/// How many of the patterns that apply to one string are followed.
const MAX_PATTERNS: usize = 4;

/// To tell distinct values apart, `#` stands for a digit and `~` for a number that the first value lacks.
/// Hosts and addresses are those reserved for documentation.
const BY_FORMAT: [(&[&str], &str); 22] = [
    (&["date-time", "datetime"], "2025-01-1#T09:30:00Z"),
    (&["date-time-local"], "2025-01-1#T09:30:00"),
    (&["date"], "2025-01-1#"),
    (&["time"], "09:3#:00Z"),
    (&["time-local"], "09:3#:00"),
    (&["duration"], "P#D"),
    (&["http-date"], "Wed, 15 Jan 2025 09:3#:00 GMT"),
    (&["email", "idn-email"], "user~@example.com"),
    (&["hostname", "idn-hostname"], "www~.example.com"),
    (&["ipv4", "ip"], "192.0.2.#"),
    (&["ipv6"], "2001:db8::#"),
    (&["uri", "url", "iri", "uri-reference", "iri-reference", "uriref"], "https://example.com/~"),
    (&["uri-template"], "https://example.com/~{id}"),
    (&["uuid", "guid", "uuid4"], "7c9e6679-7425-40de-944b-e07fc1f90ae#"),
    (&["json-pointer"], "/items/#"),
    (&["relative-json-pointer"], "1/items/#"),
    (&["regex"], "^[a-z]+~$"),
    (&["byte", "base64", "base64url"], "ZXhhbXBsZS0#"),
    (&["password"], "password~"),
    (&["int32", "int64", "uint32", "uint64", "integer"], "#"),
    (&["decimal", "double", "float", "number"], "1.#"),
    (&["binary"], "(binary~)"),
];

/// By the last word of the property's name.
const BY_NAME: [(&[&str], &str); 14] = [
    (&["email", "emails"], "user~@example.com"),
    (&["url", "urls", "uri", "href", "link", "website", "homepage"], "https://example.com/~"),
    (&["host", "hostname", "domain"], "www~.example.com"),
    (&["uuid", "guid"], "7c9e6679-7425-40de-944b-e07fc1f90ae#"),
    (&["ip"], "192.0.2.#"),
    (&["phone", "telephone"], "+1202555010#"),
    (&["date"], "2025-01-1#"),
    (&["at", "timestamp"], "2025-01-1#T09:30:00Z"),
    (&["currency"], "USD~"),
    (&["country"], "US~"),
    (&["locale", "language"], "en~"),
    (&["timezone"], "UTC~"),
    (&["color", "colour"], "blue~"),
    (&["key"], "key~"),
];

impl Generator<'_> {
    pub(super) fn string(&self, schema: &Schema, spot: &Spot) -> String {
        let (least, most) = schema.count_range("minLength", "maxLength");
        let bounded = |count: u64| count.min(MAX_CHARACTERS as u64) as usize;
        let length = Length { least: bounded(least), most: most.map(bounded) };
        let plausible = plausible(schema, spot, length);
        self.spend(plausible.len());
        if schema.patterns().next().is_none() {
            return plausible;
        }
        // The validator accepts anything for a pattern that it cannot run, which must not let the plausible text through.
        let patterns = || schema.patterns().take(MAX_PATTERNS);
        let is_match = patterns().all(|pattern| self.validator.is_match(pattern, &plausible));
        if is_match && self.accepts(schema, &plausible.as_str().into()) {
            return plausible;
        }
        let candidates: Vec<_> = patterns().flat_map(|it| self.matching(it, length, spot.ordinal)).collect();
        let valid = candidates.iter().find(|text| self.accepts(schema, &text.as_str().into()));
        valid.or(candidates.first().filter(|_| !is_match)).cloned().unwrap_or(plausible)
    }

    pub(super) fn matching(&self, pattern: &'static str, length: Length, ordinal: usize) -> Vec<String> {
        let candidates = self.matches.of(pattern, length, ordinal);
        self.spend(pattern.len() + candidates.iter().map(String::len).sum::<usize>());
        candidates
    }
}

fn plausible(schema: &Schema, spot: &Spot, length: Length) -> String {
    let number = if spot.ordinal == 0 { String::new() } else { (spot.ordinal + 1).to_string() };
    let look_up = |table: &[(&[&str], &str)], key: &str| {
        let (_, template) = table.iter().find(|(keys, _)| keys.iter().any(|it| it.eq_ignore_ascii_case(key)))?;
        let text = template.replace('#', &((spot.ordinal + 5) % 10).to_string()).replace('~', &number);
        length.allows(text.chars().count()).then_some(text)
    };
    let by_format =
        schema.text("contentEncoding").into_iter().chain(schema.format()).find_map(|it| look_up(&BY_FORMAT, it));
    let by_content = || schema.text("contentMediaType").filter(|it| it.contains("json")).map(|_| "{}".to_owned());
    let by_name = || look_up(&BY_NAME, words_of(spot.name).last()?);
    by_format.or_else(by_content).or_else(by_name).unwrap_or_else(|| {
        let count = (6 + number.len()).max(length.least).min(length.most.unwrap_or(usize::MAX));
        "string".chars().cycle().take(count.saturating_sub(number.len())).chain(number.chars()).take(count).collect()
    })
}
