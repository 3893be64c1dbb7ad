use super::*;
use crate::encoding::boundary;

fn body_form(version: &str, media_type: &str, fields: &str) -> Form {
    form(version, "/x", &format!("requestBody: {{ content: {{ '{media_type}': {{ {fields} }} }} }}"))
}

/// `expected` is the `Content-Type` and the body, with `|` for CRLF and `B` for the boundary.
#[track_caller]
fn check(form: &Form, typed: &[(&str, &str)], expected: &str) {
    let (headers, body) = request(form, typed).encode();
    let content_type = headers.iter().find(|header| header.is("content-type")).map(|header| header.value.clone());
    let sent =
        content_type.into_iter().chain(body.map(|body| String::from_utf8(body).unwrap())).collect::<Vec<_>>().join("|");
    let sent = sent.replace("\r\n", "|").replace("speclens-boundary-00000000", "B");
    assert_eq!(sent.replace("Content-Disposition: form-data; ", ""), expected);
}

#[test]
fn a_text_is_sent_as_typed() {
    let json = body_form("3.1.0", "application/json; v=2", "example: { a: 1.10 }");
    check(&json, &[], "application/json; v=2|{\n  \"a\": 1.10\n}");
    check(&json, &[("body", " {broken")], "application/json; v=2| {broken");
    check(&json, &[("body", "")], "");
    check(&json, &[("body", "∅")], "application/json; v=2|");
    check(&body_form("3.1.0", "*/*", ""), &[("body", "1")], "application/json|1");
    check(&body_form("3.1.0", "text/*", ""), &[("body", "1")], "text/plain|1");
}

#[test]
fn urlencoded_forms() {
    let fields = "schema: { properties: { a: {}, b: {}, c: {}, d: {}, e: { format: byte, type: string } }, additionalProperties: true },
        encoding: { b: { style: deepObject }, c: { contentType: application/json }, d: { explode: false, allowReserved: true } }";
    let form = body_form("3.1.0", media::URLENCODED, fields);
    let check = |typed: &[_], expected| check(&form, typed, &format!("{}|{expected}", media::URLENCODED));
    check(&[("body:a", "x y&é"), ("body:c", "∅")], "a=x%20y%26%C3%A9&c=%22%22");
    check(&[("body:a", r#"[1,{"k":2}]"#)], "a=1&a=%7B%22k%22%3A2%7D");
    check(&[("body:b", r#"{"k":[{"l":1}]}"#), ("body:d", r#"["a/b","c"]"#)], "b%5Bk%5D%5B0%5D%5Bl%5D=1&d=a/b,c");
    check(&[("body:e", "@f"), ("body*", r#"{"z":1}"#)], "e=PGY%2B&z=1");
    self::check(&form, &[], "");

    let free = body_form("3.1.0", media::URLENCODED, "schema: { type: object }");
    self::check(&free, &[("body", r#"{"a":"b c"}"#)], "application/x-www-form-urlencoded|a=b%20c");
    self::check(&free, &[("body", "raw=1")], "application/x-www-form-urlencoded|raw=1");
    self::check(&free, &[("body", "{}")], "");
}

#[test]
fn multipart_forms() {
    let fields = "schema: { properties: { 'a\"': {}, b: {}, c: {}, f: { type: array, items: { type: string, format: binary } } } },
        encoding: { b: { contentType: 'text/csv, text/html', headers: { X-N: { schema: {} } } }, c: { explode: false },
        f: { contentType: 'application/pdf, image/*' } }";
    let check = |version, typed: &[_], parts| {
        let expected = format!("multipart/form-data; boundary=B|--B|{parts}|--B--|");
        check(&body_form(version, media::FORM_DATA, fields), typed, &expected);
    };
    check("3.1.0", &[("body:a\"", r#"{"k": 1}"#)], r#"name="a%22"|Content-Type: application/json||{"k":1}"#);
    check("3.1.0", &[("body:b", "x\ny")], "name=\"b\"|Content-Type: text/csv||x\ny");
    let chosen = [("body:b", "x"), ("body:b:Content-Type", "text/html"), ("body:b:X-N", "1")];
    check("3.1.0", &chosen, r#"name="b"|Content-Type: text/html|X-N: 1||x"#);
    check("3.0.3", &[("body:c", r#"["a b",2]"#)], r#"name="c"||a b,2"#);
    check("3.0.3", &[("body:a\"", r#"["a b",2]"#)], r#"name="a%22"||a b|--B|name="a%22"||2"#);
    check(
        "3.1.0",
        &[("body:f", "@a.png @b")],
        r#"name="f"; filename="a.png"|Content-Type: image/png||<a.png>|--B|name="f"; filename="b"|Content-Type: application/pdf||<b>"#,
    );
}

#[test]
fn parts_by_position() {
    let fields =
        "schema: { type: array }, prefixEncoding: [{ contentType: text/csv }], itemEncoding: { contentType: a/b+json }";
    let expected =
        r#"multipart/mixed; boundary=B|--B|Content-Type: text/csv||x|--B|Content-Type: a/b+json||"y"|--B--|"#;
    check(&body_form("3.2.0", "multipart/mixed", fields), &[("body", r#"["x","y"]"#)], expected);
    let files = body_form("3.2.0", "multipart/mixed", "itemSchema: {}, itemEncoding: { contentType: image/png }");
    let part = r#"Content-Disposition: attachment; filename="a"|Content-Type: image/png||<a>"#;
    check(&files, &[("body", "@a")], &format!("multipart/mixed; boundary=B|--B|{part}|--B--|"));
}

#[test]
fn a_form_inside_a_form() {
    let fields = "schema: { type: array }, prefixEncoding: [
        { contentType: application/x-www-form-urlencoded, encoding: { a: { explode: false } } },
        { contentType: multipart/mixed, itemEncoding: { contentType: text/csv } }]";
    let outer = "speclens-boundary-00000001";
    let first = "Content-Type: application/x-www-form-urlencoded||a=1,2";
    let second = "Content-Type: multipart/mixed; boundary=B||--B|Content-Type: text/csv||x|--B--|";
    check(
        &body_form("3.2.0", "multipart/mixed", fields),
        &[("body", r#"[{"a":[1,2]},["x"]]"#)],
        &format!("multipart/mixed; boundary={outer}|--{outer}|{first}|--{outer}|{second}|--{outer}--|"),
    );
}

#[test]
fn the_boundary_is_in_no_part() {
    let parts = [Part::text("a", "speclens-boundary-00000000"), Part::text("b", "--speclens-boundary-00000001--")];
    assert_eq!(boundary(&parts), "speclens-boundary-00000002");
}

#[test]
fn swagger_forms() {
    let list = "{ name: a, in: formData, type: array, items: {}, collectionFormat: pipes }";
    check(
        &form("2.0", "/x", &format!("parameters: [{list}]")),
        &[("body:a", "1\n2")],
        "application/x-www-form-urlencoded|a=1%7C2",
    );
    let with_file = form("2.0", "/x", &format!("parameters: [{list}, {{ name: f, in: formData, type: file }}]"));
    let parts = r#"name="a"||1|2|--B|name="f"; filename="f"|Content-Type: application/octet-stream||<f>"#;
    check(
        &with_file,
        &[("body:a", "1\n2"), ("body:f", "@f")],
        &format!("multipart/form-data; boundary=B|--B|{parts}|--B--|"),
    );
}

#[test]
fn whole_files() {
    check(&body_form("3.0.3", "image/*", ""), &[("body", "@a.png")], "image/png|<a.png>");
    check(
        &body_form("3.0.3", "application/octet-stream", ""),
        &[("body", "@a.png")],
        "application/octet-stream|<a.png>",
    );
    check(
        &body_form("3.0.3", "text/plain", "schema: { type: string, format: byte }"),
        &[("body", "@f")],
        "text/plain|PGY+",
    );
    check(
        &body_form("3.1.0", "text/plain", "schema: { contentEncoding: base64url }"),
        &[("body", "@f")],
        "text/plain|PGY-",
    );
}

#[test]
fn what_is_a_file() {
    #[track_caller]
    fn check(version: &str, media_type: &str, schema: &str, expected: bool) {
        let kind = |form: Form| form.body.unwrap().fields[0].kind;
        let as_field = |schema: &str| {
            let fields = format!(
                "schema: {{ properties: {{ f: {schema} }} }}, encoding: {{ f: {{ contentType: '{media_type}' }} }}"
            );
            kind(body_form(version, media::FORM_DATA, &fields))
        };
        let whole = kind(body_form(version, media_type, &format!("schema: {schema}")));
        assert_eq!(matches!(whole, FieldKind::Files { many: false, .. }), expected);
        assert_eq!(matches!(as_field(schema), FieldKind::Files { many: false, .. }), expected);
        let list = as_field(&format!("{{ type: array, items: {schema} }}"));
        assert_eq!(matches!(list, FieldKind::Files { many: true, .. }), expected);
    }
    check("3.0.3", "Audio/ogg; codecs=opus", "{}", true);
    check("3.0.3", "application/pdf", "{}", false);
    check("3.1.0", "a/b", "{ contentMediaType: application/json }", true);
    check("3.1.0", "a/b", "{ contentMediaType: '' }", true);
    check("3.0.3", "a/b", "{ type: string, contentMediaType: image/png }", false);
    check("3.1.0", "a/b", "{ contentEncoding: base64 }", true);
    check("3.1.0", "a/b", "{ contentEncoding: identity }", false);
    check("3.1.0", "a/b", "{ type: ['null', string], format: binary }", true);
    check("3.0.3", "a/b", "{ type: string, format: byte }", true);
    check("3.0.3", "a/b", "{ type: string, format: base64 }", false);
    check("3.0.3", "a/b", "{ type: integer, format: byte }", false);
}
