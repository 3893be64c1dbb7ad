//! A spec's file as text, with a warning if it was not saved as Unicode.

use super::{
    decode_unicode,
    guess::{WINDOWS_1252, guess},
    windows_1252_character,
};
use crate::document::SyntaxProblem;

/// Reads bytes in the encoding of that label, as the Encoding Standard does. `None` for an unknown label.
pub type Decoder<'a> = &'a dyn Fn(&str, &[u8]) -> Option<String>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// Names the encoding that was used, unless it was UTF-8 or UTF-16 throughout.
    pub warning: Option<SyntaxProblem>,
}

/// `charset` is what the server or the browser took the file for, by the standard's name in lower case. It counts only
/// for bytes that are not Unicode and that fit it. Windows-1252 never counts, since both say so when they do not know.
pub fn decode_file(bytes: Vec<u8>, charset: Option<&str>, decoder: Decoder) -> Decoded {
    let bytes = match decode_unicode(bytes) {
        Ok((text, _)) => return Decoded { text, warning: None },
        Err(bytes) => bytes,
    };
    if is_mostly_utf8(&bytes) {
        return decode_mixed(&bytes);
    }
    if let Some(charset) = charset.filter(|&charset| charset != WINDOWS_1252 && !charset.starts_with("utf"))
        && let Some(text) = decoder(charset, &bytes)
        && !text.contains(char::REPLACEMENT_CHARACTER)
    {
        return Decoded::from_legacy(text, charset);
    }
    let encoding = guess(&bytes, decoder);
    match decoder(encoding, &bytes) {
        Some(text) => Decoded::from_legacy(text, encoding),
        None => Decoded::from_legacy(bytes.into_iter().map(windows_1252_character).collect(), WINDOWS_1252),
    }
}

impl Decoded {
    /// A text that was read in `encoding`, which is not Unicode.
    pub fn from_legacy(text: String, encoding: &str) -> Decoded {
        let offset = text.bytes().position(|byte| !byte.is_ascii()).unwrap_or_default();
        let message = format!(
            "This file is not UTF-8, and was read as {}. If characters are wrong, save it as UTF-8",
            usual_spelling(encoding)
        );
        Decoded { text, warning: Some(SyntaxProblem { offset, message }) }
    }
}

/// Some characters of a wide encoding are valid UTF-8 by chance, but seldom all of those in a row.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut characters, mut whole_runs, mut stray_bytes, mut broken_runs) = (0, 0, 0, 0);
    for run in bytes.split(u8::is_ascii).filter(|run| !run.is_empty()) {
        let strays: usize = run.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        characters += run.utf8_chunks().map(|chunk| chunk.valid().chars().count()).sum::<usize>();
        stray_bytes += strays;
        whole_runs += usize::from(strays == 0);
        broken_runs += usize::from(strays > 0 && run.len() > strays);
    }
    characters > 2 * stray_bytes || (broken_runs == 0 && whole_runs > 0 && 4 * characters >= stray_bytes)
}

/// What comes of pasting a quotation mark or a name from a Windows program into UTF-8.
fn decode_mixed(bytes: &[u8]) -> Decoded {
    let mut text = String::with_capacity(bytes.len());
    let mut warning = None;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            let character = windows_1252_character(byte);
            warning.get_or_insert_with(|| SyntaxProblem {
                offset: text.len(),
                message: format!(
                    "This file mixes encodings. Bytes that are not UTF-8 were read as Windows-1252, here \"{character}\""
                ),
            });
            text.push(character);
        }
    }
    Decoded { text, warning }
}

fn usual_spelling(encoding: &str) -> String {
    encoding.to_ascii_uppercase().replace("WINDOWS", "Windows").replace("SHIFT", "Shift").replace("BIG", "Big")
}
