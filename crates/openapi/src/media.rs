//! What a media type's name says about its content.

pub const URLENCODED: &str = "application/x-www-form-urlencoded";
pub const FORM_DATA: &str = "multipart/form-data";
pub const OCTET_STREAM: &str = "application/octet-stream";

/// The name without parameters, in lower case.
pub fn essence(media_type: &str) -> String {
    media_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
}

pub fn is_json(media_type: &str) -> bool {
    let essence = essence(media_type);
    essence.ends_with("/json") || essence.ends_with("+json")
}

pub fn is_xml(media_type: &str) -> bool {
    let essence = essence(media_type);
    essence.ends_with("/xml") || essence.ends_with("+xml")
}

/// Whether `range`, such as `image/*` or `application/*+json`, includes `media_type`.
pub fn includes(range: &str, media_type: &str) -> bool {
    let (range, media_type) = (essence(range), essence(media_type));
    match range.split_once('*') {
        _ if range == "*/*" => true,
        Some((start, end)) => media_type.starts_with(start) && media_type.ends_with(end),
        None => range == media_type,
    }
}

/// The `Content-Type` for a text. A range describes bodies, but cannot label one.
pub fn of_text(declared: &str) -> &str {
    match essence(declared) {
        range if !range.contains('*') => declared,
        range if range.starts_with("text/") => "text/plain",
        range if range.starts_with("multipart/") => FORM_DATA,
        range if range.ends_with("+xml") => "application/xml",
        _ => "application/json",
    }
}

/// The `Content-Type` for a file, of those that `declared` lists: its `own` if that is among them.
pub fn of_file<'a>(declared: &'a str, own: &'a str) -> &'a str {
    let mut listed = declared.split(',').map(str::trim).filter(|name| !name.is_empty());
    let own = Some(own).filter(|own| !own.is_empty());
    let fitting = own.and_then(|own| listed.clone().find(|range| includes(range, own)));
    match fitting {
        Some(exact) if !exact.contains('*') => exact,
        Some(_) => own.unwrap_or(OCTET_STREAM),
        None => listed.find(|name| !name.contains('*')).or(own).unwrap_or(OCTET_STREAM),
    }
}

/// URL-encoded or multipart.
pub fn is_form(media_type: &str) -> bool {
    let essence = essence(media_type);
    essence == URLENCODED || essence.starts_with("multipart/")
}
