//! Small jobs on text that several modules share.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};

const NOT_UNRESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Percent-encodes all but RFC 3986's unreserved characters.
pub fn encode(text: &str) -> String {
    encode_bytes(text.as_bytes())
}

pub fn encode_bytes(bytes: &[u8]) -> String {
    percent_encode(bytes, NOT_UNRESERVED).to_string()
}

/// Whether a typed address starts with `scheme://`. Its query may hold another address.
pub fn has_scheme(address: &str) -> bool {
    address.split_once("://").is_some_and(|(scheme, _)| !scheme.contains(['/', '?', '#', ':']))
}

/// Replaces each `{name}` of a server's address that has a value, and leaves the others as they are.
pub fn fill_template(template: &str, value_of: &dyn Fn(&str) -> Option<String>) -> String {
    let mut pieces = template.split('{');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let filled = piece.split_once('}').and_then(|(name, rest)| Some(value_of(name)? + rest));
        text += &filled.unwrap_or_else(|| format!("{{{piece}"));
    }
    text
}

/// The first `most` characters, and an ellipsis if there were more.
pub fn shorten(text: &str, most: usize) -> String {
    text.chars().take(most).chain(text.chars().nth(most).map(|_| '…')).collect()
}
