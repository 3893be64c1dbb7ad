//! Values as JSON text.

use super::Value;

/// `text` as a JSON string, which is also a JavaScript, Python and YAML one.
pub fn quote_json(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    write_string(text, &mut quoted);
    quoted
}

/// `depth` is the indentation level, or `None` for one line.
pub fn write_json(value: &Value, depth: Option<usize>, out: &mut String) {
    match value {
        Value::Null => out.push_str("null"),
        Value::Bool(flag) => out.push_str(if *flag { "true" } else { "false" }),
        Value::Number(digits) => out.push_str(digits),
        Value::String(text) => write_string(text, out),
        Value::Array(items) => write_members(['[', ']'], items.iter().map(|item| (None, item)), depth, out),
        Value::Object(entries) => {
            write_members(['{', '}'], entries.iter().map(|(key, value)| (Some(key.as_str()), value)), depth, out);
        }
    }
}

/// Characters that are escaped: those JSON forbids, and those that YAML or an editor would not keep.
pub fn needs_escape(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

fn write_members<'a>(
    [opener, closer]: [char; 2],
    members: impl Iterator<Item = (Option<&'a str>, &'a Value)>,
    depth: Option<usize>,
    out: &mut String,
) {
    let inner = depth.map(|depth| depth + 1);
    let mut is_empty = true;
    out.push(opener);
    for (key, value) in members {
        if !is_empty {
            out.push(',');
        }
        is_empty = false;
        start_line(inner, out);
        if let Some(key) = key {
            write_string(key, out);
            out.push_str(if depth.is_some() { ": " } else { ":" });
        }
        write_json(value, inner, out);
    }
    if !is_empty {
        start_line(depth, out);
    }
    out.push(closer);
}

fn start_line(depth: Option<usize>, out: &mut String) {
    if let Some(depth) = depth {
        out.push('\n');
        out.extend(std::iter::repeat_n("  ", depth));
    }
}

fn write_string(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if needs_escape(character) => out.push_str(&format!("\\u{:04x}", u32::from(character))),
            _ => out.push(character),
        }
    }
    out.push('"');
}
