//! Indents JSON and XML. Only the space between tokens changes: digits, escapes and repeated keys stay as written.

/// Indentation multiplies the size of a deeply nested text, so one that grows beyond this is left as it is.
const MAX_GROWTH: usize = 8;
const ALWAYS_ALLOWED_BYTES: usize = 1024 * 1024;

/// `None` if the text is not JSON.
pub fn pretty_json(text: &str) -> Option<String> {
    serde_json::from_str::<serde::de::IgnoredAny>(text).ok()?;
    let mut out = Indented::for_text(text);
    let (mut in_string, mut is_escaped, mut just_opened) = (false, false, false);
    for character in text.chars() {
        if in_string {
            in_string = is_escaped || character != '"';
            is_escaped = !is_escaped && character == '\\';
            out.text.push(character);
            continue;
        }
        if character.is_ascii_whitespace() {
            continue;
        }
        let closes = matches!(character, '}' | ']');
        out.depth = out.depth.saturating_sub(usize::from(closes));
        if closes != just_opened {
            out.start_line()?;
        }
        out.text.push(character);
        just_opened = matches!(character, '{' | '[');
        out.depth += usize::from(just_opened);
        match character {
            '"' => in_string = true,
            ':' => out.text.push(' '),
            ',' => out.start_line()?,
            _ => {}
        }
    }
    Some(out.text)
}

/// `None` if the tags do not balance, or if text stands beside elements, where added space would be content.
pub fn pretty_xml(text: &str) -> Option<String> {
    let mut out = Indented::for_text(text);
    let mut rest = text.trim();
    let mut just_opened = false;
    while !rest.is_empty() {
        let (content, markup) = rest.split_at_checked(content_length(rest)?)?;
        let (tag, after) = markup.split_at_checked(tag_length(markup)?)?;
        let closes = tag.starts_with("</");
        out.depth = out.depth.checked_sub(usize::from(closes))?;
        if closes && just_opened {
            out.text.push_str(content);
        } else if !content.trim().is_empty() {
            return None;
        } else if !out.text.is_empty() {
            out.start_line()?;
        }
        out.text.push_str(tag);
        just_opened = !closes && !tag.ends_with("/>") && !tag.starts_with("<?") && !tag.starts_with("<!");
        out.depth += usize::from(just_opened);
        rest = after;
    }
    (out.depth == 0 && !out.text.is_empty()).then_some(out.text)
}

struct Indented {
    text: String,
    depth: usize,
    limit: usize,
}

impl Indented {
    fn for_text(text: &str) -> Indented {
        Indented {
            text: String::new(),
            depth: 0,
            limit: text.len().saturating_mul(MAX_GROWTH).max(ALWAYS_ALLOWED_BYTES),
        }
    }

    fn start_line(&mut self) -> Option<()> {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.depth));
        (self.text.len() <= self.limit).then_some(())
    }
}

/// Up to the next tag. A CDATA section is content.
fn content_length(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text.get(at..)?.find('<')?;
        let rest = text.get(at..)?;
        if !rest.starts_with("<![CDATA[") {
            return Some(at);
        }
        at += rest.find("]]>")?;
    }
}

fn tag_length(markup: &str) -> Option<usize> {
    if markup.starts_with("<!--") {
        return Some(markup.find("-->")? + 3);
    }
    let mut quote = None;
    let is_end = |character| {
        match (quote, character) {
            (None, '"' | '\'') => quote = Some(character),
            (Some(opener), _) if opener == character => quote = None,
            _ => {}
        }
        quote.is_none() && character == '>'
    };
    Some(markup.find(is_end)? + 1)
}
