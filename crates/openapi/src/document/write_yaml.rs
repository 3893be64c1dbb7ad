//! Values as block YAML that readers of both YAML 1.1 and 1.2 take the same way.

use super::{
    Kind, Value,
    write_json::{needs_escape, quote_json},
    yaml::plain_kind,
};

/// YAML allows a key without `?` only this long.
const MAX_IMPLICIT_KEY_BYTES: usize = 1000;

/// Writes `value` from the current column, with further lines at `depth`, and ends the line.
pub fn write_yaml(value: &Value, depth: usize, out: &mut String) {
    match value {
        Value::Array(items) if !items.is_empty() => {
            for (index, item) in items.iter().enumerate() {
                indent(if index == 0 { 0 } else { depth }, out);
                out.push_str("- ");
                write_yaml(item, depth + 1, out);
            }
        }
        Value::Object(entries) if !entries.is_empty() => {
            for (index, (key, value)) in entries.iter().enumerate() {
                indent(if index == 0 { 0 } else { depth }, out);
                write_entry(key, value, depth, out);
            }
        }
        Value::String(text) if depth > 0 && suits_a_block(text) => {
            out.push_str(if text.ends_with('\n') { "|\n" } else { "|-\n" });
            for line in text.lines() {
                indent(if line.is_empty() { 0 } else { depth }, out);
                out.extend([line, "\n"]);
            }
        }
        Value::String(text) => out.extend([inline_string(text).as_str(), "\n"]),
        _ => out.extend([value.to_json().as_str(), "\n"]),
    }
}

fn write_entry(key: &str, value: &Value, depth: usize, out: &mut String) {
    let key = inline_string(key);
    if key.len() > MAX_IMPLICIT_KEY_BYTES {
        out.extend(["? ", &key, "\n"]);
        indent(depth, out);
    } else {
        out.push_str(&key);
    }
    let has_members = match value {
        Value::Array(items) => !items.is_empty(),
        Value::Object(entries) => !entries.is_empty(),
        _ => false,
    };
    out.push_str(if has_members { ":\n" } else { ": " });
    indent(if has_members { depth + 1 } else { 0 }, out);
    write_yaml(value, depth + 1, out);
}

fn indent(depth: usize, out: &mut String) {
    out.extend(std::iter::repeat_n("  ", depth));
}

fn suits_a_block(text: &str) -> bool {
    text.contains('\n')
        && !text.starts_with([' ', '\n'])
        && !text.ends_with("\n\n")
        && !text.split('\n').any(|line| line.ends_with(' ') || line.chars().any(needs_escape))
}

fn inline_string(text: &str) -> String {
    let is_old_boolean = ["y", "n", "yes", "no", "on", "off"].iter().any(|word| text.eq_ignore_ascii_case(word));
    // Starting with a letter rules out indicators, and YAML 1.1's dates and numbers.
    let is_plain = text.starts_with(|c: char| c.is_alphabetic() || matches!(c, '/' | '$' | '_' | '('))
        && plain_kind(text) == Kind::String
        && !is_old_boolean
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.chars().any(needs_escape);
    if is_plain { text.to_owned() } else { quote_json(text) }
}
