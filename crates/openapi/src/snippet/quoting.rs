//! String literals, for every language that escapes with a backslash.

/// A string literal of JavaScript, Python or Go.
pub fn quote(text: &str) -> String {
    quote_with(text, |character| format!("\\u{:04x}", u32::from(character)))
}

/// A literal in double quotes, for a language with its own way to write an invisible character.
pub fn quote_with(text: &str, escape_invisible: fn(char) -> String) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match short_escape(character) {
            Some(escape) => literal += escape,
            None if character == '"' => literal += "\\\"",
            None if is_invisible(character) => literal += &escape_invisible(character),
            None => literal.push(character),
        }
    }
    literal + "\""
}

/// The escapes that all of these languages share with bash's `$'…'`.
pub fn short_escape(character: char) -> Option<&'static str> {
    match character {
        '\\' => Some(r"\\"),
        '\n' => Some(r"\n"),
        '\r' => Some(r"\r"),
        '\t' => Some(r"\t"),
        _ => None,
    }
}

/// Puts a backslash before each backslash and each `delimiter`, and leaves all else as it is.
pub fn escape_delimiter(text: &str, delimiter: char) -> String {
    text.replace('\\', r"\\").replace(delimiter, &format!("\\{delimiter}"))
}

/// Whether a text reads better, and stays the same, in a literal that spans lines.
pub fn suits_a_block(text: &str) -> bool {
    text.contains(['\n', '"']) && !has_invisible(text)
}

/// Whether a text has an invisible character other than a line feed.
pub fn has_invisible(text: &str) -> bool {
    text.chars().any(|character| character != '\n' && is_invisible(character))
}

/// Characters that a terminal, an editor or the clipboard would drop, act on or hide.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}
