//! Go's `net/http`.

use super::{Piece, quote, spelled_out, suits_a_block};
use crate::request::Request;

const CHECK: &str = "\tif err != nil {\n\t\tpanic(err)\n\t}\n";

pub fn write(request: &Request) -> String {
    let (headers, pieces) = spelled_out(request);
    let mut code = String::new();
    // A buffer, unlike a chain of readers, gives the request a `Content-Length`.
    let body = match pieces.as_slice() {
        [] => "nil",
        [Piece::Text(text)] => {
            code += &format!("\tbody := bytes.NewBufferString({})\n", literal(text));
            "body"
        }
        _ => {
            code += "\tbody := new(bytes.Buffer)\n";
            for (index, piece) in pieces.iter().enumerate() {
                code += &match piece {
                    Piece::Text(text) => format!("\tbody.WriteString({})\n", quote(text)),
                    Piece::File(name) => {
                        format!(
                            "\tfile{index}, err := os.ReadFile({})\n{CHECK}\tbody.Write(file{index})\n",
                            quote(name)
                        )
                    }
                };
            }
            "body"
        }
    };
    let (method, url) = (quote(&request.method), quote(request.url.as_str()));
    code += &format!("\treq, err := http.NewRequest({method}, {url}, {body})\n{CHECK}");
    for header in &headers {
        code += &match header.is("host") {
            true => format!("\treq.Host = {}\n", quote(&header.value)),
            false => format!("\treq.Header.Add({}, {})\n", quote(&header.name), quote(&header.value)),
        };
    }
    let bytes = if pieces.is_empty() { "" } else { "\t\"bytes\"\n" };
    format!(
        "package main\n\nimport (\n{bytes}\t\"io\"\n\t\"net/http\"\n\t\"os\"\n)\n\nfunc main() {{\n{code}\
         \tres, err := http.DefaultClient.Do(req)\n{CHECK}\tdefer res.Body.Close()\n\tio.Copy(os.Stdout, res.Body)\n}}"
    )
}

fn literal(text: &str) -> String {
    if suits_a_block(text) && !text.contains('`') { format!("`{text}`") } else { quote(text) }
}
