//! The JSON reader. It is our own because no library gives positions and numbers' own text without a second tree.
//!
//! Each value is read by a call that soon returns: browsers switch to optimised WASM between calls, never inside one.

use super::{
    Kind, Pause, SyntaxProblem, builder::Builder, leading_spaces, number::json_number_length, repair::is_odd_space,
};

type Outcome<T = ()> = Result<T, SyntaxProblem>;

/// As Python and JavaScript spell them.
pub const NON_FINITE_NUMBERS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

const VALUES_BETWEEN_PAUSES: usize = 100_000;

pub async fn read(source: &str, builder: &mut Builder<'_>, pause: Pause<'_>) -> Outcome {
    let mut reader = Reader { source, at: 0, builder, unescaped: String::new(), has_odd_spaces: false };
    let mut values = 0_usize;
    while reader.read_value_and_separator()? {
        values += 1;
        if values.is_multiple_of(VALUES_BETWEEN_PAUSES) {
            pause().await;
        }
    }
    match reader.skip_blank()? {
        None => Ok(()),
        Some(_) => Err(reader.expected("the end of the text")),
    }
}

struct Reader<'a, 'b, 'c> {
    source: &'a str,
    at: usize,
    builder: &'b mut Builder<'c>,
    unescaped: String,
    has_odd_spaces: bool,
}

impl<'a> Reader<'a, '_, '_> {
    /// Reads up to where the next value starts. False when the top value is complete.
    #[inline(never)]
    fn read_value_and_separator(&mut self) -> Outcome<bool> {
        match self.skip_blank()? {
            Some(b'"') => self.read_string()?,
            Some(opener @ (b'{' | b'[')) => {
                let kind = if opener == b'{' { Kind::Object } else { Kind::Array };
                self.builder.open(kind, self.at)?;
                self.at += 1;
                if self.skip_blank()? != Some(closer(kind)) {
                    return self.start_member(kind);
                }
            }
            Some(b'-' | b'0'..=b'9') => self.read_number()?,
            _ => self.read_word()?,
        }
        while let Some(kind) = self.builder.container() {
            match self.skip_blank()? {
                Some(b',') => {
                    let comma = self.at;
                    self.at += 1;
                    if self.skip_blank()? != Some(closer(kind)) {
                        return self.start_member(kind);
                    }
                    self.builder.warn(comma, "JSON allows no comma after the last item; it is ignored");
                }
                Some(byte) if byte == closer(kind) => {
                    self.at += 1;
                    self.builder.close();
                }
                _ => return Err(self.expected(if kind == Kind::Object { "',' or '}'" } else { "',' or ']'" })),
            }
        }
        Ok(false)
    }

    fn start_member(&mut self, container: Kind) -> Outcome<bool> {
        if container == Kind::Object {
            if self.rest().first() != Some(&b'"') {
                return Err(self.expected("a key in double quotes"));
            }
            self.read_string()?;
            if self.skip_blank()? != Some(b':') {
                return Err(self.expected("':' after the key"));
            }
            self.at += 1;
        }
        Ok(true)
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        self.source.as_bytes().get(self.at..).unwrap_or_default()
    }

    /// Skips white space and comments, and gives the next byte.
    #[inline(always)]
    fn skip_blank(&mut self) -> Outcome<Option<u8>> {
        loop {
            match self.source.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\r') => self.at += 1,
                Some(b'\n') => {
                    self.at += 1;
                    self.at += leading_spaces(self.rest());
                }
                Some(b'/') => self.skip_comment()?,
                Some(0x80..) if self.skip_odd_space() => {}
                next => return Ok(next.copied()),
            }
        }
    }

    /// False if there is none.
    #[cold]
    fn skip_odd_space(&mut self) -> bool {
        let next = self.source.get(self.at..).and_then(|rest| rest.chars().next());
        let Some(space) = next.filter(|&next| is_odd_space(next)) else { return false };
        if !self.has_odd_spaces {
            let message = "JSON allows only plain spaces, not a no-break space (U+00A0) or the like as here";
            self.builder.warn(self.at, message);
        }
        self.has_odd_spaces = true;
        self.at += space.len_utf8();
        true
    }

    #[cold]
    fn skip_comment(&mut self) -> Outcome {
        let length = match self.rest() {
            [b'/', b'/', text @ ..] => 2 + memchr::memchr(b'\n', text).unwrap_or(text.len()),
            [b'/', b'*', text @ ..] => match memchr::memmem::find(text, b"*/") {
                Some(end) => end + 4,
                None => return Err(SyntaxProblem::new(self.at, "This comment is never closed")),
            },
            _ => return Err(SyntaxProblem::new(self.at, "Unexpected '/'")),
        };
        self.builder.warn(self.at, "JSON allows no comments; this one is ignored");
        self.at += length;
        Ok(())
    }

    fn read_string(&mut self) -> Outcome {
        let quote = self.at;
        self.at += 1;
        self.unescaped.clear();
        loop {
            let start = self.at;
            let rest = self.rest();
            let length = plain_run_length(rest);
            self.at += length + 1;
            match rest.get(length) {
                Some(b'"') if start == quote + 1 => {
                    self.builder.scalar(Kind::String, quote, start, length);
                    return Ok(());
                }
                Some(&stop @ (b'"' | b'\\')) => {
                    self.unescaped.push_str(self.source.get(start..start + length).unwrap_or_default());
                    if stop == b'"' {
                        self.builder.decoded_scalar(Kind::String, quote, &self.unescaped);
                        return Ok(());
                    }
                    let character = self.read_escape()?;
                    self.unescaped.push(character);
                }
                _ => return Err(SyntaxProblem::new(quote, "This string has no closing quote on its line")),
            }
        }
    }

    fn read_escape(&mut self) -> Outcome<char> {
        let backslash = self.at - 1;
        let letter = self.rest().first().copied();
        self.at += 1;
        let character = match letter {
            Some(literal @ (b'"' | b'\\' | b'/')) => Some(char::from(literal)),
            Some(b'b') => Some('\u{8}'),
            Some(b'f') => Some('\u{c}'),
            Some(b'n') => Some('\n'),
            Some(b'r') => Some('\r'),
            Some(b't') => Some('\t'),
            Some(b'u') => self.read_unicode_escape(),
            _ => None,
        };
        character.ok_or_else(|| SyntaxProblem::new(backslash, "This is no JSON escape; write a backslash as \\\\"))
    }

    fn read_unicode_escape(&mut self) -> Option<char> {
        let first = hex_unit(self.rest())?;
        self.at += 4;
        let second = self.rest().strip_prefix(b"\\u").and_then(hex_unit);
        let decoded = char::decode_utf16([first].into_iter().chain(second)).next()?;
        let character = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
        if character.len_utf16() == 2 {
            self.at += 6;
        }
        Some(character)
    }

    fn read_number(&mut self) -> Outcome {
        let rest = self.rest();
        let length = json_number_length(rest)
            .filter(|&length| !rest.get(length).is_some_and(|next| next.is_ascii_alphanumeric() || *next == b'.'));
        let Some(length) = length else {
            return self.read_non_finite_number(SyntaxProblem::new(
                self.at,
                "This is no JSON number; text needs double quotes",
            ));
        };
        self.take_scalar(Kind::Number, length);
        Ok(())
    }

    fn read_word(&mut self) -> Outcome {
        match self.rest() {
            [b't', b'r', b'u', b'e', ..] => self.take_scalar(Kind::Bool, 4),
            [b'f', b'a', b'l', b's', b'e', ..] => self.take_scalar(Kind::Bool, 5),
            [b'n', b'u', b'l', b'l', ..] => self.take_scalar(Kind::Null, 4),
            _ => return self.read_non_finite_number(self.expected("a value")),
        }
        Ok(())
    }

    /// It becomes text, as YAML's `.inf` does, so that whatever is written out is valid JSON.
    #[cold]
    fn read_non_finite_number(&mut self, otherwise: SyntaxProblem) -> Outcome {
        let word = NON_FINITE_NUMBERS.into_iter().find(|word| self.rest().starts_with(word.as_bytes()));
        // A text that is only this word is no JSON at all.
        let word = word.filter(|_| self.builder.depth() > 0).ok_or(otherwise)?;
        self.builder.warn(self.at, format!("JSON has no {word}; it is read as the text \"{word}\""));
        self.take_scalar(Kind::String, word.len());
        Ok(())
    }

    fn take_scalar(&mut self, kind: Kind, length: usize) {
        self.builder.scalar(kind, self.at, self.at, length);
        self.at += length;
    }

    #[cold]
    fn expected(&self, what: &str) -> SyntaxProblem {
        let message = match self.source.get(self.at..).and_then(|rest| rest.chars().next()) {
            Some(found) if found.is_ascii_graphic() => format!("Expected {what}, but found '{found}'"),
            Some(found) => format!("Expected {what}, but found '{found}' (U+{:04X})", u32::from(found)),
            None => format!("Expected {what}, but the text ends here"),
        };
        SyntaxProblem::new(self.at, message)
    }
}

fn closer(container: Kind) -> u8 {
    if container == Kind::Object { b'}' } else { b']' }
}

#[inline(always)]
fn plain_run_length(bytes: &[u8]) -> usize {
    memchr::memchr3(b'"', b'\\', b'\n', bytes).unwrap_or(bytes.len())
}

fn hex_unit(bytes: &[u8]) -> Option<u16> {
    bytes
        .first_chunk::<4>()?
        .iter()
        .try_fold(0, |unit, &digit| Some(unit * 16 + char::from(digit).to_digit(16)? as u16))
}
