//! What a media type's name says about its content.

use std::cmp::Reverse;

/// How many of a media type's parameters are compared.
const MAX_PARAMETERS: usize = 16;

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

/// Whether `range`, such as `image/*` or `application/json; v=2`, includes `media_type`.
pub fn includes(range: &str, media_type: &str) -> bool {
    closeness(range, media_type).is_some()
}

/// The candidate whose `name` includes `media_type` most closely; of equals, the first.
pub fn best_match<'a, T>(
    candidates: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> &'a str,
    media_type: &str,
) -> Option<T> {
    let fitting = candidates.into_iter().filter_map(|it| Some((closeness(name(&it), media_type)?, it)));
    fitting.min_by_key(|(closeness, _)| Reverse(*closeness)).map(|(_, candidate)| candidate)
}

/// Greater is closer, and earlier fields count first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Closeness {
    wildcards: Reverse<usize>,
    shared_parameters: usize,
    missing_parameters: Reverse<usize>,
}

/// `None` if the names differ, or a parameter that both have.
fn closeness(range: &str, media_type: &str) -> Option<Closeness> {
    let (wanted, given) = (essence(range), essence(media_type));
    let is_included = match wanted.split_once('*') {
        _ if wanted == "*/*" => true,
        Some((start, end)) => given.starts_with(start) && given.ends_with(end),
        None => wanted == given,
    };
    if !is_included {
        return None;
    }
    let (mut shared_parameters, mut missing) = (0, 0);
    for (name, value) in parameters(range) {
        // These say how the content is carried, not what it is.
        let is_about_transport = ["charset", "boundary", "q"].iter().any(|it| it.eq_ignore_ascii_case(name));
        match parameters(media_type).find(|(other, _)| other.eq_ignore_ascii_case(name)) {
            Some((_, other)) if is_same_value(value, other) => shared_parameters += usize::from(!is_about_transport),
            Some(_) if !is_about_transport => return None,
            _ => missing += 1,
        }
    }
    let wildcards = Reverse(wanted.matches('*').count());
    Some(Closeness { wildcards, shared_parameters, missing_parameters: Reverse(missing) })
}

fn parameters(media_type: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = media_type.split(';').skip(1).take(MAX_PARAMETERS).filter_map(|pair| pair.split_once('='));
    pairs.map(|(name, value)| (name.trim(), value.trim().trim_matches('"')))
}

/// ASP.NET documents `v=2.0`, and answers `v=2` when asked so.
fn is_same_value(one: &str, other: &str) -> bool {
    one.trim_end_matches(".0").eq_ignore_ascii_case(other.trim_end_matches(".0"))
}

/// The `Content-Type` for a text, with the declared parameters, which may choose the API's version.
pub fn content_type_of_text(declared: &str) -> String {
    match (of_text(declared), declared.split_once(';')) {
        (name, Some((_, parameters))) if name != declared => format!("{name};{parameters}"),
        (name, _) => name.to_owned(),
    }
}

/// `declared`, or for a range one type in it. A range describes bodies, but cannot label one.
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
    let fitting = own.and_then(|own| best_match(listed.clone(), |range| range, own));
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
