//! What copying does to a spec: a Markdown fence around it, and no-break spaces for its indentation.

use std::ops::Range;

use super::{Document, Format, MAX_SOURCE_BYTES, Pause, SyntaxProblem};

const FENCE: &str = "A Markdown code fence starts here; only the text inside it is used";
const SPACES: &str = "YAML needs plain spaces, not a no-break space (U+00A0) or the like as here; they are replaced";

/// Reads the text again where that helps. A document that reads well costs nothing here.
pub async fn repair(document: Document, is_named_as_data: bool, pause: Pause<'_>) -> Document {
    if !looks_misread(&document) || document.source.len() > MAX_SOURCE_BYTES {
        return document;
    }
    let document = without_fence(document, is_named_as_data, pause).await;
    if document.format != Format::Yaml || !looks_misread(&document) {
        return document;
    }
    let Some((text, first)) = with_plain_spaces(&document.source) else { return document };
    let mut repaired = Document::read_as(text, Format::Yaml, pause).await;
    if looks_misread(&repaired) {
        repaired = without_fence(repaired, is_named_as_data, pause).await;
    }
    if looks_misread(&repaired) {
        return document;
    }
    repaired.warnings.insert(0, SyntaxProblem::new(first, SPACES));
    repaired
}

/// A space that neither JSON nor YAML takes for one: no-break, ideographic, or of a fixed width.
pub fn is_odd_space(character: char) -> bool {
    matches!(character, '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}')
}

/// Reads only the inside of the text's fence. The source stays whole.
async fn without_fence(whole: Document, is_named_as_data: bool, pause: Pause<'_>) -> Document {
    // A spec with a syntax error may have a fence in a description.
    let has_version = ["openapi", "swagger"].iter().any(|key| whole.root().get(key).is_some());
    let Some(block) = fenced_block(&whole.source, is_named_as_data).filter(|_| !has_version) else { return whole };
    let before = whole.source.get(..block.start).unwrap_or_default();
    let fence = before.trim_end().rfind('\n').map_or(0, |line_end| line_end + 1);
    let mut inner = Document::read_any(blank_around(&whole.source, block.clone()), false, pause).await;
    inner.warnings.insert(0, SyntaxProblem::new(fence, FENCE));
    Document { source: whole.source, content: block, ..inner }
}

/// The inside of the longest Markdown code block, if the text is there for its sake: the block comes first or is most
/// of it, or the file's name promises a spec. A guide that quotes a spec is none of these.
fn fenced_block(text: &str, is_named_as_data: bool) -> Option<Range<usize>> {
    let mut blocks = Vec::new();
    let mut open: Option<(&str, usize)> = None;
    let (mut offset, mut is_first_a_fence) = (0, None);
    for line in text.split_inclusive('\n') {
        let fence = fence_of(line);
        if !line.trim().is_empty() {
            is_first_a_fence.get_or_insert(fence.is_some());
        }
        match (open, fence) {
            (None, Some(fence)) => open = Some((fence, offset + line.len())),
            (Some((opener, start)), Some(fence)) if fence.starts_with(opener) && fence == line.trim_end() => {
                blocks.push(start..offset);
                open = None;
            }
            _ => {}
        }
        offset += line.len();
    }
    let starts_with_fence = is_first_a_fence == Some(true);
    if let Some((_, start)) = open.filter(|_| starts_with_fence && blocks.is_empty()) {
        return Some(start..text.len());
    }
    let block = blocks.into_iter().max_by_key(Range::len)?;
    (starts_with_fence || is_named_as_data || block.len() >= text.len() / 5 * 4).then_some(block)
}

/// `text` up to the end of `kept`, with blanks for what comes before it, so that offsets and lines stay as they were.
fn blank_around(text: &str, kept: Range<usize>) -> String {
    let blank = |byte: u8| if byte == b'\n' { '\n' } else { ' ' };
    let mut blanked: String = text.bytes().take(kept.start).map(blank).collect();
    blanked.push_str(text.get(kept).unwrap_or_default());
    blanked
}

/// Whether the text was read as its author cannot have meant it.
fn looks_misread(document: &Document) -> bool {
    let root = document.root();
    let is_odd_key = |key: &str| key.starts_with(is_odd_space);
    document.error().is_some()
        || (document.format() == Format::Yaml && (!root.is_object() || root.entries().any(|(key, _)| is_odd_key(key))))
}

/// YAML with plain spaces in its indentation and after its `-` and `key:`, and the offset of the first that was not.
fn with_plain_spaces(text: &str) -> Option<(String, usize)> {
    if text.is_ascii() {
        return None;
    }
    let mut repaired = String::with_capacity(text.len());
    let mut first = None;
    for line in text.split_inclusive('\n') {
        let content = line.trim_start_matches(|character| is_space(character) || character == '-');
        let (indentation, content) = line.split_at(line.len() - content.len());
        let colon = content.match_indices(':').find_map(|(colon, _)| {
            let after = content.get(colon + 1..)?;
            after.starts_with(is_space).then_some(colon + 1)
        });
        let (key, rest) = content.split_at(colon.unwrap_or(content.len()));
        let (gap, value) = rest.split_at(rest.len() - rest.trim_start_matches(is_space).len());
        for (blanks, words) in [(indentation, key), (gap, value)] {
            for character in blanks.chars() {
                if is_odd_space(character) {
                    first.get_or_insert(repaired.len());
                    repaired.push(' ');
                } else {
                    repaired.push(character);
                }
            }
            repaired.push_str(words);
        }
    }
    Some((repaired, first?))
}

fn is_space(character: char) -> bool {
    character == ' ' || is_odd_space(character)
}

/// The backticks or tildes of an unindented fence. An indented one may be part of a description.
fn fence_of(line: &str) -> Option<&str> {
    let mark = line.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let length = line.len() - line.trim_start_matches(mark).len();
    line.get(..length).filter(|fence| fence.len() >= 3)
}
