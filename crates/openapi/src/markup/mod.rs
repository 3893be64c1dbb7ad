//! The allow-list that spec text, responses and plugin output pass on their way to the page, and the one scheme check.

mod anchors;
mod bare_links;
mod markdown;
mod raw_html;
mod tags;
#[cfg(test)]
mod tests;

use url::{Position, Url};

pub use self::{
    anchors::{anchor_name, has_anchor},
    markdown::{is_plain_paragraph, markdown_to_unsafe_html},
};
use crate::address::{starts_with_host, with_scheme};

const KEPT: [&str; 51] = [
    "a",
    "abbr",
    "article",
    "aside",
    "b",
    "blockquote",
    "br",
    "caption",
    "cite",
    "code",
    "dd",
    "del",
    "details",
    "div",
    "dl",
    "dt",
    "em",
    "figcaption",
    "figure",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
    "i",
    "img",
    "ins",
    "kbd",
    "li",
    "mark",
    "ol",
    "p",
    "pre",
    "s",
    "small",
    "span",
    "strong",
    "sub",
    "summary",
    "sup",
    "table",
    "tbody",
    "td",
    "tfoot",
    "th",
    "thead",
    "tr",
    "u",
    "ul",
];
/// Elements whose content is not text for a reader. A description has none: there, their tags are shown as written.
const DROPPED: [&str; 16] = [
    "script", "style", "template", "iframe", "object", "embed", "noscript", "noembed", "noframes", "svg", "math",
    "head", "title", "textarea", "select", "canvas",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Made anew under this name, with only its allowed attributes.
    Keep(&'static str),
    /// Only its content is shown.
    Unwrap,
    Drop,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinkDestination {
    /// A place in this spec, by its fragment without the `#`.
    Here(String),
    Elsewhere(Url),
}

/// Where an image comes from, which decides when it loads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImageSource {
    /// A `data:` image or one on the spec's own origin: at once.
    Near(Url),
    /// Another origin, which would learn that the spec was opened: on a click.
    Remote(Url),
}

/// `name` is in lower case.
pub fn element_verdict(name: &str) -> Verdict {
    match KEPT.iter().find(|&&kept| kept == name) {
        Some(kept) => Verdict::Keep(kept),
        None if DROPPED.contains(&name) => Verdict::Drop,
        None => Verdict::Unwrap,
    }
}

/// Attributes that are copied as they are. Addresses are not among them: they pass `link_url` or `image_source`.
pub fn plain_attributes(element: &str) -> &'static [&'static str] {
    match element {
        "img" => &["alt", "title", "width", "height"],
        "td" | "th" => &["align", "colspan", "rowspan"],
        "ol" => &["start"],
        "details" => &["open"],
        "a" | "abbr" | "span" => &["title"],
        _ => &[],
    }
}

/// `address` as an absolute HTTP or HTTPS URL. OAuth addresses must pass this.
pub fn web_url(address: &str, base: Option<&Url>) -> Option<Url> {
    link_url(address, base).filter(|url| matches!(url.scheme(), "http" | "https"))
}

/// `address` as an absolute URL, if a link may lead there.
pub fn link_url(address: &str, base: Option<&Url>) -> Option<Url> {
    let url = Url::options().base_url(base).parse(address).ok()?;
    matches!(url.scheme(), "http" | "https" | "mailto" | "tel").then_some(url)
}

/// Where a link in the spec at `base` leads. `None` if it fails the scheme check.
pub fn link_destination(address: &str, base: Option<&Url>) -> Option<LinkDestination> {
    let address = address.trim();
    if let Some(fragment) = address.strip_prefix('#') {
        return Some(LinkDestination::Here(fragment.to_owned()));
    }
    let url = if starts_with_host(address) { link_url(&with_scheme(address), None)? } else { link_url(address, base)? };
    let is_this_spec = base.is_some_and(|base| base[..Position::AfterQuery] == url[..Position::AfterQuery]);
    Some(match url.fragment() {
        Some(fragment) if is_this_spec => LinkDestination::Here(fragment.to_owned()),
        _ => LinkDestination::Elsewhere(url),
    })
}

pub fn image_source(address: &str, base: Option<&Url>) -> Option<ImageSource> {
    if let Some(data) = Url::parse(address).ok().filter(|it| it.scheme() == "data" && it.path().starts_with("image/")) {
        return Some(ImageSource::Near(data));
    }
    // These mean the spec itself, which must not be fetched again.
    let url = web_url(address, base).filter(|_| !address.trim().is_empty() && !address.trim().starts_with('#'))?;
    Some(if base.is_some_and(|it| it.origin() == url.origin()) {
        ImageSource::Near(url)
    } else {
        ImageSource::Remote(url)
    })
}
