use std::process::Command;

use super::*;
use crate::request::File;

const AWKWARD: &str = "a1 -=@;:'\"`\\$!%^&|<>(){}[]#*?~\n\r\t\x1b\u{85}é’“\u{202e}😀";

fn awkward_texts(alphabet: &str) -> Vec<String> {
    let (mut random, alphabet) = (fastrand::Rng::with_seed(4), alphabet.chars().collect::<Vec<_>>());
    (0..500).map(|_| (0..random.usize(..12)).map(|_| alphabet[random.usize(..alphabet.len())]).collect()).collect()
}

fn request(method: &str, headers: &[(&str, &str)], body: Option<Body>) -> Request {
    let headers = headers.iter().map(|(name, value)| Header::new(name, value)).collect();
    Request { headers, body, ..Request::new(method, "https://example.com/a?$top=1".parse().unwrap()) }
}

fn file(name: &str) -> File {
    File { name: name.to_owned(), media_type: String::new(), bytes: [].into() }
}

/// `expected` is a part of the snippet, or of the reason that there is none.
#[track_caller]
fn check(name: &str, request: &Request, expected: &str) {
    let code = GENERATORS.iter().find(|it| it.name == name).unwrap().write(request).unwrap_or_else(|reason| reason);
    assert!(code.contains(expected), "{code}");
}

#[test]
fn each_generator_writes_the_whole_request() {
    let request = request("POST", &[("Content-Type", "a/b")], Some(Body::Text("{\"a\": 1}".into())));
    let url = "https://example.com/a?$top=1";
    check(
        "curl_bash",
        &request,
        &format!("curl -X POST '{url}' \\\n  -H 'Content-Type: a/b' \\\n  --data-raw '{{\"a\": 1}}'"),
    );
    check(
        "curl_cmd",
        &request,
        &format!("curl -X POST \"{url}\" ^\n  -H \"Content-Type: a/b\" ^\n  --data-raw ^\"{{\\^\"a\\^\": 1}}^\""),
    );
    check(
        "curl_powershell",
        &request,
        &format!("quotes.\ncurl.exe -X POST '{url}' `\n  -H 'Content-Type: a/b' `\n  --data-raw '{{\"a\": 1}}'"),
    );
    check("httpie", &request, &format!("'{url}' \\\n  'Content-Type:a/b'"));
    check(
        "javascript_fetch",
        &request,
        "method: \"POST\",\n  headers: {\n    \"Content-Type\": \"a/b\",\n  },\n  body: `{\"a\": 1}`,",
    );
    check("python_requests", &request, "\"Content-Type\": \"a/b\",\n    },\n    data='''{\"a\": 1}'''.encode(),");
    check(
        "go",
        &request,
        &format!("NewBufferString(`{{\"a\": 1}}`)\n\treq, err := http.NewRequest(\"POST\", \"{url}\", body)"),
    );
    check("rust_reqwest", &request, ".header(\"Content-Type\", \"a/b\")\n        .body(r#\"{\"a\": 1}\"#)");
    check("http", &request, "POST /a?$top=1 HTTP/1.1\nHost: example.com\nContent-Type: a/b\n\n{\"a\": 1}");
}

#[test]
fn text_never_reads_a_file_or_ends_its_literal() {
    let typed = Part { content_type: Some("a/b;headers=@x".into()), ..Part::text("a=@x;", "<x\"") };
    let form = |part| request("POST", &[], Some(Body::Multipart(vec![part])));
    let quoted = r#"-F '="<x\"";headers="Content-Disposition: form-data; name=\"a=@x;\"";headers="Content-Type: a/b;headers=@x"'"#;
    check("curl_bash", &form(typed), quoted);
    check("curl_bash", &form(Part::text("a", "@x")), "--form-string 'a=@x'");
    check("curl_bash", &request("PUT", &[], Some(Body::File(file("-")))), "--data-binary '@./-'");
    check("curl_bash", &request("GET", &[("@x", "1")], None), "not a valid header name");
    check("httpie", &request("GET", &[("A", "@x")], None), r"'A:\@x'");
    check("httpie", &form(Part::text("a", "@x")), r"'a=\@x'");
    check("httpie", &request("GET", &[("--session", "x")], None), "for an option");
    let text = |text: &str| request("POST", &[], Some(Body::Text(text.into())));
    check("go", &text("`\"\r"), r#"("`\"\r")"#);
    check("rust_reqwest", &text("\"#\u{202e}"), r##".body("\"#\u{202e}")"##);
    check("javascript_fetch", &text("\"`${a}\\"), r#"`"\`\${a}\\`"#);
    check("curl_cmd", &text("a\rb"), "cmd cannot");
    check("curl_bash", &text("\0"), "NUL");
}

#[test]
fn curl_follows_the_browser_where_its_habits_differ() {
    check(
        "curl_bash",
        &request("HEAD", &[("Empty", "")], None),
        "curl --head 'https://example.com/a?$top=1' \\\n  -H 'Empty;'",
    );
    check("curl_bash", &request("POST", &[], None), "-H 'Content-Length: 0'");
    check("curl_bash", &request("GET", &[], Some(Body::Text("a".into()))), "curl -X GET");
    check("curl_bash", &Request::new("GET", "https://example.com/?a=[1]".parse().unwrap()), "--globoff");
    let curl_options = ["-g", "--limit-rate 20k", "-A \"a; b\"", "; ls"].map(str::to_owned).into();
    check(
        "curl_bash",
        &Request { curl_options, ..request("GET", &[], None) },
        "-g \\\n  --limit-rate '20k' \\\n  -A 'a; b' \\\n  '; ls'",
    );
}

#[cfg(unix)]
#[test]
fn bash_reads_back_any_text() {
    let texts = awkward_texts(AWKWARD);
    let words: Vec<_> = texts.iter().map(|text| Shell::Bash.quote(text).unwrap()).collect();
    let output = Command::new("bash").arg("-c").arg(format!("printf '%s\\0' {}", words.join(" "))).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap().split_terminator('\0').collect::<Vec<_>>(), texts);
}

/// By the documented rules of cmd and of the C runtime.
#[test]
fn cmd_reads_back_any_text() {
    for text in awkward_texts("a \"\\%!^&|<>()\né") {
        let word = Shell::Cmd.quote(&text).unwrap();
        assert!(word.split('%').skip(1).all(|name| name.starts_with('^')), "{word} names a variable");
        let (mut line, mut is_quoted, mut characters) = (String::new(), false, word.chars());
        while let Some(character) = characters.next() {
            is_quoted ^= character == '"';
            assert!(character != '\n' && (is_quoted || !"&|<>()".contains(character)), "{word} ends the command");
            match character {
                '^' if !is_quoted => {
                    line.extend(characters.next().filter(|it| *it != '\n').or_else(|| characters.next()))
                }
                _ => line.push(character),
            }
        }
        let (mut argument, mut is_quoted, mut backslashes) = (String::new(), false, 0);
        for character in line.chars() {
            if character == '"' {
                argument.truncate(argument.len() - backslashes + backslashes / 2);
                is_quoted ^= backslashes % 2 == 0;
            }
            assert!(is_quoted || character != ' ', "{word} is two arguments");
            argument.extend((character != '"' || backslashes % 2 == 1).then_some(character));
            backslashes = if character == '\\' { backslashes + 1 } else { 0 };
        }
        assert_eq!(argument, text);
    }
}

/// By the quoting rules of PowerShell's language specification.
#[test]
fn powershell_reads_back_any_text() {
    for text in awkward_texts(AWKWARD) {
        let word = Shell::Power.quote(&text).unwrap();
        let is_verbatim = word.starts_with('\'');
        let Some(inner) = word.strip_prefix(['\'', '"']).and_then(|rest| rest.strip_suffix(['\'', '"'])) else {
            assert!(word == text && word.chars().all(|it| it.is_ascii_alphabetic() || it == '-'));
            continue;
        };
        let (mut read, mut characters) = (String::new(), inner.chars());
        while let Some(character) = characters.next() {
            read.push(match character {
                '\'' | '’' if is_verbatim => characters.next().filter(|next| *next == character).expect(&word),
                '"' | '“' | '$' if !is_verbatim => panic!("{word} ends or expands"),
                '`' if !is_verbatim => match characters.next().unwrap() {
                    'u' => {
                        let digits: String = characters.by_ref().skip(1).take_while(|it| *it != '}').collect();
                        char::from_u32(u32::from_str_radix(&digits, 16).unwrap()).unwrap()
                    }
                    escaped => escaped,
                },
                _ => character,
            });
        }
        assert_eq!(read, text);
    }
}

#[test]
fn string_literals_read_back_as_json() {
    for text in awkward_texts(AWKWARD) {
        assert_eq!(serde_json::from_str::<String>(&quote(&text)).unwrap(), text);
    }
}

#[test]
fn node_reads_a_file_from_the_disk_between_the_boundaries() {
    let part = Part { content: PartContent::File(file("a\".png")), ..Part::text("photo", "") };
    let code = write_node(&request("PUT", &[], Some(Body::Multipart(vec![part])))).unwrap();
    assert!(code.starts_with("import http from \"node:https\";\nimport { readFileSync }"), "{code}");
    assert!(code.contains("boundary=speclens-boundary-00000000"), "{code}");
    let body = r#"const body = Buffer.concat([
  Buffer.from("--speclens-boundary-00000000\r\nContent-Disposition: form-data; name=\"photo\"; filename=\"a%22.png\"\r\n\r\n"),
  readFileSync("a\".png"),
  Buffer.from("\r\n--speclens-boundary-00000000--\r\n"),
]);"#;
    assert!(code.contains(body), "{code}");
}

#[test]
fn node_escapes_invisible_text_and_refuses_an_invalid_request() {
    let code = write_node(&request("GET", &[], Some(Body::Text("\"\u{202e}".into())))).unwrap();
    assert!(code.contains(r#"const body = Buffer.from("\"\u202e");"#), "{code}");
    assert!(write_node(&request("GET", &[], None)).unwrap().ends_with("});\nrequest.end();"));
    assert!(write_node(&request("GET", &[("@x", "1")], None)).is_err());
}
