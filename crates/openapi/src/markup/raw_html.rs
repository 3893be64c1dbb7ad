//! Tells the HTML in a description from text that looks like it. Authors write `Bearer <token>` and `List<Object>`
//! without meaning HTML, and a browser would hide them, or all that follows.

use std::collections::{HashMap, HashSet};

use pulldown_cmark::{Event, Tag, TagEnd};

use super::{
    Verdict,
    bare_links::{Run, runs},
    element_verdict,
    tags::{HtmlTag, Token, tag_name, tokens},
};

/// Stands for a `<` that Markdown must not take for the start of an HTML block. It is one of Unicode's noncharacters.
pub const HIDDEN_BRACKET: char = '\u{FDD0}';

/// Markup of which only the content is shown. The last three are AWS's.
const UNWRAPPED: &str = "font center tt big wbr nobr var strike q samp dfn bdi acronym time section header footer main \
    nav html body picture source colgroup col note important fullname";
/// Elements that have no end tag, or whose end tag authors leave out.
const UNCLOSED: &str = "br hr wbr p li ul ol dl dt dd thead tbody tfoot tr td th";
/// Attributes that need no value.
const FLAGS: &str = "open nowrap download hidden compact reversed noshade border";

/// Hides the `<` of each line that would start a block of unknown HTML, so that Markdown goes on in it.
pub fn without_false_blocks(markdown: &str) -> String {
    let mut comment_ends = markdown.matches("-->").count();
    let mut text = String::with_capacity(markdown.len());
    for line in markdown.split_inclusive(['\n', '\r']) {
        let content = line.trim_start_matches(|it: char| it.is_ascii_digit() || " \t>-+*.)".contains(it));
        let is_false = match tag_name(content) {
            Some(name) => !is_known(&name.to_ascii_lowercase()),
            None if content.starts_with("<!--") => comment_ends == 0,
            None => content.starts_with("<!") || content.starts_with("<?"),
        };
        comment_ends = comment_ends.saturating_sub(line.matches("-->").count());
        text +=
            &if is_false { line.replacen('<', HIDDEN_BRACKET.encode_utf8(&mut [0; 4]), 1) } else { line.to_owned() };
    }
    text
}

/// Escapes every `<` that starts no markup, and turns bare addresses into links.
pub fn rewrite(events: &[Event<'_>]) -> Vec<Event<'static>> {
    let mut rewriter = Rewriter { closed: closed_tags(events), tags_seen: 0, verbatim_depth: 0, follows_word: false };
    let mut rewritten = Vec::new();
    for event in events {
        match event {
            Event::Html(html) | Event::InlineHtml(html) => {
                rewritten.push(Event::InlineHtml(rewriter.html(html).into()))
            }
            Event::Text(text) if rewriter.verbatim_depth == 0 => {
                rewritten.extend(runs(text).into_iter().flat_map(Run::events));
                rewriter.follows_word = text.ends_with(char::is_alphanumeric);
            }
            _ => {
                rewriter.note(event);
                rewritten.push(event.clone().into_static());
            }
        }
    }
    rewritten
}

struct Rewriter {
    /// The tags that open or close a pair, by their number in the description.
    closed: HashSet<usize>,
    tags_seen: usize,
    /// How many links and code blocks are open, in which an address is not made a link.
    verbatim_depth: usize,
    follows_word: bool,
}

impl Rewriter {
    fn note(&mut self, event: &Event) {
        self.follows_word = false;
        match event {
            Event::Start(Tag::Link { .. } | Tag::Image { .. } | Tag::CodeBlock(_)) => self.verbatim_depth += 1,
            Event::End(TagEnd::Link | TagEnd::Image | TagEnd::CodeBlock) => {
                self.verbatim_depth = self.verbatim_depth.saturating_sub(1);
            }
            _ => {}
        }
    }

    fn html(&mut self, html: &str) -> String {
        let mut output = String::new();
        for token in tokens(html) {
            match token {
                Token::Comment | Token::Text("") => {}
                Token::Text(text) => {
                    self.follows_word = text.ends_with(char::is_alphanumeric);
                    match self.verbatim_depth {
                        0 => output.extend(runs(text).into_iter().map(Run::html)),
                        _ => output += &text.replace('<', "&lt;"),
                    }
                }
                Token::Tag(tag) => output += &self.tag(&tag),
            }
        }
        output
    }

    fn tag(&mut self, tag: &HtmlTag) -> String {
        let is_closed = self.closed.contains(&self.tags_seen);
        self.tags_seen += 1;
        let is_type_argument = std::mem::take(&mut self.follows_word) && tag.source == "<P>";
        let is_complete = is_closed
            || tag.is_closing
            || tag.attributes.iter().any(|(_, value)| value.is_some())
            || (is_among(UNCLOSED, &tag.name) && !is_type_argument);
        if !(may_be_markup(tag) && is_complete) {
            return tag.source.replace('<', "&lt;");
        }
        if is_closed && matches!(tag.name.as_str(), "a" | "pre" | "code") {
            let depth = self.verbatim_depth;
            self.verbatim_depth = if tag.is_closing { depth.saturating_sub(1) } else { depth + 1 };
        }
        // However the browser reads the quotes, it then finds no other tag inside this one.
        format!("<{}", tag.source.get(1..).unwrap_or_default().replace('<', "&lt;"))
    }
}

/// Pairs each end tag with the nearest start tag of its name.
fn closed_tags(events: &[Event]) -> HashSet<usize> {
    let (mut closed, mut open) = (HashSet::new(), HashMap::<String, Vec<usize>>::new());
    let all_tokens = events.iter().flat_map(|event| match event {
        Event::Html(html) | Event::InlineHtml(html) => tokens(html),
        _ => Vec::new(),
    });
    let tags = all_tokens.filter_map(|token| if let Token::Tag(tag) = token { Some(tag) } else { None });
    for (number, tag) in tags.enumerate().filter(|(_, tag)| may_be_markup(tag)) {
        let starts = open.entry(tag.name).or_default();
        if !tag.is_closing {
            starts.push(number);
        } else if let Some(start) = starts.pop() {
            closed.extend([start, number]);
        }
    }
    closed
}

/// False for `<token>`, and for words such as `<a valid key>`.
fn may_be_markup(tag: &HtmlTag) -> bool {
    let is_attribute = |(name, value): &(&str, Option<&str>)| value.is_some() || is_among(FLAGS, name);
    is_known(&tag.name) && (tag.attributes.is_empty() || tag.attributes.iter().any(is_attribute))
}

fn is_known(name: &str) -> bool {
    matches!(element_verdict(name), Verdict::Keep(_)) || is_among(UNWRAPPED, name)
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed.eq_ignore_ascii_case(name))
}
