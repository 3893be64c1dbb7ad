//! Splits HTML into text, comments and well-formed tags, keeping the source of each.
//!
//! This is no HTML parser: the browser's builds the tree. It only finds the tags that an author may not have meant.

/// With more attributes, a tag is taken for text. This keeps the splitting linear.
const MAX_ATTRIBUTES: usize = 32;

pub enum Token<'a> {
    /// It may hold a `<` that starts no tag.
    Text(&'a str),
    Comment,
    Tag(HtmlTag<'a>),
}

pub struct HtmlTag<'a> {
    /// From `<` to `>`.
    pub source: &'a str,
    /// In lower case.
    pub name: String,
    pub is_closing: bool,
    /// Each name, and its value if it has one.
    pub attributes: Vec<(&'a str, Option<&'a str>)>,
}

impl HtmlTag<'_> {
    pub fn value(&self, attribute: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name.eq_ignore_ascii_case(attribute))?.1
    }
}

pub fn tokens(html: &str) -> Vec<Token<'_>> {
    let last_comment_end = html.rfind("-->");
    let (mut tokens, mut text_start) = (Vec::new(), 0);
    for (at, _) in html.match_indices('<') {
        let (Some(before), Some(rest)) = (html.get(text_start..at), html.get(at..)) else { continue };
        let found = if rest.starts_with("<!--") && last_comment_end.is_some_and(|end| end > at) {
            rest.find("-->").map(|end| (end + "-->".len(), Token::Comment))
        } else {
            read_tag(rest).map(|tag| (tag.source.len(), Token::Tag(tag)))
        };
        if let Some((length, token)) = found {
            tokens.extend([Token::Text(before), token]);
            text_start = at + length;
        }
    }
    tokens.push(Token::Text(html.get(text_start..).unwrap_or_default()));
    tokens
}

/// The name of the tag that `html` starts with, whether or not the tag is complete.
pub fn tag_name(html: &str) -> Option<&str> {
    let rest = html.strip_prefix("</").or(html.strip_prefix('<'))?;
    let (name, after) = split_where(rest, |it| !it.is_ascii_alphanumeric() && it != '-');
    let is_whole = after.is_empty() || after.starts_with(|it: char| it.is_ascii_whitespace() || it == '>' || it == '/');
    (name.starts_with(|it: char| it.is_ascii_alphabetic()) && is_whole).then_some(name)
}

fn read_tag(html: &str) -> Option<HtmlTag<'_>> {
    let (name, is_closing) = (tag_name(html)?, html.starts_with("</"));
    let mut rest = html.get(1 + usize::from(is_closing) + name.len()..)?;
    let mut attributes = Vec::new();
    while attributes.len() <= MAX_ATTRIBUTES {
        rest = rest.trim_start_matches(|it: char| it.is_ascii_whitespace() || it == '/');
        if let Some(after) = rest.strip_prefix('>') {
            let source = html.get(..html.len() - after.len())?;
            return Some(HtmlTag { source, name: name.to_ascii_lowercase(), is_closing, attributes });
        }
        let (attribute, after) = split_where(rest, |it| it.is_ascii_whitespace() || "\"'<>/=".contains(it));
        if attribute.is_empty() {
            return None;
        }
        let value = match after.trim_ascii_start().strip_prefix('=') {
            Some(assigned) => Some(read_value(assigned.trim_ascii_start())?),
            None => None,
        };
        attributes.push((attribute, value.map(|(value, _)| value)));
        rest = value.map_or(after, |(_, after)| after);
    }
    None
}

/// The value, and what follows it.
fn read_value(html: &str) -> Option<(&str, &str)> {
    match html.chars().next()? {
        quote @ ('"' | '\'') => html.get(1..)?.split_once(quote),
        _ => Some(split_where(html, |it| it.is_ascii_whitespace() || it == '>' || it == '<')),
    }
}

fn split_where(text: &str, is_end: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at_checked(text.find(is_end).unwrap_or(text.len())).unwrap_or_default()
}
