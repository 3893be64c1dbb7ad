//! Whether a text is an API description, judged by its content alone.

use crate::{Document, Format, Version};

const VERSION_KEYS: [&str; 2] = ["openapi", "swagger"];
/// One of these must stand beside the version, or the file is some tool's configuration.
const CONTENT_KEYS: [&str; 6] = ["info", "paths", "components", "webhooks", "definitions", "servers"];

/// True for Swagger 2.0 and OpenAPI 3, also when a syntax error keeps the document from being shown.
pub fn is_spec(document: &Document) -> bool {
    let has_version = Version::of(document.root()).is_some();
    match (document.error(), document.format()) {
        _ if has_version_and_content(document) => true,
        (None, _) => false,
        (Some(_), Format::Json) => has_version || declares_a_spec(&outermost_json_entries(document.content())),
        (Some(_), Format::Yaml) => outermost_yaml_entries(document.content()).is_some_and(|it| declares_a_spec(&it)),
    }
}

/// Where this holds for the start of a text, the whole is a spec.
pub fn has_version_and_content(document: &Document) -> bool {
    let root = document.root();
    Version::of(root).is_some() && CONTENT_KEYS.iter().any(|key| root.get(key).is_some())
}

/// `entries` are keys with the text that follows each.
fn declares_a_spec(entries: &[(&str, &str)]) -> bool {
    let is_version = |&(key, rest): &(&str, &str)| {
        VERSION_KEYS.contains(&key) && rest.trim_start_matches([' ', '\t', '\u{a0}', '"', '\'']).starts_with(['2', '3'])
    };
    entries.iter().any(is_version) && entries.iter().any(|(key, _)| CONTENT_KEYS.contains(key))
}

/// The keys of a broken JSON text that no bracket, or no more indentation than the first key's, puts further in.
fn outermost_json_entries(source: &str) -> Vec<(&str, &str)> {
    fn indentation(before: &str) -> Option<usize> {
        let line_start = before.trim_end_matches([' ', '\t']);
        line_start.ends_with('\n').then_some(before.len() - line_start.len())
    }
    let mut entries = Vec::new();
    let (mut depth, mut rest) = (0_isize, source);
    let outermost_indentation = source.split_once('"').and_then(|(before, _)| indentation(before));
    if !source.trim_start().starts_with(['{', '/']) {
        return entries;
    }
    while let Some((before, after)) = rest.split_once('"') {
        depth += before.matches(['{', '[']).count() as isize - before.matches(['}', ']']).count() as isize;
        let mut escaped = false;
        let ends_string = |character: char| {
            let ends = character == '\n' || (character == '"' && !escaped);
            escaped = character == '\\' && !escaped;
            ends
        };
        let Some((text, after)) = after.split_once(ends_string) else { break };
        let is_outermost = match (outermost_indentation, indentation(before)) {
            (Some(outermost @ 1..), Some(own)) => own == outermost,
            _ => depth == 1,
        };
        if let Some(value) = after.trim_start().strip_prefix(':').filter(|_| is_outermost) {
            entries.push((text, value));
        }
        rest = after;
    }
    entries
}

/// The unindented keys of a broken YAML text. `None` for prose, such as Markdown that quotes a spec.
fn outermost_yaml_entries(source: &str) -> Option<Vec<(&str, &str)>> {
    let mut entries = Vec::new();
    for line in
        source.lines().filter(|line| !line.is_empty() && !line.starts_with([' ', '\t', '\u{a0}', '#', '%', '-']))
    {
        let entry = line.split_once(':').map(|(key, rest)| (key.trim_matches(['"', '\'']), rest));
        match entry.filter(|(key, _)| !key.contains(' ')) {
            Some(entry) => entries.push(entry),
            None if entries.is_empty() || line.starts_with("```") || line.starts_with("~~~") => return None,
            None => {}
        }
    }
    Some(entries)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(input: &str, expected: bool) {
        let document = Document::parse(input.to_owned(), "https://example.com/x".parse().unwrap());
        assert_eq!(is_spec(&document), expected, "{input}");
    }

    #[test]
    fn finds_specs() {
        check("swagger: 2.0\ninfo: {}", true);
        check("paths: {}\nopenapi: 3.0.9", true);
        check(r#"{"components": {}, "openapi": "3.2.0"}"#, true);
        check("{openapi: 3.1.0, webhooks: {}}", true);
        check("```yaml\nopenapi: 3.1.0\ninfo: {}\n```", true);
    }

    #[test]
    fn finds_broken_specs_wherever_the_version_stands() {
        check("openapi: 3.0.0\ninfo:\n  title: a: b", true);
        check("openapi:\u{a0}3.0.0\ninfo:\n  title: a", true);
        check("info:\n  title: a: b\nopenapi: '3.0.0'", true);
        check("```yaml\ninfo:\n  title: a: b\nopenapi: 3.0.0\n```", true);
        check("```json\n{\"info\": oops, \"openapi\": \"3.0.0\"}\n```", true);
        check(r#"{"openapi": "3.0.0" "info": {}}"#, true);
        check(r#"{"paths": {"/{a": {"x": oops, "y": "\""}}, "swagger": "2.0"}"#, true);
        check("{\n  \"paths\": {\n    \"/a\": {,\n  },\n  \"swagger\": \"2.0\"\n}", true);
    }

    #[test]
    fn leaves_other_files() {
        check("", false);
        check(r#"{"dependencies": {"swagger": "2.0.1"}, "info": {}}"#, false);
        check(r#"{"dependencies": {"swagger": "2.0.1"}, "info": oops}"#, false);
        check(r#"[{"openapi": "3.0.0", "info": {}}]"#, false);
        check(r#"{"openapi": "/docs/openapi.json", "info": {}}"#, false);
        check("openapi: 3.0.0\noutput: ./generated", false);
        check("# Guide\n\nStart like this:\n\n```yaml\nopenapi: 3.0.0\ninfo:\n  title: x\n```\n", false);
        check("We moved to the new format.\n\nopenapi: 3.0.0\ninfo: is required\n", false);
    }
}
