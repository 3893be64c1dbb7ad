//! Files of the environment variables that Swagger UI's Docker image reads.

use serde_json::Value;

use super::ImportError;
use crate::{DECLARATIONS, Kind, Layer, Note};

pub(super) fn is_env_file(text: &str) -> bool {
    statements(text).next().is_some_and(|(_, line)| assignment(line).is_some())
}

pub(super) fn read(text: &str, notes: &mut Vec<Note>) -> Result<Layer, ImportError> {
    let mut layer = Layer::default();
    for (number, line) in statements(text) {
        let error = |message: String| ImportError { line: Some(number), message };
        let (variable, written) = assignment(line).ok_or_else(|| error("expected NAME=value".to_owned()))?;
        let Some(option) = DECLARATIONS.iter().find(|option| option.docker == Some(variable)) else {
            notes.push(Note::new(variable, Note::meaningless(&swagger_ui_name(variable)).reason));
            continue;
        };
        let text = unquote(written).ok_or_else(|| error(format!("{variable} has no closing quote")))?;
        let is_collection = matches!(option.kind, Kind::SomeOf(_) | Kind::TextList | Kind::Table { .. });
        let value = match is_collection && text.starts_with(['[', '{']) {
            // These are JavaScript literals, which YAML's flow style reads.
            true => serde_yaml::from_str(&text).map_err(|_| error(format!("{variable} is not a list or object")))?,
            false if text.is_empty() => continue,
            false => Value::from(text),
        };
        layer.set(option.name, &value).map_err(|note| error(format!("{variable} {}", note.reason)))?;
        notes.extend(super::import::note_on_changed_meaning(option.name, &value));
    }
    Ok(layer)
}

fn statements(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

fn assignment(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.strip_prefix("export ").unwrap_or(line).split_once('=')?;
    let name = name.trim();
    let is_name = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_name.then(|| (name, value.trim()))
}

fn unquote(written: &str) -> Option<String> {
    let mut characters = written.chars();
    let Some(quote @ ('"' | '\'')) = characters.next() else {
        return Some(written.split_once(" #").map_or(written, |(value, _)| value.trim_end()).to_owned());
    };
    let mut text = String::new();
    loop {
        match characters.next()? {
            character if character == quote => return Some(text),
            '\\' if quote == '"' => match characters.next()? {
                escaped @ ('"' | '\\' | '$' | '`') => text.push(escaped),
                other => text.extend(['\\', other]),
            },
            character => text.push(character),
        }
    }
}

fn swagger_ui_name(variable: &str) -> String {
    match variable {
        "SWAGGER_JSON" | "SWAGGER_JSON_URL" | "API_URL" => "url".to_owned(),
        "USE_UNSAFE_MARKDOWN" => "useUnsafeMarkdown".to_owned(),
        _ => variable.to_ascii_lowercase(),
    }
}
