//! The reader for YAML's common forms: one document of block collections, with no tags, directives or `?` keys.

use std::collections::HashMap;

use super::{
    cursor::Cursor,
    flow, scalars,
    values::{NO_ANCHOR, Scalar, Style, Values},
};
use crate::document::{Kind, Pause};

const STEPS_BETWEEN_PAUSES: usize = 80_000;
/// YAML allows a key 1,024 characters.
const MAX_KEY_BYTES: usize = 1000;

pub struct Reader<'a, 'b, 'c> {
    pub cursor: Cursor<'a>,
    pub values: Values<'b, 'c>,
    pub buffer: String,
    /// The open block collections, with the columns of their entries.
    blocks: Vec<(Kind, usize)>,
    awaited: Option<Awaited>,
    /// Where the last value or indicator ended.
    last_end: usize,
    anchors: HashMap<&'a str, usize>,
    anchor_count: usize,
}

/// A value that is due after `-`, `:` or an anchor.
#[derive(Clone, Copy)]
struct Awaited {
    anchor: usize,
    /// Whether a collection may start on the same line, as it may after `-`.
    may_be_compact: bool,
    /// Its place, should it turn out to be empty.
    offset: usize,
}

pub async fn read(source: &str, values: Values<'_, '_>, pause: Pause<'_>) -> Option<()> {
    let mut cursor = Cursor::new(source)?;
    cursor.skip_to_content()?;
    let has_marker = cursor.column() == 0 && cursor.rest().starts_with(b"---") && cursor.peek(3) <= b' ';
    cursor.at += if has_marker { 3 } else { 0 };
    let mut reader = Reader {
        cursor,
        values,
        buffer: String::new(),
        blocks: Vec::new(),
        awaited: Some(Awaited { anchor: NO_ANCHOR, may_be_compact: !has_marker, offset: 0 }),
        last_end: cursor.at,
        anchors: HashMap::new(),
        anchor_count: 0,
    };
    let mut steps = 0_usize;
    while reader.step()? {
        steps += 1;
        if steps.is_multiple_of(STEPS_BETWEEN_PAUSES) {
            pause().await;
        }
    }
    Some(())
}

impl Reader<'_, '_, '_> {
    pub fn take_alias(&mut self) -> Option<()> {
        let offset = self.cursor.at;
        let anchor = *self.anchors.get(self.cursor.take_name()?)?;
        self.values.alias(anchor, offset).ok()
    }

    /// Reads one key, dash, anchor or value. False at the end of the text.
    #[inline(never)]
    fn step(&mut self) -> Option<bool> {
        self.cursor.skip_to_content()?;
        let (is_end, column) = (self.cursor.peek(0) == 0, self.cursor.column());
        let is_new_line = self.cursor.line_start >= self.last_end;
        if column == 0 && matches!(self.cursor.rest(), [b'-', b'-', b'-', ..] | [b'.', b'.', b'.', ..]) {
            return None;
        }
        match self.awaited.take() {
            Some(awaited) if !is_end && (!is_new_line || self.can_start_value(column)) => {
                self.take_value(awaited, is_new_line || awaited.may_be_compact)?
            }
            Some(_) if self.blocks.is_empty() => return None,
            Some(Awaited { anchor, offset, .. }) => {
                self.values.scalar(Scalar { text: "", style: Style::Plain, offset }, anchor);
                return Some(true);
            }
            None if is_end => {
                self.blocks.drain(..).for_each(|_| self.values.close());
                return Some(false);
            }
            None if is_new_line => self.take_entry(column)?,
            None => return None,
        }
        self.last_end = self.cursor.at;
        Some(true)
    }

    /// A value is indented more than its collection, except that a mapping's list may line up with its key.
    fn can_start_value(&self, column: usize) -> bool {
        self.blocks.last().is_none_or(|&(kind, indent)| {
            column > indent || (column == indent && kind == Kind::Object && self.cursor.is_at(b'-'))
        })
    }

    #[inline(never)]
    fn take_entry(&mut self, column: usize) -> Option<()> {
        let kind = if self.cursor.is_at(b'-') { Kind::Array } else { Kind::Object };
        loop {
            match *self.blocks.last()? {
                block if block == (kind, column) => break,
                (open, indent) if indent > column || (indent == column && open == Kind::Array) => {
                    self.blocks.pop();
                    self.values.close();
                }
                _ => return None,
            }
        }
        if kind == Kind::Object {
            let line = self.cursor.line_start;
            let key = first_scalar(&mut self.cursor, 0, &mut self.buffer)?;
            is_key(&self.cursor, key, line).then_some(())?;
            self.values.scalar(key, NO_ANCHOR);
        }
        self.take_indicator(kind);
        Some(())
    }

    #[inline(never)]
    fn take_value(&mut self, awaited: Awaited, may_nest: bool) -> Option<()> {
        let (offset, column, line) = (self.cursor.at, self.cursor.column(), self.cursor.line_start);
        let indent = self.blocks.last().map(|(_, indent)| indent + 1);
        match self.cursor.peek(0) {
            b'-' if may_nest && self.cursor.is_at(b'-') => {
                self.values.open(Kind::Array, awaited.anchor, offset).ok()?;
                self.blocks.push((Kind::Array, column));
                self.take_indicator(Kind::Array);
            }
            b'&' if awaited.anchor == NO_ANCHOR => self.take_anchor(awaited)?,
            b'*' if awaited.anchor == NO_ANCHOR => self.take_alias()?,
            b'[' | b'{' => flow::take_collection(self, awaited.anchor, indent?)?,
            b'|' | b'>' => {
                self.values.scalar(scalars::block(&mut self.cursor, indent?, &mut self.buffer)?, awaited.anchor)
            }
            _ => {
                let first = first_scalar(&mut self.cursor, indent.unwrap_or_default(), &mut self.buffer)?;
                if may_nest && is_key(&self.cursor, first, line) {
                    self.values.open(Kind::Object, awaited.anchor, offset).ok()?;
                    self.values.scalar(first, NO_ANCHOR);
                    self.blocks.push((Kind::Object, column));
                    self.take_indicator(Kind::Object);
                } else if first.style == Style::Plain {
                    let line = self.cursor.source.get(offset..offset + first.text.len())?;
                    let text = scalars::rest_of_plain(&mut self.cursor, line, indent?, &mut self.buffer)?;
                    self.values.scalar(Scalar { text, style: Style::Plain, offset }, awaited.anchor);
                } else {
                    self.values.scalar(first, awaited.anchor);
                }
            }
        }
        Some(())
    }

    /// Steps over the `-` or `:` of an entry.
    fn take_indicator(&mut self, collection: Kind) {
        let may_be_compact = collection == Kind::Array;
        self.awaited = Some(Awaited { anchor: NO_ANCHOR, may_be_compact, offset: self.cursor.at });
        self.cursor.at += 1;
    }

    #[cold]
    fn take_anchor(&mut self, awaited: Awaited) -> Option<()> {
        self.anchor_count += 1;
        self.anchors.insert(self.cursor.take_name()?, self.anchor_count);
        // Before a key on the same line, the anchor would be the key's.
        self.awaited = Some(Awaited { anchor: self.anchor_count, may_be_compact: false, ..awaited });
        Some(())
    }
}

/// A quoted scalar, or the first line of a plain one.
#[inline(always)]
fn first_scalar<'a: 'b, 'b>(cursor: &mut Cursor<'a>, indent: usize, buffer: &'b mut String) -> Option<Scalar<'b>> {
    let offset = cursor.at;
    match cursor.peek(0) {
        b'"' | b'\'' => scalars::quoted(cursor, indent, buffer),
        _ if scalars::can_start_plain(cursor) => {
            Some(Scalar { text: scalars::plain_line(cursor), style: Style::Plain, offset })
        }
        _ => None,
    }
}

/// Whether the scalar that began on `line` and has just ended is a key.
#[inline(always)]
pub fn is_key(cursor: &Cursor, scalar: Scalar, line: usize) -> bool {
    cursor.is_at(b':') && cursor.line_start == line && cursor.at - scalar.offset <= MAX_KEY_BYTES
}
