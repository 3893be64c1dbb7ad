//! A request as code that sends it. Text from the spec or the user is always quoted, so it never becomes code.

mod curl;
mod go;
mod http;
mod httpie;
mod javascript;
mod node;
mod python;
mod quoting;
mod rust;
mod shell;
#[cfg(test)]
mod tests;

pub use self::node::write_node;
use self::{
    quoting::{quote, suits_a_block},
    shell::Shell,
};
use crate::{
    encoding::boundary,
    media,
    request::{Body, Header, Part, PartContent, Request},
};

pub struct Generator {
    /// As `requestSnippets.languages` and `requestSnippetGenerator_<name>` spell it.
    pub name: &'static str,
    pub title: &'static str,
    pub syntax: &'static str,
    write: fn(&Request) -> Result<String, String>,
}

pub static GENERATORS: [Generator; 9] = [
    Generator { name: "curl_bash", title: "cURL (bash)", syntax: "bash", write: |it| curl::write(it, Shell::Bash) },
    Generator { name: "curl_cmd", title: "cURL (cmd)", syntax: "bat", write: |it| curl::write(it, Shell::Cmd) },
    Generator {
        name: "curl_powershell",
        title: "cURL (PowerShell)",
        syntax: "powershell",
        write: |it| curl::write(it, Shell::Power),
    },
    Generator { name: "httpie", title: "HTTPie", syntax: "bash", write: httpie::write },
    Generator { name: "javascript_fetch", title: "JavaScript", syntax: "javascript", write: javascript::write },
    Generator { name: "python_requests", title: "Python", syntax: "python", write: |it| Ok(python::write(it)) },
    Generator { name: "go", title: "Go", syntax: "go", write: |it| Ok(go::write(it)) },
    Generator { name: "rust_reqwest", title: "Rust", syntax: "rust", write: |it| Ok(rust::write(it)) },
    Generator { name: "http", title: "HTTP", syntax: "http", write: |it| Ok(http::write(it)) },
];

impl Generator {
    /// The code, or why this tool cannot send the request.
    pub fn write(&self, request: &Request) -> Result<String, String> {
        request.check()?;
        (self.write)(request)
    }
}

/// A stretch of a body that a snippet writes out itself, where the tool's own multipart support would alter it.
enum Piece<'a> {
    Text(String),
    File(&'a str),
}

/// The headers, with the boundary if the body is multipart, and the body.
fn spelled_out(request: &Request) -> (Vec<Header>, Vec<Piece<'_>>) {
    let parts = match &request.body {
        None => return (request.headers.clone(), Vec::new()),
        Some(Body::Text(text)) => return (request.headers.clone(), vec![Piece::Text(text.clone())]),
        Some(Body::File(file)) => return (request.headers.clone(), vec![Piece::File(&file.name)]),
        Some(Body::Multipart(parts)) => parts,
    };
    let boundary = boundary(parts);
    let mut pieces = Vec::new();
    let mut line_end = "";
    for part in parts {
        let head = format!("{line_end}--{boundary}\r\n{}\r\n", part.head());
        match &part.content {
            PartContent::Text(text) => pieces.push(Piece::Text(head + text)),
            PartContent::File(file) => pieces.extend([Piece::Text(head), Piece::File(&file.name)]),
        }
        line_end = "\r\n";
    }
    pieces.push(Piece::Text(format!("{line_end}--{boundary}--\r\n")));
    (request.headers_with_boundary(&boundary), pieces)
}

/// The parts of a `multipart/form-data` body, if each has a name that no tool escapes and passes `is_supported`.
fn form_parts(request: &Request, is_supported: impl Fn(&Part) -> bool) -> Option<&[Part]> {
    let Some(Body::Multipart(parts)) = &request.body else { return None };
    let has_plain_names =
        |part: &Part| is_plain_name(&part.name) && part.file().is_none_or(|file| is_plain_name(&file.name));
    let is_form = request.multipart_type().eq_ignore_ascii_case(media::FORM_DATA) && !parts.is_empty();
    (is_form && parts.iter().all(|part| has_plain_names(part) && is_supported(part))).then_some(parts)
}

fn is_plain_name(name: &str) -> bool {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "-_.[] ()".contains(character);
    !name.is_empty() && !name.starts_with(['-', ' ', '(']) && name.chars().all(is_plain)
}

/// One line for each item, indented and ending in a comma.
fn listed(items: impl IntoIterator<Item = String>, indent: &str) -> String {
    items.into_iter().map(|item| format!("{indent}{item},\n")).collect()
}
