//! curl, for any shell.

use super::{Shell, is_plain_name, quoting::escape_delimiter};
use crate::request::{Body, Header, Part, PartContent, Request, media};

pub fn write(request: &Request, shell: Shell) -> Result<String, String> {
    // In Windows PowerShell, `curl` is an alias of another command.
    let mut first = vec![if shell == Shell::Power { "curl.exe" } else { "curl" }];
    match (request.method.as_str(), &request.body) {
        ("GET", None) => {}
        ("HEAD", None) => first.push("--head"),
        (method, _) => first.extend(["-X", method]),
    }
    if request.url.as_str().contains(['[', ']', '{', '}']) {
        first.push("--globoff");
    }
    first.push(request.url.as_str());

    let mut lines = vec![first.into_iter().map(str::to_owned).collect()];
    lines.extend(request.curl_options.iter().map(|option| split_option(option)));
    lines.extend(header_lines(request).into_iter().map(|line| vec!["-H".to_owned(), line]));
    match &request.body {
        None => {}
        Some(Body::Text(text)) => lines.push(vec!["--data-raw".to_owned(), text.clone()]),
        Some(Body::File(file)) => lines.push(vec!["--data-binary".to_owned(), format!("@{}", path(&file.name))]),
        Some(Body::Multipart(parts)) => lines.extend(parts.iter().map(form_option)),
    }
    let needs_new_powershell = shell == Shell::Power && lines.iter().flatten().any(|word| word.contains('"'));
    let note =
        if needs_new_powershell { "# Needs PowerShell 7.3 or later: earlier ones drop the quotes.\n" } else { "" };
    Ok(format!("{note}{}", shell.command(&lines)?))
}

fn header_lines(request: &Request) -> Vec<String> {
    // To curl, a colon with nothing after it removes a header, and a semicolon sends an empty one.
    let line = |Header { name, value }| if value.is_empty() { format!("{name};") } else { format!("{name}: {value}") };
    let is_multipart = matches!(request.body, Some(Body::Multipart(_)));
    let headers = if is_multipart { request.headers_without_content_type() } else { request.headers.clone() };
    let own = match &request.body {
        Some(Body::Multipart(_)) => {
            Some(request.multipart_type()).filter(|it| it != media::FORM_DATA).map(|it| format!("Content-Type: {it}"))
        }
        Some(_) => request.header("content-type").is_none().then(|| "Content-Type:".to_owned()),
        // Browsers send this, and some servers insist on it.
        None => matches!(request.method.as_str(), "POST" | "PUT").then(|| "Content-Length: 0".to_owned()),
    };
    headers.into_iter().map(line).chain(own).collect()
}

/// `-F` has a syntax of its own, in which `@`, `<` and `headers=@` read files, so all but plain words are quoted.
fn form_option(part: &Part) -> Vec<String> {
    let quote = |text: &str| format!("\"{}\"", escape_delimiter(text, '"'));
    let is_word = |text: &str| text.chars().all(|it| it.is_ascii_alphanumeric() || "/-+._".contains(it));
    let content = match &part.content {
        PartContent::Text(text) => quote(text),
        PartContent::File(file) if is_word(&file.name) => format!("@{}", path(&file.name)),
        PartContent::File(file) => format!("@{}", quote(&path(&file.name))),
    };
    let is_plain = is_plain_name(&part.name) && part.headers.is_empty();
    let (option, argument) = match (&part.content, part.content_type.as_deref()) {
        (PartContent::Text(text), None) if is_plain => ("--form-string", format!("{}={text}", part.name)),
        (_, Some(name)) if is_plain && is_word(name) => ("-F", format!("{}={content};type={name}", part.name)),
        _ => {
            let headers: String = part.head().lines().map(|line| format!(";headers={}", quote(line))).collect();
            ("-F", format!("={content}{headers}"))
        }
    };
    vec![option.to_owned(), argument]
}

/// A lone `-` would be the standard input.
fn path(name: &str) -> String {
    if name == "-" { "./-".to_owned() } else { name.to_owned() }
}

/// An entry of `curlOptions` holds an option and its value, as in `--limit-rate 20k`.
fn split_option(option: &str) -> Vec<String> {
    let Some((name, value)) = option.trim().split_once(' ').filter(|(name, _)| name.starts_with('-')) else {
        return vec![option.trim().to_owned()];
    };
    let value = value.trim();
    let unquoted = ['"', '\''].into_iter().find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote));
    vec![name.to_owned(), unquoted.unwrap_or(value).to_owned()]
}
