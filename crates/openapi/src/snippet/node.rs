//! Node.js's `http` and `https` modules, which also send what `fetch` refuses.

use super::{Piece, listed, quote, spelled_out};
use crate::request::Request;

/// Without a length, Node.js sends no framing for the body of a GET or a DELETE.
const SEND_BODY: &str = "request.setHeader(\"Content-Length\", body.length);\nrequest.end(body);";

/// The code, or why the request cannot be sent. A shipped plugin offers this, so it is not among the `GENERATORS`.
pub fn write_node(request: &Request) -> Result<String, String> {
    request.check()?;
    let (headers, pieces) = spelled_out(request);

    let mut code = format!("import http from \"node:{}\";\n", request.url.scheme());
    if pieces.iter().any(|piece| matches!(piece, Piece::File(_))) {
        code += "import { readFileSync } from \"node:fs\";\n";
    }
    let url = quote(request.url.as_str());
    let method = quote(&request.method);
    code += &format!("\nconst request = http.request({url}, {{ method: {method} }}, (response) => {{\n");
    code += "  console.log(response.statusCode);\n  response.pipe(process.stdout);\n});\n";
    for header in headers {
        code += &format!("request.appendHeader({}, {});\n", quote(&header.name), quote(&header.value));
    }

    let body = match pieces.as_slice() {
        [] => return Ok(code + "request.end();"),
        [only] => buffer(only),
        _ => format!("Buffer.concat([\n{}])", listed(pieces.iter().map(buffer), "  ")),
    };
    Ok(format!("{code}const body = {body};\n{SEND_BODY}"))
}

fn buffer(piece: &Piece) -> String {
    match piece {
        Piece::Text(text) => format!("Buffer.from({})", quote(text)),
        Piece::File(name) => format!("readFileSync({})", quote(name)),
    }
}
