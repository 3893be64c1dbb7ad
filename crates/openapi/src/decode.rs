//! Bytes as text, however the file was saved.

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
/// damaged, and otherwise Windows-1252. Servers' charsets are too often wrong to overrule valid UTF-8; a caller that
/// was told of another code page applies it when the answer is `Windows1252`.
pub fn decode(bytes: Vec<u8>) -> (String, Encoding) {
    match bytes.as_slice() {
        [0xff, 0xfe, units @ ..] | units @ [1..=255, 0, ..] => return decode_utf16(units, u16::from_le_bytes),
        [0xfe, 0xff, units @ ..] | units @ [0, 1..=255, ..] => return decode_utf16(units, u16::from_be_bytes),
        _ => {}
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (text, Encoding::Utf8),
        Err(error) => error.into_bytes(),
    };
    let (mut multibyte_characters, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        multibyte_characters += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    if multibyte_characters > faults {
        return (String::from_utf8_lossy(&bytes).into_owned(), Encoding::Utf8);
    }
    let character =
        |&byte: &u8| WINDOWS_1252_HIGH.get(usize::from(byte).wrapping_sub(0x80)).map_or(byte.into(), |&c| c);
    (bytes.iter().map(character).collect(), Encoding::Windows1252)
}

/// The bytes that a browser decoded as Windows-1252 to get `text`, which loses nothing. `None` if it did not.
pub fn encode_windows_1252(text: &str) -> Option<Vec<u8>> {
    let high_byte = |character| (0x80..).zip(WINDOWS_1252_HIGH).find(|&(_, c)| c == character).map(|(byte, _)| byte);
    text.chars().map(|character| u8::try_from(character).ok().or_else(|| high_byte(character))).collect()
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Encoding) {
    let characters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
    (characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(), Encoding::Utf16)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(bytes: impl IntoIterator<Item = u8>, text: &str, encoding: Encoding) {
        assert_eq!(decode(bytes.into_iter().collect()), (text.to_owned(), encoding));
    }

    #[test]
    fn decodes_by_content() {
        let text = "a: Café €";
        check(text.bytes(), text, Encoding::Utf8);
        check(*b"a: Caf\xe9 \x80", text, Encoding::Windows1252);
        check("é€".bytes().chain([0xff]), "é€\u{fffd}", Encoding::Utf8);
        for marked in [text.to_owned(), format!("\u{feff}{text}")] {
            check(marked.encode_utf16().flat_map(u16::to_le_bytes), text, Encoding::Utf16);
            check(marked.encode_utf16().flat_map(u16::to_be_bytes), text, Encoding::Utf16);
        }
    }

    #[test]
    fn undoes_a_windows_1252_reading() {
        check(encode_windows_1252("CafÃ© â‚¬").unwrap(), "Café €", Encoding::Utf8);
        assert_eq!(encode_windows_1252("日本"), None);
    }
}
