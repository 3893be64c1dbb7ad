//! What a record takes of session storage's 10 MB.
//!
//! Session entries and the records of private windows get 4 MB each, counted this way, so credentials always find room.

/// More than either browser adds to a record: its envelope, and the structures that hold it.
const OVERHEAD_BYTES: usize = 512;

/// At least what either browser counts for a record with this key and data.
pub fn session_bytes(key: &str, json: &str) -> usize {
    OVERHEAD_BYTES + text_bytes(key) + text_bytes(json)
}

/// Chromium holds text as UTF-8. Firefox holds it as Latin-1 if it can, and otherwise all of it as UTF-16.
fn text_bytes(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.len().max(2 * text.encode_utf16().count()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_counts_as_in_the_browser_where_it_takes_more() {
        assert_eq!(["abcd", "abc€", "€€€€", "😀"].map(text_bytes), [4, 8, 12, 4]);
    }
}
