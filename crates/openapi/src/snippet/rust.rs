//! Rust's `reqwest`, with its `blocking` feature.

use super::{Piece, listed, quoting::quote_with, spelled_out, suits_a_block};
use crate::request::Request;

pub fn write(request: &Request) -> String {
    let (headers, pieces) = spelled_out(request);
    let url = quote(request.url.as_str());
    let mut calls = vec![match request.method.as_str() {
        method @ ("GET" | "POST" | "PUT" | "PATCH" | "DELETE" | "HEAD") => format!("{}({url})", method.to_lowercase()),
        method => format!("request({}.parse()?, {url})", quote(method)),
    }];
    calls.extend(headers.iter().map(|header| format!("header({}, {})", quote(&header.name), quote(&header.value))));
    let slice = |piece: &Piece| match piece {
        Piece::Text(text) => format!("{}.as_bytes()", quote(text)),
        Piece::File(name) => format!("&std::fs::read({})?", quote(name)),
    };
    calls.extend(match pieces.as_slice() {
        [] => None,
        [Piece::Text(text)] if suits_a_block(text) && !text.contains("\"#") => Some(format!("body(r#\"{text}\"#)")),
        [Piece::Text(text)] => Some(format!("body({})", quote(text))),
        [Piece::File(name)] => Some(format!("body(std::fs::read({})?)", quote(name))),
        _ => Some(format!("body([\n{}        ].concat())", listed(pieces.iter().map(slice), "            "))),
    });
    let calls: String = calls.iter().map(|call| format!("        .{call}\n")).collect();
    format!(
        "fn main() -> Result<(), Box<dyn std::error::Error>> {{\n    let response = reqwest::blocking::Client::new()\n\
         {calls}        .send()?;\n    println!(\"{{}}\", response.text()?);\n    Ok(())\n}}"
    )
}

fn quote(text: &str) -> String {
    quote_with(text, |character| character.escape_unicode().to_string())
}
