//! The common reader's scalars. `indent` is the column at which a scalar's later lines may start, and `buffer` holds a
//! text that differs from the source.

use super::{
    cursor::{Cursor, is_blank},
    values::{Scalar, Style},
};

/// One line of a plain scalar: up to `: `, a comment or the line's end.
pub fn plain_line<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let start = cursor.at;
    loop {
        let rest = cursor.rest();
        let length = memchr::memchr3(b':', b'#', b'\n', rest).unwrap_or(rest.len());
        cursor.at += length;
        match cursor.peek(0) {
            b':' if !is_blank(cursor.peek(1)) => cursor.at += 1,
            b'#' if !rest.get(length.wrapping_sub(1)).is_some_and(|&before| is_blank(before)) => cursor.at += 1,
            _ => return cursor.since(start).trim_ascii_end(),
        }
    }
}

pub fn can_start_plain(cursor: &Cursor) -> bool {
    match cursor.peek(0) {
        b'-' | b'?' | b':' => !is_blank(cursor.peek(1)) && !b",[]{}".contains(&cursor.peek(1)),
        b',' | b'[' | b']' | b'{' | b'}' | b'#' | b'&' | b'*' | b'!' | b'|' | b'>' | b'\'' | b'"' | b'%' | b'@'
        | b'`' => false,
        byte => !is_blank(byte),
    }
}

/// Joins the lines that go on from a plain scalar's `first`.
pub fn rest_of_plain<'a>(
    cursor: &mut Cursor,
    first: &'a str,
    indent: usize,
    buffer: &'a mut String,
) -> Option<&'a str> {
    buffer.clear();
    loop {
        let mut next = *cursor;
        let breaks = next.skip_line_breaks();
        if breaks == 0 || next.column() < indent || matches!(next.peek(0), b'#' | 0) {
            return Some(if buffer.is_empty() { first } else { buffer });
        }
        if next.peek(0) == b'\t' {
            return None;
        }
        if buffer.is_empty() {
            buffer.push_str(first);
        }
        fold(buffer, breaks);
        *cursor = next;
        buffer.push_str(plain_line(cursor));
    }
}

pub fn quoted<'a: 'b, 'b>(cursor: &mut Cursor<'a>, indent: usize, buffer: &'b mut String) -> Option<Scalar<'b>> {
    let (offset, quote) = (cursor.at, cursor.peek(0));
    let escape = if quote == b'"' { b'\\' } else { quote };
    cursor.at += 1;
    buffer.clear();
    loop {
        let start = cursor.at;
        cursor.at += memchr::memchr3(quote, escape, b'\n', cursor.rest())?;
        let run = cursor.since(start);
        match (cursor.peek(0), cursor.peek(1)) {
            (b'\n', _) => {
                buffer.push_str(run.trim_ascii_end());
                fold(buffer, next_quoted_line(cursor, indent)?);
            }
            (b'\'', b'\'') => {
                buffer.extend([run, "'"]);
                cursor.at += 2;
            }
            (b'\\', b'\n' | b'\r') => {
                buffer.push_str(run);
                cursor.at += 1;
                buffer.extend(std::iter::repeat_n('\n', next_quoted_line(cursor, indent)? - 1));
            }
            (b'\\', _) => {
                buffer.push_str(run);
                buffer.push(take_escape(cursor)?);
            }
            _ => {
                cursor.at += 1;
                if start == offset + 1 {
                    return Some(Scalar { text: run, style: Style::Quoted, offset });
                }
                buffer.push_str(run);
                return Some(Scalar { text: buffer, style: Style::Quoted, offset });
            }
        }
    }
}

/// A `|` or `>` scalar. The cursor ends at the start of the line after it.
pub fn block<'a>(cursor: &mut Cursor, indent: usize, buffer: &'a mut String) -> Option<Scalar<'a>> {
    let (is_folded, mut chomping, mut own_indent) = (cursor.peek(0) == b'>', None, None);
    let indicator = cursor.at;
    loop {
        cursor.at += 1;
        match cursor.peek(0) {
            sign @ (b'+' | b'-') if chomping.is_none() => chomping = Some(sign),
            digit @ b'1'..=b'9' if own_indent.is_none() => own_indent = Some(indent + usize::from(digit - b'1')),
            _ => break,
        }
    }
    cursor.skip_spaces();
    cursor.take_line_break().then_some(())?;

    buffer.clear();
    let (mut offset, mut breaks, mut widest_blank, mut was_text) = (None, 0, 0, false);
    loop {
        cursor.skip_spaces();
        let column = cursor.column();
        if cursor.is_at_line_end() && own_indent.is_none_or(|own| column <= own) {
            widest_blank = widest_blank.max(column);
            if !cursor.take_line_break() {
                // What spaces at the very end count for is left to the full reader.
                (column == 0).then_some(())?;
                break;
            }
            breaks += 1;
            continue;
        }
        let own = *own_indent.get_or_insert(column.max(indent));
        if column < own {
            // Whether a comment may end a scalar that has no text is left to the full reader.
            (offset.is_some() || cursor.peek(0) != b'#').then_some(())?;
            cursor.at = cursor.line_start;
            break;
        }
        (widest_blank <= own).then_some(())?;
        cursor.at = cursor.line_start + own;
        let start = cursor.at;
        let is_text = !matches!(cursor.peek(0), b' ' | b'\t');
        if is_folded && was_text && is_text {
            fold(buffer, breaks);
        } else {
            buffer.extend(std::iter::repeat_n('\n', breaks));
        }
        cursor.skip_to_line_end();
        buffer.push_str(cursor.since(start));
        offset.get_or_insert(start);
        (breaks, was_text) = (1, is_text);
        if !cursor.take_line_break() {
            break;
        }
    }
    let kept_breaks = match chomping {
        Some(b'-') => 0,
        Some(_) => breaks,
        None => usize::from(offset.is_some()),
    };
    buffer.extend(std::iter::repeat_n('\n', kept_breaks));
    Some(Scalar { text: buffer, style: Style::Block, offset: offset.unwrap_or(indicator) })
}

/// One line break stands for a space, and more for all but the first of them.
fn fold(buffer: &mut String, breaks: usize) {
    if breaks == 1 {
        buffer.push(' ');
    }
    buffer.extend(std::iter::repeat_n('\n', breaks.saturating_sub(1)));
}

fn next_quoted_line(cursor: &mut Cursor, indent: usize) -> Option<usize> {
    let breaks = cursor.skip_line_breaks();
    (cursor.column() >= indent.max(1) && cursor.peek(0) != b'\t').then_some(breaks)
}

fn take_escape(cursor: &mut Cursor) -> Option<char> {
    let letter = cursor.peek(1);
    cursor.at += 2;
    let digits = match letter {
        b'"' | b'\\' | b'/' | b' ' => return Some(char::from(letter)),
        b'n' => return Some('\n'),
        b'r' => return Some('\r'),
        b't' => return Some('\t'),
        b'_' => return Some('\u{a0}'),
        b'x' => 2,
        b'u' => 4,
        b'U' => 8,
        _ => return None,
    };
    let mut digit_values = cursor.rest().get(..digits)?.iter().map(|&digit| char::from(digit).to_digit(16));
    cursor.at += digits;
    char::from_u32(digit_values.try_fold(0, |code, digit| Some(code * 16 + digit?))?)
}
