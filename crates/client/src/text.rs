//! Text on its way from the browser into WASM.

use js_sys::{Array, JsString};
use speclens_openapi::decode::{self, Decoded};
use wasm_bindgen::prelude::*;

/// Joins JavaScript strings with one native copy each. wasm-bindgen's own copy goes a character at a time, and makes
/// room for three bytes to each.
pub fn from_pieces(pieces: &Array) -> String {
    let pieces: Vec<JsString> = pieces.iter().map(JsCast::unchecked_into).collect();
    let length: usize = pieces.iter().map(|piece| piece.length() as usize).sum();
    let encoder = TextEncoder::new();
    let (mut bytes, mut written) = (vec![0; length + length / 64], 0);
    for mut piece in pieces {
        loop {
            let result = encoder.encode_into(&piece, bytes.get_mut(written..).unwrap_or_default());
            written += result.written();
            if result.read() >= piece.length() {
                break;
            }
            piece = piece.slice(result.read(), piece.length());
            bytes.resize(bytes.len() + length / 8 + 4, 0);
        }
    }
    bytes.truncate(written);
    String::from_utf8(bytes).unwrap_or_default()
}

/// Decodes by content. The server's `charset` counts only for bytes that are not Unicode.
pub fn decode(bytes: Vec<u8>, charset: Option<&str>) -> String {
    decode_file(bytes, charset).text
}

/// [`decode`], with the warning for a file that is not Unicode.
pub fn decode_file(bytes: Vec<u8>, charset: Option<&str>) -> Decoded {
    let charset = charset.and_then(|label| TextDecoder::new(label).ok()).map(|decoder| decoder.encoding());
    decode::decode_file(bytes, charset.as_deref(), &|label, bytes| Some(TextDecoder::new(label).ok()?.decode(bytes)))
}

/// What became of a text that the browser decoded for a page.
pub enum Reading {
    Whole(String),
    /// Characters may be wrong, and only the bytes themselves can tell.
    Doubtful(String),
}

/// A [`Reading`], with the warning for a file that is not Unicode.
pub struct Recovered {
    pub decoded: Decoded,
    pub is_doubtful: bool,
}

/// [`recover`], for the text alone.
pub fn undo_decoding(text: String, decoded_as: &str) -> Reading {
    let Recovered { decoded, is_doubtful } = recover(text, decoded_as);
    if is_doubtful { Reading::Doubtful(decoded.text) } else { Reading::Whole(decoded.text) }
}

/// Undoes the browser's choice of `decoded_as` where it was wrong. With no charset to go by, it picks a legacy one.
pub fn recover(text: String, decoded_as: &str) -> Recovered {
    let as_read = |text| Decoded { text, warning: None };
    // UTF-16 with no byte-order mark. Without its zero bytes, enough is left to tell whether it is a spec.
    if text.chars().take(2).any(|character| matches!(character, '\0' | char::REPLACEMENT_CHARACTER)) {
        let text = text.chars().filter(|it| it.is_ascii() && *it != '\0').collect();
        return Recovered { decoded: as_read(text), is_doubtful: true };
    }
    if decoded_as.starts_with("UTF") {
        return Recovered { is_doubtful: is_mostly_lost(&text), decoded: as_read(text) };
    }
    if text.is_ascii() {
        return Recovered { decoded: as_read(text), is_doubtful: false };
    }
    match encode_single_bytes(&text, decoded_as) {
        Some(bytes) => Recovered { decoded: decode_file(bytes, Some(decoded_as)), is_doubtful: false },
        None => Recovered { decoded: Decoded::from_legacy(text, decoded_as), is_doubtful: true },
    }
}

/// A legacy file read as UTF-8 loses most of what is not ASCII. UTF-8 that merely holds U+FFFD has more besides.
fn is_mostly_lost(text: &str) -> bool {
    let lost = memchr::memmem::find_iter(text.as_bytes(), "\u{fffd}".as_bytes()).count();
    lost > 0 && 2 * lost >= text.chars().filter(|character| !character.is_ascii()).count()
}

/// `None` if `charset` has characters of several bytes, or has lost some.
fn encode_single_bytes(text: &str, charset: &str) -> Option<Vec<u8>> {
    let decoder = TextDecoder::new(charset).ok()?;
    let high_bytes = (0x80..=0xff).filter_map(|byte| Some((decoder.decode(&[byte]).chars().next()?, byte)));
    let mut table: Vec<_> = high_bytes.filter(|(character, _)| *character != char::REPLACEMENT_CHARACTER).collect();
    table.sort_unstable();
    let high_byte = |character| Some(table.get(table.binary_search_by_key(&character, |entry| entry.0).ok()?)?.1);
    text.chars()
        .map(|character| if character.is_ascii() { Some(character as u8) } else { high_byte(character) })
        .collect()
}

// Bound here because web-sys takes Rust strings, and has no cheap way to read the result.
#[wasm_bindgen]
extern "C" {
    type TextEncoder;
    #[wasm_bindgen(constructor)]
    fn new() -> TextEncoder;
    #[wasm_bindgen(method, js_name = encodeInto)]
    fn encode_into(this: &TextEncoder, source: &JsString, destination: &mut [u8]) -> Encoded;

    type Encoded;
    #[wasm_bindgen(method, getter)]
    fn read(this: &Encoded) -> u32;
    #[wasm_bindgen(method, getter)]
    fn written(this: &Encoded) -> usize;

    type TextDecoder;
    #[wasm_bindgen(constructor, catch)]
    fn new(label: &str) -> Result<TextDecoder, JsValue>;
    #[wasm_bindgen(method, getter)]
    fn encoding(this: &TextDecoder) -> String;
    #[wasm_bindgen(method)]
    fn decode(this: &TextDecoder, bytes: &[u8]) -> String;
}
