//! Reads a live response, and checks it against the spec.

mod check;
mod file_name;
mod pretty;
mod stream;
#[cfg(test)]
mod tests;

pub use self::{
    check::{Checker, MAX_CHECKED_BYTES},
    file_name::file_name,
    pretty::{pretty_json, pretty_xml},
    stream::{Framing, Item, Splitter},
};
use crate::request::media;

/// How much of a body decides whether it is text.
const SNIFFED_BYTES: usize = 2048;

/// How a body is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Empty,
    /// HTML and SVG too, which could hold scripts.
    Text,
    Image,
    Audio,
    Video,
    Binary,
}

impl Content {
    pub fn of(media_type: &str, body: &[u8]) -> Content {
        let essence = media::essence(media_type);
        match essence.split_once('/').unwrap_or_default() {
            _ if body.is_empty() => Content::Empty,
            _ if media::is_json(&essence) || media::is_xml(&essence) => Content::Text,
            ("text", _) => Content::Text,
            ("image", "png" | "apng" | "jpeg" | "jpg" | "gif" | "webp" | "avif" | "bmp") => Content::Image,
            ("image", "x-icon" | "vnd.microsoft.icon") => Content::Image,
            ("audio", _) => Content::Audio,
            ("video", _) => Content::Video,
            (_, "pdf" | "zip") => Content::Binary,
            _ if looks_like_text(body) || media_type.to_ascii_lowercase().contains("charset=utf-16") => Content::Text,
            _ => Content::Binary,
        }
    }
}

/// The text indented, if it is JSON or XML. JSON is often mislabelled, so it is recognised by its content.
pub fn pretty(text: &str, media_type: &str) -> Option<String> {
    if media::is_xml(media_type) { pretty_xml(text) } else { pretty_json(text) }
}

/// Such as `512 B` or `1.5 MB`.
pub fn size_label(bytes: usize) -> String {
    let (tenths, unit) = match bytes {
        0..1_000 => return format!("{bytes} B"),
        1_000..999_950 => ((bytes + 50) / 100, "kB"),
        _ => (bytes.saturating_add(50_000) / 100_000, "MB"),
    };
    format!("{}.{} {unit}", tenths / 10, tenths % 10)
}

fn looks_like_text(body: &[u8]) -> bool {
    let start = body.get(..SNIFFED_BYTES).unwrap_or(body);
    // An error without a length is a character that the cut split.
    let is_utf8 = std::str::from_utf8(start).err().is_none_or(|error| error.error_len().is_none());
    is_utf8 && start.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace())
}
