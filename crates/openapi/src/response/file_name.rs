//! The name that a response is saved under.

use percent_encoding::percent_decode_str;
use url::Url;

use crate::request::media;

const MAX_NAME_CHARACTERS: usize = 200;

/// From `Content-Disposition` (RFC 6266), else from the URL and the media type. Never a path.
pub fn file_name(disposition: Option<&str>, url: &Url, media_type: &str) -> String {
    let parameters = parameters(disposition.unwrap_or_default());
    let find = |name: &str| parameters.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, it)| it);
    let extended = find("filename*").and_then(|value| decode_extended(value)).and_then(|name| safe(&name));
    // Many servers percent-encode a plain `filename`, and browsers decode it.
    let decode = |name: &str| percent_decode_str(name).decode_utf8().map_or(name.to_owned(), String::from);
    if let Some(name) = extended.or_else(|| safe(&decode(find("filename")?))) {
        return name;
    }
    let last_segment = url.path().rsplit('/').find(|segment| !segment.is_empty());
    let name = last_segment.and_then(|segment| safe(&decode(segment))).unwrap_or_else(|| "response".to_owned());
    match extension(media_type) {
        Some(extension) if !name.contains('.') => format!("{name}.{extension}"),
        _ => name,
    }
}

fn parameters(header: &str) -> Vec<(String, String)> {
    let mut pieces = vec![String::new()];
    let mut is_quoted = false;
    let mut characters = header.chars();
    while let Some(character) = characters.next() {
        let kept = match character {
            '"' => {
                is_quoted = !is_quoted;
                None
            }
            ';' if !is_quoted => {
                pieces.push(String::new());
                None
            }
            '\\' if is_quoted => characters.next(),
            _ => Some(character),
        };
        if let Some(piece) = pieces.last_mut() {
            piece.extend(kept);
        }
    }
    let pairs = pieces.iter().filter_map(|piece| piece.split_once('='));
    pairs.map(|(name, value)| (name.trim().to_owned(), repair_utf8(value.trim()))).collect()
}

/// A header arrives as one character for each byte, though servers write names in UTF-8.
fn repair_utf8(text: &str) -> String {
    let bytes: Option<Vec<u8>> = text.chars().map(|character| u8::try_from(character).ok()).collect();
    bytes.and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_else(|| text.to_owned())
}

/// RFC 8187's `charset'language'value`.
fn decode_extended(value: &str) -> Option<String> {
    let (charset, rest) = value.split_once('\'')?;
    let bytes = percent_decode_str(rest.split_once('\'')?.1);
    match charset.to_ascii_lowercase().as_str() {
        "utf-8" => bytes.decode_utf8().ok().map(String::from),
        "iso-8859-1" => Some(bytes.map(char::from).collect()),
        _ => None,
    }
}

/// Without folders, leading dots, or characters that hide or reverse the rest.
fn safe(name: &str) -> Option<String> {
    let is_shown = |it: &char| !it.is_control() && !matches!(it, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let name: String = name.rsplit(['/', '\\']).next()?.chars().filter(is_shown).collect();
    let excess = name.chars().count().saturating_sub(MAX_NAME_CHARACTERS);
    let name: String = name.chars().skip(excess).collect();
    Some(name.trim_matches([' ', '.']).to_owned()).filter(|name| !name.is_empty())
}

fn extension(media_type: &str) -> Option<String> {
    let essence = media::essence(media_type);
    let extension = match essence.split_once('/')?.1 {
        "svg+xml" => "svg",
        _ if media::is_json(&essence) => "json",
        _ if media::is_xml(&essence) => "xml",
        "plain" | "event-stream" => "txt",
        "octet-stream" => "bin",
        "mpeg" if essence.starts_with("audio") => "mp3",
        subtype => subtype.trim_start_matches("x-"),
    };
    let is_plain = (1..=6).contains(&extension.len()) && extension.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_plain.then(|| extension.to_owned())
}
