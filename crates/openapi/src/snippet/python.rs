//! Python's `requests`.

use super::{Piece, form_parts, listed, quote, quoting::escape_delimiter, spelled_out, suits_a_block};
use crate::request::{Part, PartContent, Request};

pub fn write(request: &Request) -> String {
    let (mut headers, pieces) = spelled_out(request);
    let body = if let Some(parts) = form_parts(request, |part| part.headers.is_empty()) {
        headers = request.headers_without_content_type();
        Some(format!("files=[\n{}    ]", listed(parts.iter().map(field), "        ")))
    } else {
        match pieces.as_slice() {
            [] => None,
            [only] => Some(format!("data={}", bytes(only))),
            _ => Some(format!("data=b\"\".join([\n{}    ])", listed(pieces.iter().map(bytes), "        "))),
        }
    };
    // Text would be sent as Latin-1.
    let value = |text: &str| format!("{}{}", quote(text), if text.is_ascii() { "" } else { ".encode()" });
    let headers = listed(headers.iter().map(|it| format!("{}: {}", quote(&it.name), value(&it.value))), "        ");
    let has_function = matches!(request.method.as_str(), "GET" | "POST" | "PUT" | "PATCH" | "DELETE" | "OPTIONS");
    let function = if has_function { request.method.to_ascii_lowercase() } else { "request".to_owned() };
    let arguments = [
        (!has_function).then(|| quote(&request.method)),
        Some(quote(request.url.as_str())),
        (!headers.is_empty()).then(|| format!("headers={{\n{headers}    }}")),
        body,
    ];
    let arguments = listed(arguments.into_iter().flatten(), "    ");
    format!("import requests\n\nresponse = requests.{function}(\n{arguments})\nprint(response.text)")
}

fn field(part: &Part) -> String {
    let content = match &part.content {
        PartContent::Text(text) => format!("None, {}", quote(text)),
        PartContent::File(file) => format!("{0}, open({0}, \"rb\")", quote(&file.name)),
    };
    let media_type = part.content_type.as_ref().map(|name| format!(", {}", quote(name)));
    format!("({}, ({content}{}))", quote(&part.name), media_type.unwrap_or_default())
}

fn bytes(piece: &Piece) -> String {
    match piece {
        Piece::Text(text) if suits_a_block(text) => {
            format!("'''{}'''.encode()", escape_delimiter(text, '\''))
        }
        Piece::Text(text) => format!("{}.encode()", quote(text)),
        Piece::File(name) => format!("open({}, \"rb\").read()", quote(name)),
    }
}
