//! The places in a description that a link can name: headings, and elements with an `id` or a `name`.

use super::{
    markdown_to_unsafe_html,
    tags::{Token, tokens},
};

/// A heading, an id or a link's last segment, without what viewers spell differently: case, punctuation, and the
/// `and` that Redoc writes for `&`.
pub fn anchor_name(text: &str) -> String {
    let words = text.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.eq_ignore_ascii_case("and"));
    words.flat_map(str::chars).flat_map(char::to_lowercase).collect()
}

/// `name` comes from `anchor_name`.
pub fn has_anchor(markdown: &str, name: &str) -> bool {
    let may_have_any = markdown.contains(['#', '<']) || markdown.contains("\n=") || markdown.contains("\n-");
    if name.is_empty() || !may_have_any {
        return false;
    }
    let html = markdown_to_unsafe_html(markdown);
    let mut heading = String::new();
    for token in tokens(&html) {
        match token {
            Token::Text(text) => heading += text,
            Token::Comment => {}
            Token::Tag(tag) => {
                if ["id", "name"].iter().filter_map(|it| tag.value(it)).any(|value| anchor_name(value) == name) {
                    return true;
                }
                if matches!(tag.name.as_bytes(), [b'h', b'1'..=b'6']) {
                    if tag.is_closing && anchor_name(&without_entities(&heading)) == name {
                        return true;
                    }
                    heading.clear();
                }
            }
        }
    }
    false
}

/// Those that Markdown writes all stand for punctuation.
fn without_entities(html: &str) -> String {
    ["&amp;", "&lt;", "&gt;", "&quot;", "&nbsp;"].iter().fold(html.to_owned(), |text, it| text.replace(it, " "))
}
