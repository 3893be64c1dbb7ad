//! The common reader's `[…]` and `{…}`, whose plain scalars must each fit on a line.

use super::{
    common::{Reader, is_key},
    cursor::{Cursor, is_blank},
    scalars,
    values::{NO_ANCHOR, Scalar, Style},
};
use crate::document::Kind;

/// A collection is read without a pause, so a longer one is left to the full reader.
const MAX_BYTES: usize = 256 * 1024;

pub fn take_collection(reader: &mut Reader, anchor: usize, indent: usize) -> Option<()> {
    let end = reader.cursor.at + MAX_BYTES;
    Flow { reader, indent, end }.take_collection(anchor)
}

struct Flow<'r, 'a, 'b, 'c> {
    reader: &'r mut Reader<'a, 'b, 'c>,
    indent: usize,
    end: usize,
}

impl Flow<'_, '_, '_, '_> {
    /// `Values::open` limits the depth.
    fn take_collection(&mut self, anchor: usize) -> Option<()> {
        let (kind, closer) =
            if self.reader.cursor.peek(0) == b'[' { (Kind::Array, b']') } else { (Kind::Object, b'}') };
        self.reader.values.open(kind, anchor, self.reader.cursor.at).ok()?;
        let mut next = self.next_after(1)?;
        while next != closer {
            if kind == Kind::Object {
                self.take_key()?;
                next = self.next_after(1)?;
            }
            match next {
                b'[' | b'{' => self.take_collection(NO_ANCHOR)?,
                b'*' => self.reader.take_alias()?,
                _ => {
                    let Reader { cursor, values, buffer, .. } = self.reader;
                    values.scalar(scalar(cursor, self.indent, buffer)?, NO_ANCHOR);
                }
            }
            next = match self.next_after(0)? {
                b',' => self.next_after(1)?,
                other => Some(other).filter(|&other| other == closer)?,
            };
        }
        self.reader.cursor.at += 1;
        self.reader.values.close();
        Some(())
    }

    fn take_key(&mut self) -> Option<()> {
        let Reader { cursor, values, buffer, .. } = self.reader;
        let line = cursor.line_start;
        let key = scalar(cursor, self.indent, buffer)?;
        is_key(cursor, key, line).then(|| values.scalar(key, NO_ANCHOR))
    }

    /// Steps over `length` bytes, and gives the first byte of what follows them.
    fn next_after(&mut self, length: usize) -> Option<u8> {
        let cursor = &mut self.reader.cursor;
        cursor.at += length;
        cursor.skip_to_content()?;
        // A closing bracket is often lined up with its key.
        let indent = self.indent - usize::from(matches!(cursor.peek(0), b']' | b'}'));
        (cursor.column() >= indent && cursor.at < self.end).then(|| cursor.peek(0))
    }
}

fn scalar<'a: 'b, 'b>(cursor: &mut Cursor<'a>, indent: usize, buffer: &'b mut String) -> Option<Scalar<'b>> {
    if matches!(cursor.peek(0), b'"' | b'\'') {
        return scalars::quoted(cursor, indent, buffer);
    }
    let offset = cursor.at;
    scalars::can_start_plain(cursor).then_some(())?;
    loop {
        match (cursor.peek(0), cursor.peek(1)) {
            (b',' | b'[' | b']' | b'{' | b'}' | b'\n' | b'\r' | 0, _) | (b' ' | b'\t', b'#') => break,
            (b':', next) if is_blank(next) || b",[]{}".contains(&next) => break,
            _ => cursor.at += 1,
        }
    }
    Some(Scalar { text: cursor.since(offset).trim_ascii_end(), style: Style::Plain, offset })
}
