//! Command lines for bash, cmd and PowerShell.

use super::quoting::{has_invisible, is_invisible, short_escape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shell {
    Bash,
    Cmd,
    Power,
}

impl Shell {
    /// A command from its arguments, grouped by line.
    pub fn command(self, lines: &[Vec<String>]) -> Result<String, String> {
        let line = |words: &Vec<String>| {
            Ok(words.iter().map(|word| self.quote(word)).collect::<Result<Vec<_>, String>>()?.join(" "))
        };
        let continuation = match self {
            Shell::Bash => " \\\n  ",
            Shell::Cmd => " ^\n  ",
            Shell::Power => " `\n  ",
        };
        Ok(lines.iter().map(line).collect::<Result<Vec<_>, String>>()?.join(continuation))
    }

    /// One argument, which the program receives exactly.
    pub fn quote(self, text: &str) -> Result<String, String> {
        let is_word = text.chars().all(|character| character.is_ascii_alphabetic() || character == '-');
        let has_invisible = has_invisible(text);
        Ok(match self {
            _ if text.contains('\0') => return Err("A command line cannot hold a NUL character.".to_owned()),
            _ if text == "curl.exe" || (is_word && text.contains(|character| character != '-')) => text.to_owned(),
            Shell::Bash if has_invisible => format!("$'{}'", text.chars().map(escape_for_bash).collect::<String>()),
            Shell::Bash => format!("'{}'", text.replace('\'', r"'\''")),
            Shell::Cmd if text.chars().any(|character| character != '\n' && character.is_control()) => {
                return Err("cmd cannot pass a tab, a carriage return or another control character.".to_owned());
            }
            Shell::Cmd => quote_for_cmd(text),
            Shell::Power if has_invisible => format!("\"{}\"", text.chars().map(escape_for_power).collect::<String>()),
            Shell::Power => {
                // PowerShell also ends a string at a typographic quote.
                let count = |character| 1 + usize::from(matches!(character, '\'' | '\u{2018}'..='\u{201b}'));
                format!("'{}'", text.chars().flat_map(|it| std::iter::repeat_n(it, count(it))).collect::<String>())
            }
        })
    }
}

fn escape_for_bash(character: char) -> String {
    if let Some(escape) = short_escape(character) {
        return escape.to_owned();
    }
    // History expansion does not understand `\'`, and would take a later `!` for its own.
    if is_invisible(character) || matches!(character, '\'' | '!') {
        return character.to_string().bytes().map(|byte| format!("\\x{byte:02x}")).collect();
    }
    character.to_string()
}

fn escape_for_power(character: char) -> String {
    match character {
        '`' | '$' | '"' | '\u{201c}'..='\u{201e}' => format!("`{character}"),
        _ if is_invisible(character) => format!("`u{{{:x}}}", u32::from(character)),
        _ => character.to_string(),
    }
}

/// An argument is read twice: by cmd, and then by the program's C runtime.
fn quote_for_cmd(text: &str) -> String {
    let mut argument = String::from('"');
    let mut backslashes = 0;
    for character in text.chars() {
        if character == '"' {
            argument.extend(std::iter::repeat_n('\\', backslashes + 1));
        }
        backslashes = if character == '\\' { backslashes + 1 } else { 0 };
        argument.push(character);
    }
    argument.extend(std::iter::repeat_n('\\', backslashes).chain(['"']));
    if !text.contains(['"', '%', '!', '\n']) {
        return argument;
    }
    // With every quote escaped, cmd never sees a quoted stretch, so a caret works everywhere. A caret after a percent
    // sign spoils the name of any variable that would start there.
    let mut escaped = String::new();
    let mut follows_percent = false;
    for character in argument.chars() {
        if follows_percent || "\"%!^&|<>()\n".contains(character) {
            escaped.push('^');
        }
        escaped.extend(std::iter::repeat_n(character, 1 + usize::from(character == '\n')));
        follows_percent = character == '%';
    }
    escaped
}
