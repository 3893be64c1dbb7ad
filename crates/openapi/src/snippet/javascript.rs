//! `fetch`, as an ES module. Files are read with Node's API; the rest also runs in a browser.

use super::{Piece, form_parts, listed, quote, quoting::escape_delimiter, spelled_out, suits_a_block};
use crate::request::{Part, PartContent, Request};

pub fn write(request: &Request) -> Result<String, String> {
    if let Some(reason) = request.why_browsers_refuse() {
        return Err(reason);
    }
    let (mut headers, pieces) = spelled_out(request);
    let mut code = String::new();
    if pieces.iter().any(|piece| matches!(piece, Piece::File(_))) {
        code += "import { openAsBlob } from \"node:fs\";\n\n";
    }
    let body = if let Some(parts) = form_parts(request, suits_form_data) {
        headers = request.headers_without_content_type();
        code += &format!("const form = new FormData();\n{}\n", parts.iter().map(append).collect::<String>());
        Some("form".to_owned())
    } else {
        match pieces.as_slice() {
            [] => None,
            [only] => Some(expression(only)),
            _ => Some(format!("new Blob([\n{}  ])", listed(pieces.iter().map(expression), "    "))),
        }
    };
    // In an object literal, this one name sets the prototype unless it is computed.
    let key = |name: &str| if name == "__proto__" { format!("[{}]", quote(name)) } else { quote(name) };
    let headers = listed(headers.iter().map(|it| format!("{}: {}", key(&it.name), quote(&it.value))), "    ");
    let options = [
        (request.method != "GET").then(|| format!("method: {}", quote(&request.method))),
        (!headers.is_empty()).then(|| format!("headers: {{\n{headers}  }}")),
        body.map(|body| format!("body: {body}")),
    ];
    let options = listed(options.into_iter().flatten(), "  ");
    let options = if options.is_empty() { options } else { format!(", {{\n{options}}}") };
    let url = quote(request.url.as_str());
    Ok(format!("{code}const response = await fetch({url}{options});\nconsole.log(await response.text());"))
}

/// `FormData` rewrites line breaks, lowers the case of a file's type, and cannot give a text a type.
fn suits_form_data(part: &Part) -> bool {
    part.headers.is_empty()
        && match (&part.content, &part.content_type) {
            (PartContent::Text(text), media_type) => media_type.is_none() && !text.contains(['\r', '\n']),
            (PartContent::File(_), media_type) => media_type.as_ref().is_some_and(|it| *it == it.to_lowercase()),
        }
}

fn append(part: &Part) -> String {
    let value = match &part.content {
        PartContent::Text(text) => quote(text),
        PartContent::File(file) => {
            let (name, media_type) = (quote(&file.name), quote(part.content_type.as_deref().unwrap_or_default()));
            format!("await openAsBlob({name}, {{ type: {media_type} }}), {name}")
        }
    };
    format!("form.append({}, {value});\n", quote(&part.name))
}

fn expression(piece: &Piece) -> String {
    match piece {
        Piece::Text(text) if suits_a_block(text) => {
            format!("`{}`", escape_delimiter(text, '`').replace("${", r"\${"))
        }
        Piece::Text(text) => quote(text),
        Piece::File(name) => format!("await openAsBlob({})", quote(name)),
    }
}
