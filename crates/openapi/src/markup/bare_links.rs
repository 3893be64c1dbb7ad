//! Addresses that stand in a text without being marked as links.

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

const STARTS: [&str; 3] = ["https://", "http://", "www."];

pub enum Run<'a> {
    Text(&'a str),
    Address(&'a str),
}

impl Run<'_> {
    /// For a run of Markdown's text.
    pub fn events(self) -> Vec<Event<'static>> {
        let text = |text: &str| Event::Text(text.to_owned().into());
        match self {
            Run::Text(run) => vec![text(run)],
            Run::Address(run) => {
                let dest_url = destination(run).into();
                let link = Tag::Link { link_type: LinkType::Autolink, dest_url, title: "".into(), id: "".into() };
                vec![Event::Start(link), text(run), Event::End(TagEnd::Link)]
            }
        }
    }

    /// For a run of HTML's text, whose entities stay as they are.
    pub fn html(self) -> String {
        match self {
            Run::Text(run) => run.replace('<', "&lt;"),
            Run::Address(run) => format!("<a href=\"{}\">{run}</a>", destination(run)),
        }
    }
}

pub fn may_have_address(text: &str) -> bool {
    STARTS.iter().any(|start| text.contains(start))
}

pub fn runs(text: &str) -> Vec<Run<'_>> {
    let (mut runs, mut text_start) = (Vec::new(), 0);
    for (at, _) in text.match_indices(['h', 'w']) {
        let (Some(before), Some(rest)) = (text.get(text_start..at), text.get(at..)) else { continue };
        let Some(start) = STARTS.iter().find(|start| rest.starts_with(**start)) else { continue };
        if *start == "www." && before.ends_with(|it: char| it.is_ascii_alphanumeric() || "@./-".contains(it)) {
            continue;
        }
        if rest
            .get(start.len()..)
            .is_some_and(|host| host.starts_with(|it: char| it.is_ascii_alphanumeric() || it == '['))
        {
            let address = address_in(rest);
            runs.extend([Run::Text(before), Run::Address(address)]);
            text_start = at + address.len();
        }
    }
    runs.push(Run::Text(text.get(text_start..).unwrap_or_default()));
    runs
}

/// The address that `text` starts with, without the sentence's punctuation.
fn address_in(text: &str) -> &str {
    let mut open_brackets = 0_usize;
    let is_end = |character: char| match character {
        '(' | '[' => {
            open_brackets += 1;
            false
        }
        ')' | ']' if open_brackets > 0 => {
            open_brackets -= 1;
            false
        }
        ')' | ']' | '<' | '>' | '"' => true,
        _ => !character.is_ascii_graphic(),
    };
    text.split(is_end).next().unwrap_or(text).trim_end_matches(['.', ',', ';', ':', '!', '?', '\''])
}

fn destination(address: &str) -> String {
    if address.starts_with("www.") { format!("https://{address}") } else { address.to_owned() }
}
