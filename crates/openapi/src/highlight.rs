//! Splits code into coloured runs. It knows strings, comments, numbers and keys, which is enough for data and snippets.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Json,
    Yaml,
    Xml,
    /// Shells and programming languages.
    Code,
    Plain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Plain,
    Key,
    String,
    Number,
    Keyword,
    Comment,
}

const KEYWORDS: [&str; 22] = [
    "async", "await", "const", "curl", "def", "defer", "else", "fn", "for", "from", "func", "function", "if", "import",
    "let", "new", "package", "return", "use", "var", "nil", "None",
];

impl Language {
    /// By a media type, or by a language's name as Markdown and `x-codeSamples` give it.
    pub fn named(name: &str) -> Language {
        let name = name.to_ascii_lowercase();
        match name.split(';').next().unwrap_or_default().trim() {
            it if it.contains("json") => Language::Json,
            it if it.ends_with("yaml") || it == "yml" || it == "http" => Language::Yaml,
            it if it.ends_with("xml") || it.ends_with("html") => Language::Xml,
            it if it.contains('/') || matches!(it, "" | "text" | "plain" | "txt") => Language::Plain,
            _ => Language::Code,
        }
    }
}

/// Runs that, joined, are `code` again.
pub fn highlight(code: &str, language: Language) -> Vec<(Token, &str)> {
    let mut runs = Vec::new();
    let (mut plain_start, mut at) = (0, 0);
    let mut in_tag = false;
    while let Some((before, rest)) = code.split_at_checked(at).filter(|(_, rest)| !rest.is_empty()) {
        let (token, length) = match language {
            Language::Plain => (Token::Plain, rest.len()),
            Language::Xml => xml_token(rest, &mut in_tag),
            Language::Yaml => yaml_token(before, rest),
            Language::Json | Language::Code => code_token(before, rest, language),
        };
        let end = code.ceil_char_boundary(at + length.max(1));
        if token != Token::Plain {
            runs.extend([(Token::Plain, code.get(plain_start..at)), (token, code.get(at..end))]);
            plain_start = end;
        }
        at = end;
    }
    runs.push((Token::Plain, code.get(plain_start..)));
    runs.into_iter().filter_map(|(token, text)| Some((token, text.filter(|text| !text.is_empty())?))).collect()
}

fn code_token(before: &str, rest: &str, language: Language) -> (Token, usize) {
    let is_code = language == Language::Code;
    let starts_word = before.is_empty() || before.ends_with(char::is_whitespace);
    if starts_word && (rest.starts_with("//") || (is_code && rest.starts_with("# "))) {
        return (Token::Comment, line_length(rest));
    }
    if rest.starts_with('"') || (is_code && rest.starts_with(['\'', '`'])) {
        let length = quoted_length(rest, is_code);
        let is_key = rest.get(length..).is_some_and(|after| after.starts_with(':'));
        return (if is_key { Token::Key } else { Token::String }, length);
    }
    let word = rest.split(|c: char| !(c.is_alphanumeric() || matches!(c, '_' | '-' | '+' | '.'))).next().unwrap_or("");
    match literal_token(word) {
        Some(token) => (token, word.len()),
        None if is_code && KEYWORDS.contains(&word) => (Token::Keyword, word.len()),
        None if is_code && starts_word && word.starts_with('-') => (Token::Key, word.len()),
        None => (Token::Plain, word.len()),
    }
}

fn yaml_token(before: &str, rest: &str) -> (Token, usize) {
    if rest.starts_with(char::is_whitespace) || rest.starts_with("- ") || rest.starts_with(':') {
        return (Token::Plain, 1);
    }
    let line = rest.get(..line_length(rest)).unwrap_or(rest).trim_end();
    if line.starts_with('#') {
        return (Token::Comment, line.len());
    }
    let may_be_key = !before.trim_end_matches(' ').ends_with(':');
    let key = line.split_once(": ").map(|(key, _)| key).or(line.strip_suffix(':'));
    match key.filter(|key| may_be_key && (!key.contains(' ') || key.ends_with(['"', '\'']))) {
        Some(key) => (Token::Key, key.len()),
        None => (literal_token(line).unwrap_or(Token::String), line.len()),
    }
}

fn xml_token(rest: &str, in_tag: &mut bool) -> (Token, usize) {
    let name_length =
        |skip: usize| rest.bytes().skip(skip).take_while(|byte| !b" \t\r\n>=\"".contains(byte)).count() + skip;
    if rest.starts_with("<!--") {
        return (Token::Comment, rest.find("-->").map_or(rest.len(), |end| end + 3));
    }
    match rest.as_bytes() {
        [b'<', ..] => {
            *in_tag = true;
            (Token::Key, name_length(1))
        }
        [b'>', ..] | [b'/' | b'?', b'>', ..] if *in_tag => {
            *in_tag = false;
            (Token::Key, rest.find('>').unwrap_or(0) + 1)
        }
        [b'"' | b'\'', ..] if *in_tag => (Token::String, quoted_length(rest, false)),
        [first, ..] if *in_tag && first.is_ascii_alphabetic() => (Token::Keyword, name_length(0)),
        _ => (Token::Plain, 1),
    }
}

fn literal_token(word: &str) -> Option<Token> {
    if matches!(word, "true" | "false" | "null" | "True" | "False") {
        return Some(Token::Keyword);
    }
    crate::Value::number(word).map(|_| Token::Number)
}

fn line_length(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

fn quoted_length(rest: &str, may_span_lines: bool) -> usize {
    let mut bytes = rest.bytes().enumerate();
    let quote = bytes.next().map(|(_, quote)| quote);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'\n' if !may_span_lines => return at,
            _ if Some(byte) == quote => return at + 1,
            _ => {}
        }
    }
    rest.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(language: &str, code: &str, expected: &str) {
        let runs = highlight(code, Language::named(language));
        assert_eq!(runs.iter().map(|(_, text)| *text).collect::<String>(), code);
        let marked = |&(token, text): &(Token, &str)| match token {
            Token::Plain => text.to_owned(),
            _ => format!("{token:?}‹{text}›"),
        };
        assert_eq!(runs.iter().map(marked).collect::<String>(), expected);
    }

    #[test]
    fn colours_each_language() {
        check(
            "application/problem+json",
            r#"{"é\"": [1.10, null, "x"]}"#,
            r#"{Key‹"é\""›: [Number‹1.10›, Keyword‹null›, String‹"x"›]}"#,
        );
        check("yaml", "# c\na:\n  - b: x: y\n  - 2", "Comment‹# c›\nKey‹a›:\n  - Key‹b›: String‹x: y›\n  - Number‹2›");
        check("text/xml", "<a b=\"c\">é</a>", "Key‹<a› Keyword‹b›=String‹\"c\"›Key‹>›éKey‹</a›Key‹>›");
        check("bash", "curl -X GET 'http://a' # c", "Keyword‹curl› Key‹-X› GET String‹'http://a'› Comment‹# c›");
        check("text/plain", "\"a\" 1", "\"a\" 1");
    }
}
