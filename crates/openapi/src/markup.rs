//! The allow-list that spec text, responses and plugin output pass on their way to the page, and the one scheme check.

use pulldown_cmark::{CowStr, Event, LinkType, Options, Parser, Tag, TagEnd, TextMergeStream};
use url::Url;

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
/// Elements whose content is not text for a reader.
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

/// Whether Markdown would make nothing of `text` but one paragraph, as with most descriptions.
pub fn is_plain_paragraph(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && !text.contains(['*', '_', '`', '[', '<', '&', '\\', '~', '|', '\n', '\r'])
        && !text.contains("://")
}

/// CommonMark with tables as HTML that is **not yet safe**: it is parsed inertly and rebuilt through the allow-list.
pub fn markdown_to_unsafe_html(markdown: &str) -> String {
    let parser =
        Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_GFM);
    let mut events = Vec::new();
    let mut verbatim_depth = 0_usize;
    for event in TextMergeStream::new(parser) {
        match &event {
            Event::Start(Tag::Link { .. } | Tag::Image { .. } | Tag::CodeBlock(_)) => verbatim_depth += 1,
            Event::InlineHtml(html) if is_tag(html, "<a") => verbatim_depth += 1,
            Event::End(TagEnd::Link | TagEnd::Image | TagEnd::CodeBlock) => {
                verbatim_depth = verbatim_depth.saturating_sub(1)
            }
            Event::InlineHtml(html) if is_tag(html, "</a") => verbatim_depth = verbatim_depth.saturating_sub(1),
            Event::InlineHtml(html) if is_placeholder(html) => {
                events.push(Event::Text(html.clone()));
                continue;
            }
            // GitHub's alerts, such as `> [!NOTE]`.
            Event::Start(Tag::BlockQuote(Some(kind))) => {
                events.push(Event::Html(format!("<blockquote><p><strong>{kind:?}</strong></p>").into()));
                continue;
            }
            Event::Text(text) if verbatim_depth == 0 => {
                push_with_bare_links(text, &mut events);
                continue;
            }
            _ => {}
        }
        events.push(event);
    }
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    without_forms(&html)
}

/// `start` is a tag up to the end of its name.
fn is_tag(html: &str, start: &str) -> bool {
    html.split(|it: char| it == '>' || it.is_ascii_whitespace()).next().is_some_and(|it| it.eq_ignore_ascii_case(start))
}

/// Renames `form` tags. A form's fields shadow its DOM properties by name, which would derail the walk over it.
fn without_forms(html: &str) -> String {
    let is_form = |piece: &str| piece.get(..4).is_some_and(|name| name.eq_ignore_ascii_case("form"));
    let pieces = html.split('<').enumerate().map(|(index, piece)| match index {
        0 => ["", piece],
        _ => [if is_form(piece) { "<x-" } else { "<" }, piece],
    });
    pieces.flatten().collect()
}

/// Authors write `Bearer <token>` and `List<Pet>` without meaning HTML.
fn is_placeholder(html: &str) -> bool {
    const HARMLESS: [&str; 8] = ["font", "center", "tt", "big", "wbr", "nobr", "var", "strike"];
    let name = html.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or("/").to_ascii_lowercase();
    !name.contains([' ', '/', '!']) && element_verdict(&name) == Verdict::Unwrap && !HARMLESS.contains(&name.as_str())
}

fn push_with_bare_links<'a>(mut text: &str, events: &mut Vec<Event<'a>>) {
    let owned = |text: &str| CowStr::from(text.to_owned());
    let starts_link = |rest: &str| rest.starts_with("https://") || rest.starts_with("http://");
    while let Some((before, rest)) =
        text.match_indices("http").filter_map(|(at, _)| text.split_at_checked(at)).find(|(_, rest)| starts_link(rest))
    {
        let word = rest.split(|c: char| !c.is_ascii_graphic() || matches!(c, '<' | '>' | '"')).next().unwrap_or(rest);
        let address = word.trim_end_matches(['.', ',', ';', ':', '!', '?', ')', '\'']);
        let link =
            Tag::Link { link_type: LinkType::Autolink, dest_url: owned(address), title: "".into(), id: "".into() };
        events.extend([
            Event::Text(owned(before)),
            Event::Start(link),
            Event::Text(owned(address)),
            Event::End(TagEnd::Link),
        ]);
        text = rest.get(address.len()..).unwrap_or_default();
    }
    events.push(Event::Text(owned(text)));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn base() -> Url {
        Url::parse("https://example.com/api/spec").unwrap()
    }

    #[test]
    fn links_pass_the_scheme_check() {
        let check =
            |address, expected| assert_eq!(link_url(address, Some(&base())).as_ref().map(Url::as_str), expected);
        check("../docs", Some("https://example.com/docs"));
        check("mailto:a@example.com", Some("mailto:a@example.com"));
        for address in
            ["javascript:x", " JaVa\tScript:x", "data:text/html,x", "file:///x", "blob:https://a/b", "vbscript:x"]
        {
            check(address, None);
        }
    }

    #[test]
    fn only_near_images_load_at_once() {
        let check = |address, expected| {
            assert_eq!(image_source(address, Some(&base())).map(|it| matches!(it, ImageSource::Near(_))), expected);
        };
        check("logo.png", Some(true));
        check("data:image/png;base64,AA==", Some(true));
        check("//other.example/logo.png", Some(false));
        check("data:text/html,x", None);
        check("", None);
        check("#a", None);
        check("javascript:x", None);
    }

    #[test]
    fn renders_markdown() {
        let check = |markdown, expected| assert_eq!(markdown_to_unsafe_html(markdown).trim(), expected);
        check("See https://a.test/x_y.", "<p>See <a href=\"https://a.test/x_y\">https://a.test/x_y</a>.</p>");
        check("[https://a.test](/b)", "<p><a href=\"/b\">https://a.test</a></p>");
        check("<A href=b>https://a.test</A>", "<p><A href=b>https://a.test</A></p>");
        check("[<abbr>a</abbr> https://a.test](/b)", "<p><a href=\"/b\"><abbr>a</abbr> https://a.test</a></p>");
        check("> [!NOTE]\n> a", "<blockquote><p><strong>Note</strong></p>\n<p>a</p>\n</blockquote>");
        check("Bearer <token>, <b>now</b>", "<p>Bearer &lt;token&gt;, <b>now</b></p>");
        check("<FORM id=a><input name=firstChild>", "<x-FORM id=a><input name=firstChild>");
        assert!(markdown_to_unsafe_html("a|b\n-|-\n1|2").contains("<td>2</td>"));
    }
}
