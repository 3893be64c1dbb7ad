//! The YAML reader: `granit-parser`'s events, typed by YAML 1.2's core schema, so `NO` and dates stay text.
//!
//! That parser also accepts the under-indented brackets and quotes that libyaml does, and that real specs have.

use std::collections::HashMap;

use granit_parser::{Event, Marker, Parser, ScalarStyle, StrInput, Tag};

use super::{
    Kind, MAX_ALIAS_BYTES, MAX_DEPTH, Pause, SyntaxProblem,
    builder::{Builder, too_deep},
    number::to_json_number,
};

/// What a value counts for besides its text, so that aliases of empty values are limited too.
const BYTES_PER_VALUE: usize = 8;
const EVENTS_BETWEEN_PAUSES: usize = 40_000;

pub async fn read(source: &str, builder: &mut Builder<'_>, pause: Pause<'_>) -> Result<(), SyntaxProblem> {
    let mut reader = Reader {
        source,
        builder,
        open: Vec::new(),
        anchors: HashMap::new(),
        expanded_bytes: 0,
        alias_bytes: 0,
        has_content: false,
    };
    let mut parser = Parser::new_from_str(source);
    let mut events = 0_usize;
    while reader.take_next(&mut parser)? {
        events += 1;
        if events.is_multiple_of(EVENTS_BETWEEN_PAUSES) {
            pause().await;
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
    fn take_next<'a>(&mut self, parser: &mut Parser<'a, StrInput<'a>>) -> Result<bool, SyntaxProblem> {
        match parser.next_event() {
            None => Ok(false),
            Some(Ok((event, span))) => self.take(event, offset_of(&span.start)),
            Some(Err(error)) => Err(SyntaxProblem::new(offset_of(error.marker()), explain(&error.info()))),
        }
    }

    fn take(&mut self, event: Event, offset: usize) -> Result<bool, SyntaxProblem> {
        match event {
            // An empty document, as a closing `---` makes.
            Event::Scalar { style: ScalarStyle::Plain { implicit: true, .. }, .. } if self.open.is_empty() => {}
            _ if self.open.is_empty() && self.has_content && event.is_node() => {
                self.builder.warn(offset, "A second YAML document starts here; only the first is used");
                return Ok(false);
            }
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                self.take_scalar(&value, style, anchor_id, tag.as_deref(), offset)
            }
            Event::SequenceStart { anchor_id, .. } => self.open_container(Kind::Array, anchor_id, offset)?,
            Event::MappingStart { anchor_id, .. } => self.open_container(Kind::Object, anchor_id, offset)?,
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                self.builder.close();
                if let Some(open) = self.open.pop() {
                    let bytes = self.expanded_bytes - open.expanded_bytes_before;
                    self.finish_value(open.anchor, Extent { id: open.id, bytes, height: open.child_height + 1 });
                }
            }
            Event::Alias { anchor_id, .. } => self.take_alias(anchor_id, offset)?,
            _ => {}
        }
        Ok(true)
    }

    fn take_scalar(&mut self, text: &str, style: ScalarStyle, anchor: usize, tag: Option<&Tag>, offset: usize) {
        let is_plain = matches!(style, ScalarStyle::Plain { .. });
        let kind = match tag.map(Tag::core_suffix) {
            Some(Some("int" | "float" | "bool" | "null")) => plain_kind(text),
            None if is_plain => plain_kind(text),
            _ => Kind::String,
        };
        let is_merge_key = is_plain && text == "<<" && self.builder.expects_key();
        let text_start =
            offset + usize::from(matches!(style, ScalarStyle::SingleQuoted { .. } | ScalarStyle::DoubleQuoted { .. }));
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

    fn open_container(&mut self, kind: Kind, anchor: usize, offset: usize) -> Result<(), SyntaxProblem> {
        if self.builder.expects_key() {
            return Err(collection_as_key(offset));
        }
        let id = self.builder.open(kind, offset)?;
        self.open.push(OpenContainer { id, anchor, expanded_bytes_before: self.expanded_bytes, child_height: 0 });
        self.expanded_bytes += BYTES_PER_VALUE;
        Ok(())
    }

    fn take_alias(&mut self, anchor: usize, offset: usize) -> Result<(), SyntaxProblem> {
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

fn offset_of(marker: &Marker) -> usize {
    marker.byte_offset().unwrap_or_default()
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
