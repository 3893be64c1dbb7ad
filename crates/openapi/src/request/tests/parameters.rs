use super::*;

/// `fields` are those of the parameter `color`, which is in `location`.
#[track_caller]
fn check(version: &str, location: &str, fields: &str, text: &str, expected: &str) {
    let path = if location == "path" { "/x{color}" } else { "/x" };
    let form = form(version, path, &format!("parameters: [{{ name: color, in: {location}, {fields} }}]"));
    let head = head(&request(&form, &[(&format!("{location}:color"), text)]));
    let place = ["/x?", "/x\ncolor: ", "/x\nCookie: ", "/x"].iter().find_map(|start| head.strip_prefix(start));
    assert_eq!(place, Some(expected), "{fields} with {text}");
}

#[test]
fn every_cell_of_the_style_table() {
    let values = ["∅", "blue", r#"["blue","black"]"#, r#"{"R":100,"G":200}"#];
    let table = [
        ("path", "matrix", false, [";color", ";color=blue", ";color=blue,black", ";color=R,100,G,200"]),
        ("path", "matrix", true, [";color", ";color=blue", ";color=blue;color=black", ";R=100;G=200"]),
        ("path", "label", false, [".", ".blue", ".blue,black", ".R,100,G,200"]),
        ("path", "label", true, [".", ".blue", ".blue.black", ".R=100.G=200"]),
        ("path", "simple", false, ["", "blue", "blue,black", "R,100,G,200"]),
        ("path", "simple", true, ["", "blue", "blue,black", "R=100,G=200"]),
        ("header", "simple", false, ["", "blue", "blue,black", "R,100,G,200"]),
        ("header", "simple", true, ["", "blue", "blue,black", "R=100,G=200"]),
        ("query", "form", false, ["color=", "color=blue", "color=blue,black", "color=R,100,G,200"]),
        ("query", "form", true, ["color=", "color=blue", "color=blue&color=black", "R=100&G=200"]),
        ("query", "spaceDelimited", false, ["color=", "color=blue", "color=blue%20black", "color=R%20100%20G%20200"]),
        ("query", "pipeDelimited", false, ["color=", "color=blue", "color=blue%7Cblack", "color=R%7C100%7CG%7C200"]),
        ("query", "pipeDelimited", true, ["color=", "color=blue", "color=blue&color=black", "R=100&G=200"]),
        (
            "query",
            "deepObject",
            false,
            ["color=", "color=blue", "color%5B%5D=blue&color%5B%5D=black", "color%5BR%5D=100&color%5BG%5D=200"],
        ),
        ("cookie", "form", false, ["color=", "color=blue", "color=blue,black", "color=R,100,G,200"]),
        ("cookie", "cookie", false, ["color=", "color=blue", "color=blue,black", "color=R,100,G,200"]),
        ("cookie", "cookie", true, ["color=", "color=blue", "color=blue; color=black", "R=100; G=200"]),
    ];
    for (location, style, explode, cells) in table {
        for (text, expected) in values.into_iter().zip(cells) {
            check("3.2.0", location, &format!("style: {style}, explode: {explode}, schema: {{}}"), text, expected);
        }
    }
}

#[test]
fn values_are_escaped_for_their_place() {
    let (plain, reserved) = ("schema: { type: string }", "allowReserved: true, schema: { type: string }");
    check("3.1.0", "path", plain, "a/b?c#é %41", "a%2Fb%3Fc%23%C3%A9%20%2541");
    check("3.1.0", "query", plain, "a+b&c=%41\n", "color=a%2Bb%26c%3D%2541%0A");
    check("3.1.0", "query", reserved, ":/?[]@!$&()*+,;=%2F", "color=:/?[]@!$&()*+,;=%2F");
    check("3.1.0", "query", reserved, "# %zz é%", "color=%23%20%25zz%20%C3%A9%25");
    check("3.1.0", "path", reserved, "a:b/c", "a%3Ab%2Fc");
    check("3.2.0", "path", reserved, "a:b/c?%41", "a:b%2Fc%3F%41");
    check("3.1.0", "header", plain, " a b%\"é ", "a b%\"é");
    check("3.1.0", "cookie", plain, "a; b", "color=a%3B%20b");
    check("3.2.0", "cookie", "style: cookie, schema: {}", "a%20b=", "color=a%20b=");
    check("3.1.0", "query", "explode: false, schema: { type: array }", "a,b\nc", "color=a%2Cb,c");
}

#[test]
fn nested_empty_and_exact_values() {
    let deep = "style: deepObject, schema: { type: object }";
    check("3.0.3", "query", deep, r#"{"a":{"b":1}}"#, "color%5Ba%5D%5Bb%5D=1");
    check("3.0.3", "query", deep, r#"{"a":[{"b":null},2]}"#, "color%5Ba%5D%5B0%5D%5Bb%5D=&color%5Ba%5D%5B1%5D=2");
    check("3.0.3", "query", "schema: { type: object }", r#"{"a":{"b":1.10}}"#, "a=%7B%22b%22%3A1.10%7D");
    check("3.0.3", "query", "schema: { type: integer }", "9007199254740993", "color=9007199254740993");
    check("3.0.3", "query", "schema: { type: integer, default: 1 }", "", "");
    check("3.0.3", "query", "required: true, allowEmptyValue: true, schema: {}", "", "color=");
    check("3.0.3", "query", "schema: { type: object }", "{broken", "color=%7Bbroken");
    for location in ["query", "header", "cookie"] {
        check("3.0.3", location, "explode: false, schema: { type: array }", "[]", "");
    }
}

#[test]
fn content_parameters() {
    let json = |schema| format!("content: {{ application/json: {{ schema: {{ type: {schema} }} }} }}");
    check("3.1.0", "query", &json("object"), "{ \"a\": [1] }", "color=%7B%22a%22%3A%5B1%5D%7D");
    check("3.1.0", "query", &json("string"), "a", "color=%22a%22");
    check("3.1.0", "header", &json("array"), "a\nb", r#"["a","b"]"#);
    check("3.1.0", "path", "content: { text/plain: {} }", "[ a/b ]", "%5B%20a%2Fb%20%5D");
    let form = "content: { application/x-www-form-urlencoded: { schema: { type: object } } }";
    check("3.2.0", "querystring", form, r#"{"a":"b c+","d":[1,2]}"#, "a=b%20c%2B&d=1&d=2");
    check("3.2.0", "querystring", form, "a=b c&d", "a=b%20c&d");
    check("3.2.0", "querystring", &json("object"), r#"{"a":1}"#, "%7B%22a%22%3A1%7D");
}

#[test]
fn collection_formats() {
    let cases = [
        ("query", "csv", "color=a,b"),
        ("query", "ssv", "color=a%20b"),
        ("query", "tsv", "color=a%09b"),
        ("query", "pipes", "color=a%7Cb"),
        ("query", "multi", "color=a&color=b"),
        ("path", "pipes", "a%7Cb"),
        ("header", "ssv", "a b"),
    ];
    for (location, format, expected) in cases {
        check("2.0", location, &format!("type: array, items: {{}}, collectionFormat: {format}"), "a\nb", expected);
    }
}

#[test]
fn the_path_decides_its_inputs() {
    let form =
        form("3.0.3", "/{a}/{b}.{a}?acl#Action", "parameters: [{ name: gone, in: path }, { name: q, in: query }]");
    assert_eq!(form.fields().map(|field| &field.key).collect::<Vec<_>>(), ["path:a", "path:b", "query:q"]);
    assert_eq!(
        head(&request(&form, &[("path:a", "{b}"), ("path:b", "2"), ("query:q", "3")])),
        "/%7Bb%7D/2.%7Bb%7D?acl&q=3"
    );
    let partial = draft(&form, &[("path:a", "1")]);
    assert_eq!(form.with_placeholders(head(&form.request(&partial, &context()).unwrap()), &partial), "/1/{b}.1?acl");
    assert!(form.request(&draft(&form, &[("path:a", "..")]), &context()).unwrap_err().contains("cannot be"));

    let server = Context::at("https://me:pw@example.com/v2/?key=1#top".parse().unwrap());
    let url = form.request(&draft(&form, &[("path:a", "1"), ("path:b", "2")]), &server).unwrap().url;
    assert_eq!(url.as_str(), "https://example.com/v2/1/2.1?key=1&acl");
}

#[test]
fn headers_have_an_order_of_precedence() {
    let fields = "parameters: [{ name: A, in: header }, { name: B, in: header }, { name: c, in: cookie },
        { name: authorization, in: header, required: true }],
        responses: { 400: { content: { a/error: {} } }, 200: { content: { a/first: {}, a/second: {} } } }";
    let form = form("3.0.3", "/x", fields);
    let mut draft = draft(&form, &[("header:A", "typed"), ("header:B", "typed"), ("cookie:c", "1")]);
    draft.headers = [("b", "added"), ("Cookie", "d=2"), ("", "blank")].map(|(a, b)| (a.into(), b.into())).into();
    let headers = vec![(Header::new("A", "option"), false), (Header::new("Z", "option"), false)];
    let request = form.request(&draft, &Context { headers, ..context() }).unwrap();
    assert_eq!(head(&request), "/x\nAccept: a/first\nA: typed\nZ: option\nb: added\nCookie: c=1; d=2");
    assert_eq!(form.complaint(&draft, &context()), None);
}

#[test]
fn what_http_cannot_carry_is_refused() {
    let form = form("3.0.3", "/x", "parameters: [{ name: A, in: header }, { name: 'a b', in: header }]");
    assert!(request(&form, &[("header:A", "1\r\nB: 2")]).check().unwrap_err().contains("line break"));
    assert!(request(&form, &[("header:a b", "1")]).check().unwrap_err().contains("header name"));
    assert!(Request::new("GET", "file:///x".parse().unwrap()).check().is_err());
    let with_body = Request { method: "GET".into(), body: Some(Body::Text("1".into())), ..request(&form, &[]) };
    assert!(with_body.check().is_ok() && with_body.why_browsers_refuse().unwrap().contains("body with GET"));
}
