//! Bytes as text, however the file was saved.

mod file;
mod guess;
#[cfg(test)]
mod tests;

pub use self::file::{Decoded, Decoder, decode_file};

/// The characters of Windows-1252 that differ from Latin-1, from 0x80 on.
const WINDOWS_1252_HIGH: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    /// A guess: the bytes are not Unicode, and do not say which code page they are in.
    Windows1252,
}

/// Decodes by content: UTF-16 where a byte-order mark or zero bytes show it, UTF-8 where it is valid or merely
/// damaged, and otherwise Windows-1252. A spec's files go through [`decode_file`], which knows other code pages.
pub fn decode(bytes: Vec<u8>) -> (String, Encoding) {
    let bytes = match decode_unicode(bytes) {
        Ok(decoded) => return decoded,
        Err(bytes) => bytes,
    };
    let (mut multibyte_characters, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        multibyte_characters += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    if multibyte_characters > faults {
        return (String::from_utf8_lossy(&bytes).into_owned(), Encoding::Utf8);
    }
    (bytes.into_iter().map(windows_1252_character).collect(), Encoding::Windows1252)
}

/// The bytes that a browser decoded as Windows-1252 to get `text`, which loses nothing. `None` if it did not.
pub fn encode_windows_1252(text: &str) -> Option<Vec<u8>> {
    let high_byte = |character| (0x80..).zip(WINDOWS_1252_HIGH).find(|&(_, c)| c == character).map(|(byte, _)| byte);
    text.chars().map(|character| u8::try_from(character).ok().or_else(|| high_byte(character))).collect()
}

/// Gives the bytes back if they are neither UTF-16 nor valid UTF-8.
fn decode_unicode(bytes: Vec<u8>) -> Result<(String, Encoding), Vec<u8>> {
    match bytes.as_slice() {
        [0xff, 0xfe, units @ ..] | units @ [1..=255, 0, ..] => Ok(decode_utf16(units, u16::from_le_bytes)),
        [0xfe, 0xff, units @ ..] | units @ [0, 1..=255, ..] => Ok(decode_utf16(units, u16::from_be_bytes)),
        _ => String::from_utf8(bytes).map(|text| (text, Encoding::Utf8)).map_err(|error| error.into_bytes()),
    }
}

fn windows_1252_character(byte: u8) -> char {
    WINDOWS_1252_HIGH.get(usize::from(byte).wrapping_sub(0x80)).copied().unwrap_or(byte.into())
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Encoding) {
    let characters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
    (characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(), Encoding::Utf16)
}
