//! ECMAScript patterns, run in linear time. The browser's own engine backtracks, so a spec could hang the page with it.

use regex_lite::{Regex, RegexBuilder};

/// The longest pattern that is run.
const MAX_PATTERN_BYTES: usize = 4096;
/// The most memory that a compiled pattern may take.
const MAX_COMPILED_BYTES: usize = 256 * 1024;
/// ECMAScript's `\s`, as the inside of a class. The engine's own is ASCII only.
const SPACES: &str = r"\s\xA0\x{1680}\x{2000}-\x{200A}\x{2028}\x{2029}\x{202F}\x{205F}\x{3000}\x{FEFF}";

pub struct Pattern {
    regex: Regex,
    size: usize,
}

impl Pattern {
    /// `None` for a pattern that is invalid or too large, or that has look-around, back-references or `\p{…}`.
    #[inline(never)]
    pub fn new(source: &str) -> Option<Pattern> {
        let mut reader = Reader { rest: Some(source).filter(|it| it.len() <= MAX_PATTERN_BYTES)?, size: 0 };
        let regex = RegexBuilder::new(&reader.translate()?).size_limit(MAX_COMPILED_BYTES).build().ok()?;
        Some(Pattern { regex, size: reader.size })
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.regex.is_match(text)
    }

    /// Roughly how many states each character of a text may have to be tried against.
    pub fn size(&self) -> usize {
        self.size
    }
}

struct Reader<'a> {
    rest: &'a str,
    size: usize,
}

enum Atom {
    Character(char),
    /// Such as `\d`, in a form that can stand inside a class.
    Set(&'static str),
}

impl Reader<'_> {
    fn translate(&mut self) -> Option<String> {
        let mut output = String::new();
        let mut sizes_before_groups = Vec::new();
        let mut last_size = 1_usize;
        while let Some(character) = self.next() {
            let mut size = 1;
            match character {
                '\\' if self.eat("b") => output.push_str(r"\b"),
                '\\' if self.eat("B") => output.push_str(r"\B"),
                '\\' if self.eat("S") => output.push_str(&format!("[^{SPACES}]")),
                '\\' => output.push_str(&format!("[{}]", self.escape()?.spelling())),
                '[' => output.push_str(&self.class()?),
                '.' => output.push_str(r"[^\n\r\x{2028}\x{2029}]"),
                '(' => {
                    self.group_prefix()?;
                    sizes_before_groups.push(self.size);
                    output.push_str("(?:");
                }
                ')' => {
                    last_size = self.size - sizes_before_groups.pop()?;
                    output.push(')');
                    continue;
                }
                '{' if let Some((counts, most)) = self.counts() => {
                    size = last_size.saturating_mul(most);
                    output.push_str(&counts);
                }
                '^' | '$' | '|' | '*' | '+' | '?' => output.push(character),
                _ => output.push_str(&Atom::Character(character).spelling()),
            }
            self.size = self.size.saturating_add(size);
            last_size = 1;
        }
        Some(output)
    }

    /// Reads what follows `(`: `None` for look-around and flags.
    fn group_prefix(&mut self) -> Option<()> {
        if self.eat("?<") {
            self.rest = self.rest.split_once('>').filter(|(name, _)| !name.starts_with(['=', '!']))?.1;
        }
        (self.eat("?:") || !self.rest.starts_with('?')).then_some(())
    }

    /// Reads `2,5}`. Any other `{` is an ordinary character.
    fn counts(&mut self) -> Option<(String, usize)> {
        let (counts, rest) = self.rest.split_once('}')?;
        let (least, most) = counts.split_once(',').unwrap_or((counts, ""));
        let least: usize = least.parse().ok()?;
        let most = if most.is_empty() { least } else { most.parse().ok()? };
        self.rest = rest;
        Some((format!("{{{counts}}}"), most))
    }

    fn class(&mut self) -> Option<String> {
        let is_negated = self.eat("^");
        if self.eat("]") {
            return Some(if is_negated { r"[\s\S]" } else { r"[^\s\S]" }.to_owned());
        }
        let mut output = String::from(if is_negated { "[^" } else { "[" });
        while !self.eat("]") {
            let first = self.class_atom()?;
            output.push_str(&first.spelling());
            if !self.rest.starts_with("-]") && self.eat("-") {
                let last = self.class_atom()?;
                // In `[\w-.]` the dash is itself.
                let is_range = matches!((first, &last), (Atom::Character(_), Atom::Character(_)));
                output.push_str(if is_range { "-" } else { r"\-" });
                output.push_str(&last.spelling());
            }
        }
        Some(output + "]")
    }

    fn class_atom(&mut self) -> Option<Atom> {
        match self.next()? {
            '\\' => self.escape(),
            // `[[:alpha:]]` was written for another engine, and would mean something else here.
            '[' if self.rest.starts_with(':') && self.rest.contains(":]") => None,
            character => Some(Atom::Character(character)),
        }
    }

    fn escape(&mut self) -> Option<Atom> {
        let character = match self.next()? {
            'd' => return Some(Atom::Set(r"\d")),
            'D' => return Some(Atom::Set(r"\D")),
            'w' => return Some(Atom::Set(r"\w")),
            'W' => return Some(Atom::Set(r"\W")),
            's' => return Some(Atom::Set(SPACES)),
            'S' => return Some(Atom::Set(r"\S")),
            'b' => '\x08',
            't' => '\t',
            'n' => '\n',
            'v' => '\x0B',
            'f' => '\x0C',
            'r' => '\r',
            '0' if !self.rest.starts_with(|it: char| it.is_ascii_digit()) => '\0',
            'c' => char::from_u32(u32::from(self.next().filter(char::is_ascii_alphabetic)?) % 32)?,
            'x' => char::from_u32(self.hexadecimal(2)?)?,
            'u' => self.unicode_escape()?,
            other if other.is_ascii_alphanumeric() => return None,
            other => other,
        };
        Some(Atom::Character(character))
    }

    fn unicode_escape(&mut self) -> Option<char> {
        if self.eat("{") {
            let code = self.hexadecimal(self.rest.find('}')?)?;
            return char::from_u32(code).filter(|_| self.eat("}"));
        }
        let first = self.hexadecimal(4)?;
        char::from_u32(first).or_else(|| {
            let second = self.eat(r"\u").then(|| self.hexadecimal(4))??;
            char::decode_utf16([first as u16, second as u16]).next()?.ok()
        })
    }

    fn hexadecimal(&mut self, length: usize) -> Option<u32> {
        let (digits, rest) = self.rest.split_at_checked(length)?;
        self.rest = rest;
        u32::from_str_radix(digits, 16).ok()
    }

    fn next(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let character = characters.next();
        self.rest = characters.as_str();
        character
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }
}

impl Atom {
    fn spelling(&self) -> String {
        match *self {
            Atom::Character(character) if character.is_alphanumeric() => character.to_string(),
            Atom::Character(character) => format!(r"\x{{{:X}}}", u32::from(character)),
            Atom::Set(set) => set.to_owned(),
        }
    }
}
