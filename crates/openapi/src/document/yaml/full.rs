//! The reader for all of YAML, on `granit-parser`'s events.
//!
//! That parser also accepts the under-indented brackets and quotes that libyaml does, and that real specs have.

use granit_parser::{Event, Marker, Parser, ScalarStyle, StrInput};

use super::values::{Scalar, Style, Values, plain_kind};
use crate::document::{Kind, Pause, SyntaxProblem};

const EVENTS_BETWEEN_PAUSES: usize = 40_000;

pub async fn read(source: &str, mut values: Values<'_, '_>, pause: Pause<'_>) -> Result<(), SyntaxProblem> {
    let mut parser = Parser::new_from_str(source);
    let mut events = 0_usize;
    while take_next(&mut values, &mut parser)? {
        events += 1;
        if events.is_multiple_of(EVENTS_BETWEEN_PAUSES) {
            pause().await;
        }
    }
    Ok(())
}

/// False when the rest of the text is not to be read.
#[inline(never)]
fn take_next<'a>(values: &mut Values, parser: &mut Parser<'a, StrInput<'a>>) -> Result<bool, SyntaxProblem> {
    let (event, offset) = match parser.next_event() {
        None => return Ok(false),
        Some(Ok((event, span))) => (event, offset_of(&span.start)),
        Some(Err(error)) => {
            return Err(explain(values.builder.source(), offset_of(error.marker()), error.info().to_string()));
        }
    };
    match event {
        // An empty document, as a closing `---` makes.
        Event::Scalar { style: ScalarStyle::Plain { implicit: true, .. }, .. } if values.is_at_top() => {}
        _ if values.is_at_top() && values.has_content() && event.is_node() => {
            values.builder.warn(offset, "A second YAML document starts here; only the first is used");
            return Ok(false);
        }
        Event::Scalar { value, style, anchor_id, tag, .. } => {
            // The parser spells an empty value as `~`.
            let text = if matches!(style, ScalarStyle::Plain { implicit: true, .. }) { "" } else { &value };
            let style = match style {
                ScalarStyle::Plain { .. } => Style::Plain,
                ScalarStyle::SingleQuoted { .. } | ScalarStyle::DoubleQuoted { .. } => Style::Quoted,
                _ => Style::Block,
            };
            let scalar = Scalar { text, style, offset };
            match tag.as_deref().map(|tag| tag.core_suffix()) {
                None => values.scalar(scalar, anchor_id),
                Some(Some("int" | "float" | "bool" | "null")) => {
                    values.tagged_scalar(scalar, plain_kind(text), anchor_id)
                }
                Some(_) => values.tagged_scalar(scalar, Kind::String, anchor_id),
            }
        }
        Event::SequenceStart { anchor_id, .. } => values.open(Kind::Array, anchor_id, offset)?,
        Event::MappingStart { anchor_id, .. } => values.open(Kind::Object, anchor_id, offset)?,
        Event::SequenceEnd { .. } | Event::MappingEnd { .. } => values.close(),
        Event::Alias { anchor_id, .. } => values.alias(anchor_id, offset)?,
        _ => {}
    }
    Ok(true)
}

fn offset_of(marker: &Marker) -> usize {
    marker.byte_offset().unwrap_or_default()
}

/// The parser's message, with the usual cause where its words do not give it away.
fn explain(source: &str, offset: usize, mut message: String) -> SyntaxProblem {
    let (before, after) = source.split_at(source.floor_char_boundary(offset));
    let mut nearby_lines = before.rsplit('\n').take(2).chain(after.lines().take(1));
    let hint = match &message {
        _ if nearby_lines.any(|line| line.starts_with('\u{a0}') || line.contains(":\u{a0}")) => {
            ". There is a no-break space (U+00A0) on this line or the one above, where YAML needs a plain one"
        }
        message if message.contains("mapping values are not allowed") => {
            ". Check the indentation, and quote text that contains \": \""
        }
        message if message.contains("did not find expected key") => ". Check the indentation and quotes here",
        message if message.contains("tab") => ". YAML is indented with spaces",
        _ => "",
    };
    if let Some(first_letter) = message.get_mut(..1) {
        first_letter.make_ascii_uppercase();
    }
    SyntaxProblem::new(offset, message + hint)
}
