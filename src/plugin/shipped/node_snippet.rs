use serde_json::{Value, json};
use speclens_openapi::request::{Body, PartContent, Request};

use crate::{plugin::Plugin, try_it::slots::snippet_generator};

pub fn add_to(plugin: Plugin) -> Plugin {
    let generators = json!({ "node_native": { "title": "Node.js", "syntax": "javascript" } });
    plugin
        .config(json!({ "requestSnippets": { "generators": generators } }))
        .function(snippet_generator("node_native"), |_, request| write(&request))
}

fn write(request: &Request) -> Result<String, String> {
    request.check()?;
    let (headers, pieces) = match &request.body {
        Some(Body::Multipart(parts)) => {
            let (headers, _) = request.encode();
            let boundary =
                headers.last().and_then(|it| it.value.rsplit("boundary=").next()).unwrap_or_default().to_owned();
            let pieces = parts.iter().flat_map(|part| {
                let content = match &part.content {
                    PartContent::Text(content) => text(content),
                    PartContent::File(it) => file(&it.name),
                };
                [text(&format!("--{boundary}\r\n{}\r\n", part.head())), content, text("\r\n")]
            });
            (headers, pieces.chain([text(&format!("--{boundary}--\r\n"))]).collect())
        }
        Some(Body::Text(content)) => (request.headers.clone(), vec![text(content)]),
        Some(Body::File(it)) => (request.headers.clone(), vec![file(&it.name)]),
        None => (request.headers.clone(), Vec::new()),
    };
    let mut code = format!("import http from \"node:{}\";\n", request.url.scheme());
    if pieces.iter().any(|piece| piece.starts_with("readFileSync")) {
        code += "import { readFileSync } from \"node:fs\";\n";
    }
    let (url, method) = (quote(request.url.as_str()), quote(&request.method));
    code += &format!("\nconst request = http.request({url}, {{ method: {method} }}, (response) => {{\n");
    code += "  console.log(response.statusCode);\n  response.pipe(process.stdout);\n});\n";
    for header in headers {
        code += &format!("request.appendHeader({}, {});\n", quote(&header.name), quote(&header.value));
    }
    // Without a length, Node sends no framing for the body of a GET or a DELETE.
    const SEND: &str = "request.setHeader(\"Content-Length\", body.length);\nrequest.end(body);";
    Ok(code
        + &match pieces.as_slice() {
            [] => "request.end();".to_owned(),
            [only] => format!("const body = {only};\n{SEND}"),
            _ => format!("const body = Buffer.concat([\n  {},\n]);\n{SEND}", pieces.join(",\n  ")),
        })
}

fn text(content: &str) -> String {
    format!("Buffer.from({})", quote(content))
}

fn file(name: &str) -> String {
    format!("readFileSync({})", quote(name))
}

fn quote(text: &str) -> String {
    Value::from(text).to_string()
}

#[cfg(test)]
mod tests {
    use speclens_openapi::request::{File, Part};

    use super::*;

    #[test]
    fn a_file_is_read_from_the_disk_between_the_boundaries() {
        let upload = File { name: "a\".png".into(), media_type: String::new(), bytes: [1].into() };
        let part = Part { content: PartContent::File(upload), ..Part::text("photo", "") };
        let request = Request {
            body: Some(Body::Multipart(vec![part])),
            ..Request::new("PUT", "https://a.test".parse().unwrap())
        };
        let code = write(&request).unwrap();
        assert!(code.starts_with("import http from \"node:https\";\nimport { readFileSync }"), "{code}");
        assert!(
            code.contains("boundary=speclens-boundary-00000000") && code.contains(r#"readFileSync("a\".png")"#),
            "{code}"
        );
    }
}
