use super::*;
use crate::testing::first_operation;

#[test]
fn json_is_indented_with_its_tokens_unchanged() {
    #[track_caller]
    fn check(text: &str, expected: Option<&str>) {
        assert_eq!(pretty_json(text).as_deref(), expected);
    }
    check(r#"{"a":9007199254740993,"a":1.10}"#, Some("{\n  \"a\": 9007199254740993,\n  \"a\": 1.10\n}"));
    check(r#" [ [ ], { }, [1e999] ] "#, Some("[\n  [],\n  {},\n  [\n    1e999\n  ]\n]"));
    check(r#"["\u00e9\\", "\" ,:{"]"#, Some("[\n  \"\\u00e9\\\\\",\n  \"\\\" ,:{\"\n]"));
    check("null", Some("null"));
    check("[1,]", None);
    check("", None);
    check(&("[".repeat(100_000) + &"]".repeat(100_000)), None);
}

#[test]
fn xml_is_indented_only_between_elements() {
    #[track_caller]
    fn check(text: &str, expected: Option<&str>) {
        assert_eq!(pretty_xml(text).as_deref(), expected);
    }
    check(
        "<?xml version='1.0'?><a><b x='>'> t </b><c/></a>",
        Some("<?xml version='1.0'?>\n<a>\n  <b x='>'> t </b>\n  <c/>\n</a>"),
    );
    check("<a><!-- <b> --><c><![CDATA[<d>]]></c></a>", Some("<a>\n  <!-- <b> -->\n  <c><![CDATA[<d>]]></c>\n</a>"));
    for unchanged in ["<p>a <b>b</b></p>", "<a>", "</a>", "<a", "text", ""] {
        check(unchanged, None);
    }
}

#[test]
fn streams_split_the_same_wherever_chunks_end() {
    #[track_caller]
    fn check(media_type: &str, text: &str, expected: &[&str]) {
        for size in 1..=text.len() {
            let mut splitter = Splitter::new(Framing::of(media_type).unwrap());
            let mut items: Vec<_> = text.as_bytes().chunks(size).flat_map(|chunk| splitter.push(chunk)).collect();
            items.extend(splitter.finish());
            assert_eq!(items.iter().map(|item| item.to_event_value().to_json()).collect::<Vec<_>>(), expected);
        }
    }
    check(
        "text/event-stream; charset=utf-8",
        "\u{feff}: ping\r\n\r\nevent: é\r\nid: 7\r\nretry: 5\r\ndata:  a\r\ndata\r\n\r\nevent: lost\n\ndata:\r\rdata: cut",
        &[r#"{"data":" a\n","event":"é","id":"7","retry":5}"#, r#"{"data":""}"#],
    );
    check("application/x-ndjson", "1\r\n\n2\n3", &[r#"{"data":"1"}"#, r#"{"data":"2"}"#, r#"{"data":"3"}"#]);
    check(
        "application/geo+json-seq",
        "\x1e[\n 1\n]\n\x1e[\x1e2\n",
        &[r#"{"data":"[\n 1\n]"}"#, r#"{"data":"["}"#, r#"{"data":"2"}"#],
    );
    assert_eq!(Framing::of("application/json"), None);
}

#[test]
fn files_get_a_safe_name() {
    #[track_caller]
    fn check(disposition: &str, path: &str, media_type: &str, expected: &str) {
        let url = format!("https://example.com{path}").parse().unwrap();
        assert_eq!(file_name(Some(disposition), &url, media_type), expected);
    }
    check("attachment; filename*=UTF-8'en'r%C3%A9sum%C3%A9.zip; filename=r.zip", "/", "", "résumé.zip");
    check("attachment; FILENAME*=iso-8859-1''%A3.txt", "/", "", "£.txt");
    check("attachment; filename*=UTF-8''%FF; filename=plain.txt", "/", "", "plain.txt");
    check(r#"attachment; filename="a; \"b\".txt""#, "/", "", "a; \"b\".txt");
    check("inline; filename=cafÃ©%201.txt", "/", "", "café 1.txt");
    check("attachment; filename=../../.bashrc", "/", "", "bashrc");
    check("attachment; filename*=UTF-8''a%E2%80%AEfdp.exe", "/", "", "afdp.exe");
    check("attachment; filename=..", "/pets/7/", "application/hal+json", "7.json");
    check("", "/a%20b.png", "image/jpeg", "a b.png");
    check("", "/", "application/vnd.ms-excel", "response");
}

#[test]
fn content_that_could_run_is_text() {
    #[track_caller]
    fn check(media_type: &str, body: &[u8], expected: Content) {
        assert_eq!(Content::of(media_type, body), expected);
    }
    check("image/svg+xml", b"<svg/>", Content::Text);
    check("text/html", b"<p>", Content::Text);
    check("IMAGE/PNG; a=b", b"x", Content::Image);
    check("audio/mpeg", b"x", Content::Audio);
    check("application/octet-stream", "é\n".as_bytes(), Content::Text);
    check("", b"PK\x03\x04", Content::Binary);
    check("application/json", b"", Content::Empty);
    assert_eq!([999, 1_000, 999_949, 999_950].map(size_label), ["999 B", "1.0 kB", "999.9 kB", "1.0 MB"]);
}

const CHECKED: &str = "
openapi: 3.2.0
paths:
  /pets:
    get:
      responses:
        2XX:
          headers:
            X-Left: { required: true, schema: { type: integer } }
            Expires: { schema: { type: string, format: date-time } }
          content:
            application/*: { schema: false }
            application/json:
              schema:
                required: [id, password]
                properties: { password: { writeOnly: true }, tags: { items: { type: string } } }
            application/jsonl: { schema: { type: array, items: { type: integer } } }
            text/event-stream: { itemSchema: { required: [event] } }
";

#[test]
fn responses_are_checked_against_the_spec() {
    #[track_caller]
    fn check(status: u16, media_type: &str, left: Option<&str>, body: &str, expected: &[&str]) {
        let checker = Checker::new(first_operation(CHECKED), status, media_type);
        let headers =
            left.map(|left| ("x-left", left)).into_iter().chain([("expires", "Mon, 01 Jan 2001 00:00:00 GMT")]);
        let mut findings = checker.check_head(&headers.map(|(a, b)| (a.to_owned(), b.to_owned())).collect::<Vec<_>>());
        findings.extend(checker.check_body(body).into_iter().flatten());
        assert_eq!(findings.len(), expected.len(), "{findings:?}");
        assert!(findings.iter().zip(expected).all(|(finding, part)| finding.contains(part)), "{findings:?}");
    }
    let json = "application/json; charset=utf-8";
    check(200, json, Some("1"), r#"{"id":1}"#, &[]);
    check(418, json, None, "", &["Status 418 is undocumented"]);
    check(201, json, None, r#"{"tags":["a",2]}"#, &["X-Left is missing", "(at /tags/1)", "\"id\""]);
    check(200, json, Some("many"), "{", &["Header X-Left", "not valid JSON"]);
    check(200, "text/html", Some("1"), "<p>", &["text/html is undocumented"]);
    check(200, json, Some("1"), "", &["The body is empty"]);
    check(204, json, Some("1"), "", &[]);
}

#[test]
fn items_are_checked_one_by_one() {
    #[track_caller]
    fn check(media_type: &str, data: &str, event: Option<&str>, expected: usize) {
        let item = Item { data: data.to_owned(), event: event.map(str::to_owned), ..Item::default() };
        let checker = Checker::new(first_operation(CHECKED), 200, media_type);
        assert_eq!(checker.check_item(Framing::of(media_type).unwrap(), &item).unwrap().len(), expected);
    }
    check("application/jsonl", "1", None, 0);
    check("application/jsonl", "\"1\"", None, 1);
    check("text/event-stream", "a", Some("tick"), 0);
    check("text/event-stream", "a", None, 1);
}

#[test]
fn a_media_type_is_matched_with_its_parameters() {
    let operation = first_operation(
        "openapi: 3.0.3
paths: {/: {get: {responses: {200: {content: {
  'text/*; v=3': {},
  'application/json; v=1': {schema: {required: [fullName]}},
  'application/json; v=2.0; charset=latin1': {schema: {required: [given]}}}}}}}}",
    );
    let findings = |media_type| {
        let checker = Checker::new(operation, 200, media_type);
        [checker.check_head(&[]), checker.check_body(r#"{"given": 1}"#).unwrap_or_default()].concat()
    };
    assert_eq!(findings("application/json; charset=utf-8; V=\"2\""), [""; 0]);
    assert!(findings("application/json;v=1")[0].contains("fullName"));
    assert_eq!(
        findings("application/json; v=3"),
        ["The media type application/json; v=3 is undocumented for this status"]
    );
}
