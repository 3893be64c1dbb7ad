use super::*;
use crate::spec::Location;

const LOGIN: &str = "parameters: [{ name: q, in: query }, { name: access_token, in: query }, { name: c, in: cookie },
    { name: X-Code, in: header, schema: { format: password } }],
    requestBody: { content: { application/json: { schema: { properties: { word: { writeOnly: true } } } } } }";

fn with_credentials() -> Context {
    let credential =
        |(location, name, value): (_, &str, &str)| Credential { location, name: name.into(), value: value.into() };
    let all = [
        (Location::Query, "q", "S&1"),
        (Location::Cookie, "sid", "S;2"),
        (Location::Header, "Authorization", "Bearer S3"),
    ];
    Context { credentials: all.map(credential).into(), headers: vec![(Header::new("X-Team", "S4"), true)], ..context() }
}

#[test]
fn credentials_are_added_masked_and_removed() {
    let form = form("3.1.0", "/x", LOGIN);
    let draft = draft(&form, &[("query:q", "typed"), ("cookie:c", "1"), ("header:X-Code", "S5"), ("body", "")]);
    let request = form.request(&draft, &with_credentials()).unwrap();
    assert_eq!(head(&request), "/x?q=S%261\nX-Team: S4\nCookie: c=1; sid=S%3B2\nX-Code: S5\nAuthorization: Bearer S3");
    let masked = head(&request.masked()).replace(MASK, "*");
    assert_eq!(masked, "/x?q=*\nX-Team: *\nCookie: c=1; sid=*\nX-Code: *\nAuthorization: Bearer *");

    let mut moved = request.clone();
    moved.set_header("X-Team", "another");
    moved.remove_secrets_of(&request);
    assert_eq!(head(&moved), "/x\nX-Team: another\nCookie: c=1");
}

#[test]
fn the_history_keeps_no_secret() {
    let form = form("3.1.0", "/x", LOGIN);
    let stored = |body: &str| {
        let typed = [
            ("query:q", "kept"),
            ("query:access_token", "S6"),
            ("cookie:c", "S7"),
            ("header:X-Code", "S8"),
            ("body", body),
        ];
        let mut draft = draft(&form, &typed);
        draft.headers.push(("X-Anything".into(), "S9".into()));
        serde_json::to_string(&Snapshot::take(&form, &draft, &with_credentials())).unwrap()
    };
    let json = stored(r#"{"author":"Ann","word":"S1","users":[{"apiKey":"S2"}]}"#);
    assert!(json.contains("/x?q=kept&access_token=********") && json.contains("Ann"), "{json}");
    for stored in [json, stored("<password>S1</password>"), stored(r#"{"token":"S1""#)] {
        assert!((1..=9).all(|number| !stored.contains(&format!("S{number}"))), "{stored}");
    }
}

#[test]
fn a_snapshot_says_whether_it_is_whole() {
    let form = form("3.1.0", "/x", LOGIN);
    let check = |sent: &[_], now: &[_], expected| {
        let (sent, mut now) = (draft(&form, sent), draft(&form, now));
        assert_eq!(Snapshot::take(&form, &sent, &context()).restore(&form, &mut now), expected);
        assert_eq!(form.request(&now, &context()) == form.request(&sent, &context()), expected);
    };
    check(&[("query:q", "∅"), ("body", "{ \"a\":1.10}")], &[("query:q", "2"), ("cookie:c", "1")], true);
    check(&[("cookie:c", "1"), ("body", "")], &[("cookie:c", "1")], true);
    check(&[("cookie:c", "1"), ("body", "")], &[], false);
    check(&[("body", r#"{"password":"a"}"#)], &[], false);
}

#[test]
fn a_password_field_is_masked() {
    for media_type in [media::URLENCODED, media::FORM_DATA] {
        let schema = "{ properties: { user: {}, word: { format: password } } }";
        let form =
            form("3.1.0", "/x", &format!("requestBody: {{ content: {{ {media_type}: {{ schema: {schema} }} }} }}"));
        let masked = form.masked(&request(&form, &[("body:user", "Ann"), ("body:word", "S1")]));
        let body = String::from_utf8(masked.encode().1.unwrap()).unwrap();
        assert!(body.contains("Ann") && body.contains(MASK) && !body.contains("S1"), "{body}");
    }
}

#[test]
fn the_history_finds_a_marked_secret_wherever_its_schema_stands() {
    let check = |media_type: &str, schema: &str, body: &str, keeps_the_rest: bool| {
        let form =
            form("3.1.0", "/x", &format!("requestBody: {{ content: {{ {media_type}: {{ schema: {schema} }} }} }}"));
        let stored =
            serde_json::to_string(&Snapshot::take(&form, &draft(&form, &[("body", body)]), &context())).unwrap();
        assert_eq!((stored.contains("S1"), stored.contains("Ann")), (false, keeps_the_rest), "{stored}");
    };
    let (json, word) = ("application/json", "{ properties: { word: { writeOnly: true } } }");
    let body = r#"{"name":"Ann","word":"S1"}"#;
    check(json, &format!("{{ oneOf: [{{ properties: {{ name: {{}} }} }}, {word}] }}"), body, true);
    check(json, "{ properties: { name: {} }, additionalProperties: { format: password } }", body, true);
    check(json, "{ properties: { name: {} }, patternProperties: { ^w: { format: password } } }", body, true);
    check(json, "{ properties: { words: { items: { format: password } } } }", r#"{"name":"Ann","words":["S1"]}"#, true);
    check(json, word, r#"{"name":"Ann","word":"S1""#, false);
    check("application/xml", word, "<a><name>Ann</name><word>S1</word></a>", false);
    check("application/xml", "{ properties: { name: {} } }", "<name>Ann</name>", true);
}

#[test]
fn a_password_in_the_path_is_masked() {
    let form = form("3.1.0", "/x/{p}", "parameters: [{ name: p, in: path, schema: { format: password } }]");
    assert_eq!(head(&request(&form, &[("path:p", "S 1")]).masked()), format!("/x/{MASK}"));
}

#[test]
fn a_credential_replaces_its_cookie_however_the_list_is_spaced() {
    let form = form("3.1.0", "/x", "summary: x");
    let context = Context { headers: vec![(Header::new("Cookie", "a=1;sid=old"), false)], ..with_credentials() };
    assert_eq!(form.request(&Draft::default(), &context).unwrap().header("cookie"), Some("a=1; sid=S%3B2"));
}
