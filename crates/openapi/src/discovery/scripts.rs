//! Reads spec URLs out of the script that starts a viewer. This is a scan for string literals, not a parser.

use super::Clue;

/// The viewer that `script` starts, and its specs as URLs and names.
pub(super) fn viewer_specs(script: &str) -> Option<(Clue, Vec<(String, String)>)> {
    if let Some((_, arguments)) = script.split_once("Redoc.init(") {
        return Some((Clue::Redoc, vec![(literal(arguments)?, String::new())]));
    }
    let calls =
        [("SwaggerUIBundle(", Clue::SwaggerUi), ("SwaggerUI(", Clue::SwaggerUi), ("createApiReference(", Clue::Scalar)];
    calls.iter().find(|(call, _)| script.contains(call)).map(|(_, clue)| (*clue, configured_specs(script)))
}

/// Each `url` in JavaScript or JSON, with the `name` or `title` that is between the same two braces.
pub(super) fn configured_specs(source: &str) -> Vec<(String, String)> {
    // A list of servers has URLs too, but not of specs.
    let without_servers = source.split("servers").enumerate().map(|(index, piece)| match index {
        0 => piece,
        _ => piece.split_once(']').map_or("", |(_, rest)| rest),
    });
    let spec = |fields: &str| {
        let name = field(fields, "name").or_else(|| field(fields, "title"));
        Some((field(fields, "url")?, name.unwrap_or_default()))
    };
    without_servers.collect::<String>().replace("${", "$").split(['{', '}']).filter_map(spec).collect()
}

fn field(source: &str, key: &str) -> Option<String> {
    source.match_indices(key).find_map(|(start, _)| {
        let (before, rest) = source.split_at_checked(start)?;
        let value = rest.strip_prefix(key)?.trim_start_matches(['"', '\'']).trim_start().strip_prefix(':')?;
        literal(value).filter(|_| !before.ends_with(|character: char| character.is_alphanumeric() || character == '_'))
    })
}

/// The string literal that `source` starts with, unless it is only part of a computed value.
fn literal(source: &str) -> Option<String> {
    let mut characters = source.trim_start().chars();
    let quote = characters.next().filter(|quote| matches!(quote, '"' | '\'' | '`'))?;
    let (text, rest) = characters.as_str().split_once(quote)?;
    let is_computed = rest.trim_start().starts_with('+') || (quote == '`' && text.contains('$'));
    (!is_computed).then(|| serde_json::from_str(&format!("\"{text}\"")).unwrap_or_else(|_| text.to_owned()))
}
