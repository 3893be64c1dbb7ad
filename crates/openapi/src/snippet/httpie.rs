//! HTTPie 3, for bash.

use super::{Piece, Shell, form_parts, spelled_out};
use crate::request::{Body, Header, Part, PartContent, Request};

/// What separates an item's name from its value. After `:` or `=`, an `@` reads a file.
const SEPARATORS: [char; 4] = [':', '=', '@', ';'];

pub fn write(request: &Request) -> Result<String, String> {
    if !request.method.chars().all(|character| character.is_ascii_uppercase()) {
        return Err(format!("HTTPie cannot send the method {}.", request.method));
    }
    let mut first = vec!["http".to_owned(), request.method.clone(), request.url.to_string()];
    let mut lines = Vec::new();
    let mut input = String::new();
    let is_supported = |part: &Part| part.headers.is_empty() && (part.file().is_some() || part.content_type.is_none());
    if let Some(parts) = form_parts(request, is_supported) {
        first.insert(1, "--multipart".to_owned());
        lines.extend(request.headers_without_content_type().iter().map(header_item));
        lines.extend(parts.iter().map(part_item));
    } else {
        let (headers, pieces) = spelled_out(request);
        lines.extend(headers.iter().map(header_item));
        match (&request.body, pieces.as_slice()) {
            (None, _) => {}
            (Some(Body::File(file)), _) => input = format!(" \\\n  < {}", Shell::Bash.quote(&file.name)?),
            (_, [Piece::Text(text)]) if !text.starts_with('-') => {
                lines.push(Ok(vec!["--raw".to_owned(), text.clone()]));
            }
            _ => {
                let command = |piece: &Piece| match piece {
                    Piece::Text(text) => Ok(format!("    printf %s {}\n", Shell::Bash.quote(text)?)),
                    Piece::File(name) => Ok(format!("    cat < {}\n", Shell::Bash.quote(name)?)),
                };
                input = format!(" \\\n  < <(\n{}  )", pieces.iter().map(command).collect::<Result<String, String>>()?);
            }
        }
    }
    if input.is_empty() {
        // In a script, HTTPie would otherwise wait for a body on its standard input.
        first.insert(1, "--ignore-stdin".to_owned());
    }
    let lines = std::iter::once(Ok(first)).chain(lines).collect::<Result<Vec<_>, _>>()?;
    Ok(Shell::Bash.command(&lines)? + &input)
}

fn header_item(Header { name, value }: &Header) -> Result<Vec<String>, String> {
    if name.starts_with('-') {
        return Err(format!("HTTPie would take the header {name} for an option."));
    }
    Ok(vec![if value.is_empty() { format!("{name};") } else { format!("{name}:{}", escape(value)?) }])
}

fn part_item(part: &Part) -> Result<Vec<String>, String> {
    let media_type = part.content_type.as_deref().map(escape).transpose()?.map(|name| format!(";type={name}"));
    Ok(vec![match &part.content {
        PartContent::Text(text) => format!("{}={}", part.name, escape(text)?),
        PartContent::File(file) => format!("{}@{}{}", part.name, file.name, media_type.unwrap_or_default()),
    }])
}

/// The first separator in an item wins, so only the start of a value can extend it.
fn escape(value: &str) -> Result<String, String> {
    if value.split('\\').skip(1).any(|rest| rest.starts_with(SEPARATORS)) {
        return Err("HTTPie cannot send a backslash before one of : = @ ;".to_owned());
    }
    Ok(if value.starts_with(SEPARATORS) { format!("\\{value}") } else { value.to_owned() })
}
