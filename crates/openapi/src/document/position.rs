//! Byte offsets as the lines and columns that people read.

/// Counted from 1; the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Where each line of a text starts.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<u32>,
}

/// The lines around a place, cut so that a minified file shows only what is near it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub position: Position,
    /// Line numbers and their text.
    pub lines: Vec<(usize, String)>,
    /// How many characters of the place's line, as cut, come before it.
    pub characters_before: usize,
}

const EXCERPT_LINES_AROUND: usize = 2;
const EXCERPT_WIDTH: usize = 120;

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Lines<'a> {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| bytes.get(at..at + 2) != Some(b"\r\n"));
        Lines { text, starts: std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect() }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The byte offset at which line `number` starts.
    pub fn start(&self, number: usize) -> usize {
        self.starts.get(number.saturating_sub(1)).map_or(self.text.len(), |&start| start as usize)
    }

    /// Line `number` without its ending.
    pub fn line(&self, number: usize) -> &'a str {
        self.text.get(self.start(number)..self.start(number + 1)).unwrap_or_default().trim_end_matches(['\r', '\n'])
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start as usize <= offset);
        Position { line, column: self.text.get(self.start(line)..offset).unwrap_or_default().chars().count() + 1 }
    }

    pub fn excerpt(&self, offset: usize) -> Excerpt {
        let position = self.position(offset);
        let skipped = if position.column > EXCERPT_WIDTH { position.column - EXCERPT_WIDTH / 2 } else { 0 };
        let first = position.line.saturating_sub(EXCERPT_LINES_AROUND).max(1);
        let last = (position.line + EXCERPT_LINES_AROUND).min(self.count());
        let cut = |number| (number, self.line(number).chars().skip(skipped).take(EXCERPT_WIDTH).collect());
        Excerpt { position, lines: (first..=last).map(cut).collect(), characters_before: position.column - 1 - skipped }
    }
}
