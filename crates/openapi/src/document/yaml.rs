//! The YAML reader: `saphyr-parser`'s events, typed by YAML 1.2's core schema, so `NO` and dates stay text.

use std::collections::HashMap;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle, Tag};

use super::{
    Kind, MAX_ALIAS_BYTES, MAX_DEPTH, SyntaxProblem,
    builder::{Builder, too_deep},
    number::to_json_number,
};

/// What a value counts for besides its text, so that aliases of empty values are limited too.
const BYTES_PER_VALUE: usize = 8;

pub fn read(source: &str, builder: &mut Builder) -> Result<(), SyntaxProblem> {
    let mut reader = Reader {
        source,
        builder,
        cursor: Cursor { line: 1, ..Cursor::default() },
        open: Vec::new(),
        anchors: HashMap::new(),
        expanded_bytes: 0,
        alias_bytes: 0,
        has_content: false,
    };
    let mut parser = Parser::new_from_str(source);
    while let Some(step) = parser.next_event() {
        let (event, span) = step.map_err(|error| {
            SyntaxProblem::new(reader.cursor.offset_of(source, error.marker()), explain(error.info()))
        })?;
        if !reader.take(event, &span.start)? {
            break;
        }
    }
    Ok(())
}

/// The kind of an unquoted scalar.
pub fn plain_kind(text: &str) -> Kind {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Kind::Null,
        "true" | "True" | "TRUE" | "false" | "False" | "FALSE" => Kind::Bool,
        _ if text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | '.'))
            && to_json_number(text).is_some() =>
        {
            Kind::Number
        }
        _ => Kind::String,
    }
}

struct Reader<'a, 'b, 'c> {
    source: &'a str,
    builder: &'b mut Builder<'c>,
    cursor: Cursor,
    open: Vec<OpenContainer>,
    anchors: HashMap<usize, Extent>,
    expanded_bytes: usize,
    alias_bytes: usize,
    has_content: bool,
}

struct OpenContainer {
    id: u32,
    anchor: usize,
    expanded_bytes_before: usize,
    child_height: usize,
}

/// A finished value's size with its aliases expanded.
#[derive(Clone, Copy)]
struct Extent {
    id: u32,
    bytes: usize,
    height: usize,
}

impl Reader<'_, '_, '_> {
    /// False when the rest of the text is not to be read.
    #[inline(never)]
    fn take(&mut self, event: Event, start: &Marker) -> Result<bool, SyntaxProblem> {
        match event {
            Event::Scalar(text, style, ..)
                if self.open.is_empty() && text.is_empty() && style == ScalarStyle::Plain => {}
            Event::Scalar(..) | Event::SequenceStart(..) | Event::MappingStart(..) | Event::Alias(_)
                if self.open.is_empty() && self.has_content =>
            {
                let offset = self.cursor.offset_of(self.source, start);
                self.builder.warn(offset, "A second YAML document starts here; only the first is used");
                return Ok(false);
            }
            Event::Scalar(text, style, anchor, tag) => self.take_scalar(&text, style, anchor, tag.as_deref(), start),
            Event::SequenceStart(anchor, _) => self.open_container(Kind::Array, anchor, start)?,
            Event::MappingStart(anchor, _) => self.open_container(Kind::Object, anchor, start)?,
            Event::SequenceEnd | Event::MappingEnd => {
                self.builder.close();
                if let Some(open) = self.open.pop() {
                    let bytes = self.expanded_bytes - open.expanded_bytes_before;
                    self.finish_value(open.anchor, Extent { id: open.id, bytes, height: open.child_height + 1 });
                }
            }
            Event::Alias(anchor) => self.take_alias(anchor, start)?,
            _ => {}
        }
        Ok(true)
    }

    fn take_scalar(&mut self, text: &str, style: ScalarStyle, anchor: usize, tag: Option<&Tag>, start: &Marker) {
        let offset = self.cursor.offset_of(self.source, start);
        let is_plain = style == ScalarStyle::Plain;
        let kind = match tag.map(|tag| (tag.is_yaml_core_schema(), tag.suffix.as_str())) {
            Some((true, "int" | "float" | "bool" | "null")) => plain_kind(text),
            None if is_plain => plain_kind(text),
            _ => Kind::String,
        };
        let is_merge_key = is_plain && text == "<<" && self.builder.expects_key();
        let text_start = offset + usize::from(matches!(style, ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted));
        let id = if self.source.get(text_start..text_start + text.len()) == Some(text) {
            self.builder.scalar(kind, offset, text_start, text.len())
        } else {
            self.builder.decoded_scalar(kind, offset, text)
        };
        if is_merge_key {
            self.builder.mark_merge_key(id);
        }
        let bytes = text.len() + BYTES_PER_VALUE;
        self.expanded_bytes += bytes;
        self.finish_value(anchor, Extent { id, bytes, height: 0 });
    }

    fn open_container(&mut self, kind: Kind, anchor: usize, start: &Marker) -> Result<(), SyntaxProblem> {
        let offset = self.cursor.offset_of(self.source, start);
        if self.builder.expects_key() {
            return Err(collection_as_key(offset));
        }
        let id = self.builder.open(kind, offset)?;
        self.open.push(OpenContainer { id, anchor, expanded_bytes_before: self.expanded_bytes, child_height: 0 });
        self.expanded_bytes += BYTES_PER_VALUE;
        Ok(())
    }

    fn take_alias(&mut self, anchor: usize, start: &Marker) -> Result<(), SyntaxProblem> {
        let offset = self.cursor.offset_of(self.source, start);
        let Some(&extent) = self.anchors.get(&anchor) else {
            return Err(SyntaxProblem::new(offset, "This alias stands inside its own anchor; use $ref for a cycle"));
        };
        if self.builder.expects_key() && matches!(self.builder.kind_of(extent.id), Kind::Array | Kind::Object) {
            return Err(collection_as_key(offset));
        }
        if self.builder.depth() + extent.height > MAX_DEPTH {
            return Err(too_deep(offset));
        }
        self.expanded_bytes += extent.bytes;
        self.alias_bytes += extent.bytes;
        if self.alias_bytes > MAX_ALIAS_BYTES {
            let limit = MAX_ALIAS_BYTES / 1024 / 1024;
            return Err(SyntaxProblem::new(offset, format!("Aliases expand to more than the limit of {limit} MB")));
        }
        self.builder.alias(extent.id);
        self.finish_value(0, extent);
        Ok(())
    }

    fn finish_value(&mut self, anchor: usize, extent: Extent) {
        self.has_content = true;
        if anchor != 0 {
            self.anchors.insert(anchor, extent);
        }
        if let Some(parent) = self.open.last_mut() {
            parent.child_height = parent.child_height.max(extent.height);
        }
    }
}

/// Turns the parser's lines and character columns into byte offsets. Markers mostly move forward, so this is linear.
#[derive(Default)]
struct Cursor {
    line: usize,
    line_start: usize,
    column: usize,
    offset: usize,
}

impl Cursor {
    fn offset_of(&mut self, source: &str, marker: &Marker) -> usize {
        let bytes = source.as_bytes();
        while self.line < marker.line() {
            let rest = bytes.get(self.offset..).unwrap_or_default();
            let Some(end) = memchr::memchr2(b'\n', b'\r', rest) else { return bytes.len() };
            self.line_start = self.offset + end + if rest.get(end..end + 2) == Some(b"\r\n") { 2 } else { 1 };
            (self.line, self.column, self.offset) = (self.line + 1, 0, self.line_start);
        }
        if self.line > marker.line() {
            return self.line_start;
        }
        while self.column > marker.col() {
            self.offset = source.floor_char_boundary(self.offset.saturating_sub(1));
            self.column -= 1;
        }
        while self.column < marker.col() {
            match bytes.get(self.offset) {
                None | Some(b'\n' | b'\r') => break,
                Some(lead) => self.offset += (lead.leading_ones() as usize).max(1),
            }
            self.column += 1;
        }
        self.offset
    }
}

fn collection_as_key(offset: usize) -> SyntaxProblem {
    SyntaxProblem::new(offset, "A key must be text, not a list or a mapping; quote text that starts with { or [")
}

/// The parser's message, with the usual cause where its words do not give it away.
fn explain(message: &str) -> String {
    let hint = match message {
        _ if message.contains("mapping values are not allowed") => {
            ". Check the indentation, and quote text that contains \": \""
        }
        _ if message.contains("did not find expected key") => ". Check the indentation and quotes here",
        _ if message.contains("tab") => ". YAML is indented with spaces",
        _ => "",
    };
    let mut characters = message.chars();
    characters
        .next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(characters)
        .chain(hint.chars())
        .collect()
}
