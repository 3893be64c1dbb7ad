//! The common reader's place in the text. Here and in its other files, `None` means that it declines the text.

use crate::document::leading_spaces;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub source: &'a str,
    pub at: usize,
    pub line_start: usize,
}

impl<'a> Cursor<'a> {
    /// Declines control characters and lone carriage returns, so that no other code has to look for them.
    pub fn new(source: &'a str) -> Option<Cursor<'a>> {
        let bytes = source.as_bytes();
        let is_odd = bytes.chunks(16 * 1024).any(has_control_character)
            || memchr::memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) != Some(&b'\n'))
            || memchr::memchr2_iter(0xc2, 0xef, bytes).any(|at| {
                matches!(
                    bytes.get(at..),
                    Some([0xc2, 0x80..=0x9f, ..] | [0xef, 0xbb, 0xbf, ..] | [0xef, 0xbf, 0xbe | 0xbf, ..])
                )
            });
        (!is_odd).then_some(Cursor { source, at: 0, line_start: 0 })
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        self.source.as_bytes().get(self.at..).unwrap_or_default()
    }

    /// The byte `ahead` of the cursor, and 0 past the end.
    #[inline(always)]
    pub fn peek(&self, ahead: usize) -> u8 {
        self.source.as_bytes().get(self.at + ahead).copied().unwrap_or_default()
    }

    #[inline(always)]
    pub fn column(&self) -> usize {
        self.at - self.line_start
    }

    #[inline(always)]
    pub fn since(&self, start: usize) -> &'a str {
        self.source.get(start..self.at).unwrap_or_default()
    }

    #[inline(always)]
    pub fn is_at_line_end(&self) -> bool {
        matches!(self.peek(0), b'\n' | b'\r' | 0)
    }

    /// Whether `indicator` stands here with white space after it.
    #[inline(always)]
    pub fn is_at(&self, indicator: u8) -> bool {
        self.peek(0) == indicator && is_blank(self.peek(1))
    }

    #[inline(always)]
    pub fn skip_spaces(&mut self) {
        self.at += leading_spaces(self.rest());
    }

    pub fn skip_to_line_end(&mut self) {
        let rest = self.rest();
        self.at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    }

    /// From a line's end to the next one's start. False at the end of the text.
    #[inline(always)]
    pub fn take_line_break(&mut self) -> bool {
        self.at += match self.peek(0) {
            b'\n' => 1,
            b'\r' => 2,
            _ => return false,
        };
        self.line_start = self.at;
        true
    }

    /// From a line's end to the next line that is not blank. Gives the number of line breaks.
    pub fn skip_line_breaks(&mut self) -> usize {
        let mut breaks = 0;
        while self.take_line_break() {
            breaks += 1;
            self.skip_spaces();
        }
        breaks
    }

    /// Skips spaces, comments and line breaks.
    pub fn skip_to_content(&mut self) -> Option<()> {
        loop {
            self.skip_spaces();
            match self.peek(0) {
                b'\t' => return None,
                b'#' if self.column() > 0 && !self.since(self.at - 1).starts_with(' ') => return None,
                b'#' => self.skip_to_line_end(),
                _ if self.take_line_break() => {}
                _ => return Some(()),
            }
        }
    }

    /// The name after `&` or `*`.
    pub fn take_name(&mut self) -> Option<&'a str> {
        self.at += 1;
        let start = self.at;
        self.at += self.rest().iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(byte)).count();
        let is_whole = is_blank(self.peek(0)) || matches!(self.peek(0), b',' | b']' | b'}');
        Some(self.since(start)).filter(|name| is_whole && !name.is_empty())
    }
}

#[inline(always)]
pub fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

/// Without a branch, so that it is compiled to SIMD.
#[inline(never)]
fn has_control_character(bytes: &[u8]) -> bool {
    let is_control = |byte: u8| ((byte < b' ') & (byte != b'\n') & (byte != b'\r') & (byte != b'\t')) | (byte == 0x7f);
    bytes.iter().fold(0, |found, &byte| found | u8::from(is_control(byte))) != 0
}
