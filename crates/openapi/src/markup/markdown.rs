//! A description as HTML, with none of its text lost on the way.

use std::{collections::HashSet, ops::Range};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd, TextMergeWithOffset};

use super::{
    bare_links::may_have_address,
    raw_html::{self, HIDDEN_BRACKET},
};

const OPTIONS: Options = Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH).union(Options::ENABLE_GFM);

/// Whether Markdown would make nothing of `text` but one paragraph, as with most descriptions.
pub fn is_plain_paragraph(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && !text.contains(['*', '_', '`', '[', '<', '&', '\\', '~', '|', '\n', '\r'])
        && !may_have_address(text)
}

/// CommonMark with tables as HTML that is **not yet safe**: it is parsed inertly and rebuilt through the allow-list.
pub fn markdown_to_unsafe_html(markdown: &str) -> String {
    let source = with_unused_definitions_as_text(raw_html::without_false_blocks(markdown));
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, raw_html::rewrite(&events_of(&source)).into_iter());
    html.replace(HIDDEN_BRACKET, "&lt;")
}

/// Each block of HTML is one event.
fn events_of(source: &str) -> Vec<Event<'_>> {
    let mut events = Vec::new();
    let (mut block, mut last_cell_end) = (String::new(), 0);
    for (event, range) in TextMergeWithOffset::new(Parser::new_ext(source, OPTIONS).into_offset_iter()) {
        match &event {
            Event::Html(line) => {
                block += line;
                continue;
            }
            Event::End(TagEnd::HtmlBlock) => events.push(Event::Html(std::mem::take(&mut block).into())),
            // GitHub's alerts, such as `> [!NOTE]`.
            Event::Start(Tag::BlockQuote(Some(kind))) => {
                let title = Event::Text(format!("{kind:?}").into());
                events.extend([Tag::BlockQuote(None), Tag::Paragraph, Tag::Strong].map(Event::Start));
                events.extend([title, Event::End(TagEnd::Strong), Event::End(TagEnd::Paragraph)]);
                continue;
            }
            // Markdown drops all after the opening fence but a language's name, and authors start their code there.
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) if let Some(code) = code_in_info(info) => {
                let first_line = Event::Text(format!("{code}\n").into());
                events.extend([event, first_line]);
                continue;
            }
            Event::End(TagEnd::TableCell) => last_cell_end = range.end,
            Event::End(TagEnd::TableRow) => keep_extra_cells(source, last_cell_end..range.end, &mut events),
            _ => {}
        }
        events.push(event);
    }
    events
}

fn code_in_info(info: &str) -> Option<&str> {
    let (first, rest) = info.split_once(' ').unwrap_or((info, ""));
    let is_language = first.chars().all(|it| it.is_alphanumeric() || "+#-_.".contains(it));
    Some(if is_language { rest.trim() } else { info }).filter(|code| !code.is_empty())
}

/// Markdown drops the cells that a row has beyond its heading's, as after a `|` in a cell's text. They join the last.
fn keep_extra_cells<'a>(source: &'a str, after_cells: Range<usize>, events: &mut Vec<Event<'a>>) {
    let extra = source.get(after_cells).unwrap_or_default().trim_end_matches(['|', ' ', '\t', '\r', '\n']);
    if !extra.is_empty() {
        events.insert(events.len().saturating_sub(1), Event::Text(format!(" {extra}").into()));
    }
}

/// A line such as `[Beta]: unstable` defines a link, and is never shown. If no link uses it, it was meant as text.
fn with_unused_definitions_as_text(source: String) -> String {
    if !source.contains("]:") {
        return source;
    }
    let mut parser = Parser::new_ext(&source, OPTIONS);
    let label_of = |event| match event {
        Event::Start(Tag::Link { id, .. } | Tag::Image { id, .. }) => Some(id.to_lowercase()),
        _ => None,
    };
    let used: HashSet<_> = parser.by_ref().filter_map(label_of).collect();
    let mut unused = Vec::new();
    for (label, definition) in parser.reference_definitions().iter() {
        // `[//]: # (…)` is the usual way to write a comment.
        if !used.contains(&label.to_lowercase()) && !matches!(&*definition.dest, "#" | "") {
            unused.push(definition.span.clone());
        }
    }
    unused.sort_by_key(|span| span.start);
    let (mut text, mut copied) = (String::new(), 0);
    for span in unused {
        let (Some(before), Some(line)) = (source.get(copied..span.start), source.get(span.clone())) else { continue };
        // The line break keeps the definitions that follow out of this paragraph.
        text.extend([before, &line.replacen('[', "\\[", 1), "\n"]);
        copied = span.end;
    }
    text + source.get(copied..).unwrap_or_default()
}
