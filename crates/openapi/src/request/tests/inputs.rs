use super::*;
use crate::Value;

fn field(schema: &str) -> Field {
    form("3.1.0", "/x", &format!("parameters: [{{ name: a, in: query, schema: {schema} }}]")).parameters.remove(0).1
}

#[test]
fn text_is_read_by_its_type_and_written_back() {
    #[track_caller]
    fn check(schema: &str, text: &str, expected: &str) {
        let field = field(schema);
        let value = read_value(&field.schema, text).unwrap();
        assert_eq!(value.to_json(), expected);
        assert_eq!(read_value(&field.schema, &write_value(&field.schema, &value)), Ok(value));
    }
    check("{ type: string }", "[1]", r#""[1]""#);
    check("{ type: number }", "1.10", "1.10");
    check("{ type: integer }", "007", r#""007""#);
    check("{ type: [boolean, 'null'] }", "null", "null");
    check("{ enum: [1, a] }", "1", "1");
    check("{ type: array, items: { type: integer } }", "1\n\n2\n", "[1,2]");
    check("{ type: array }", r#"["a\nb",""]"#, r#"["a\nb",""]"#);
    check("{ type: array }", r#"{"a":1}"#, r#"[{"a":1}]"#);
    check("{ anyOf: [{ type: array }, { enum: [''] }] }", "a", r#"["a"]"#);
    check("{ oneOf: [{ type: object }, { type: integer }] }", "5", "5");
    check("{}", "{a", r#""{a""#);
}

#[test]
fn values_are_checked_as_typed() {
    #[track_caller]
    fn check(schema: &str, text: &str, expected: Option<&str>) {
        let faults = field(schema).faults(&Entry::text(text));
        assert!(expected.map_or(faults.is_empty(), |part| faults.concat().contains(part)), "{faults:?}");
    }
    check("{ type: integer, maximum: 5 }", "5", None);
    check("{ type: integer, maximum: 5 }", "", None);
    check("{ type: integer, maximum: 5 }", "6", Some("at most 5"));
    check("{ type: integer }", "x", Some("integer"));
    check("{ type: string, format: date }", "2021-02-30", Some("date"));
    check("{ type: object }", "{\n\"a\": 1,}", Some("Line 2"));
    check("{ type: object }", "a", Some("JSON object"));
    check("{ required: [id], properties: { id: { readOnly: true } } }", "{}", None);
}

#[test]
fn only_required_values_are_prefilled() {
    #[track_caller]
    fn check(fields: &str, expected: &str) {
        let form = form("3.1.0", "/x", &format!("parameters: [{{ name: a, in: query, {fields} }}]"));
        assert_eq!(form.parameters[0].1.prefill, expected);
    }
    check("example: 1, schema: { default: 2 }", "");
    check("required: true, example: 1.10, schema: { default: 2 }", "1.10");
    check("required: true, schema: { type: array, default: [a, b] }", "a\nb");
    check("required: true, schema: { enum: [a, b] }", "a");
    check("required: true, schema: { type: string }", "");

    let operation = form("3.1.0", "/x", "parameters: [{ name: a, in: query }]").operation;
    assert_eq!(Form::new(operation, &|it| Some(it.name.into())).parameters[0].1.prefill, "a");
}

#[test]
fn a_form_is_prefilled_from_its_example() {
    let prefills = |example: &str| {
        let schema = "schema: { required: [a, b, id], properties: { a: { default: 1 }, b: {}, c: { default: 3 }, id: { readOnly: true } } }";
        let form = form(
            "3.1.0",
            "/x",
            &format!("requestBody: {{ content: {{ multipart/form-data: {{ {schema}, {example} }} }} }}"),
        );
        form.fields().map(|field| field.prefill.clone()).collect::<Vec<_>>()
    };
    assert_eq!(prefills(""), ["1", "", ""]);
    assert_eq!(prefills("example: { a: x, c: z }"), ["x", "", "z"]);
}

#[test]
fn a_missing_value_comes_before_an_invalid_one() {
    let fields =
        "parameters: [{ name: n, in: query, schema: { type: integer } }, { name: Key, in: header, required: true }],
        requestBody: { content: { multipart/form-data: { schema: { required: [a], properties: { a: {}, b: {} } } } } }";
    let form = form("3.1.0", "/x", fields);
    let check = |typed: &[_], expected| assert_eq!(form.complaint(&draft(&form, typed), &context()), expected);
    check(&[("query:n", "x")], Some(Complaint::Missing("header:Key".into())));
    check(&[("query:n", "x"), ("header:Key", "∅")], Some(Complaint::Invalid("query:n".into())));
    check(&[("header:Key", "k")], None);
    check(&[("header:Key", "k"), ("body:b", "1")], Some(Complaint::Missing("body:a".into())));
    let credentials =
        vec![Credential { location: crate::spec::Location::Header, name: "key".into(), value: "k".into() }];
    assert_eq!(form.complaint(&Draft::default(), &Context { credentials, ..context() }), None);
}

#[test]
fn edits_of_a_body_belong_to_their_example() {
    let first = Field { key: "body".into(), prefill: "1".into(), ..field("{}") };
    let mut draft = Draft::default();
    draft.set(&first, Entry::text("edited"));
    assert_eq!(draft.entry(&Field { prefill: "2".into(), ..first.clone() }).text, "2");
    assert_eq!(draft.entry(&first).text, "edited");
}

#[test]
fn members_rewrite_their_holder() {
    let list = field("{ type: array, items: { required: [n], properties: { n: { type: integer } } } }");
    let (item, n) = (list.member_field(Step::Item(0)), Step::Property("n"));
    assert_eq!((list.steps(""), list.steps("[{}]").len(), list.steps("[")), (vec![Step::Item(0)], 2, vec![]));
    assert_eq!((item.steps(""), item.member_field(n).required), (vec![n], true));
    assert_eq!(item.with_member(r#"{"x": 1.10}"#, n, Value::number("2")), r#"{"x":1.10,"n":2}"#);
    assert_eq!(item.with_member(r#"{"n":2}"#, n, None), "");
    assert_eq!(list.with_member(r#"[{"n":1},{"n":2}]"#, Step::Item(0), None), r#"[{},{"n":2}]"#);
    assert_eq!(list.with_member(r#"[{},{"n":2}]"#, Step::Item(1), None), "");
    assert_eq!(list.member(r#"[{"n":1}]"#, Step::Item(0)).unwrap().to_json(), r#"{"n":1}"#);
}

#[test]
fn a_field_is_checked_against_each_of_its_declarations() {
    let schema =
        "{ allOf: [{ properties: { a: { type: integer, maximum: 5 } } }, { properties: { a: { type: integer } } }] }";
    let form =
        form("3.1.0", "/x", &format!("requestBody: {{ content: {{ multipart/form-data: {{ schema: {schema} }} }} }}"));
    let count = |text| form.fields().next().unwrap().faults(&Entry::text(text)).len();
    assert_eq!(["5", "6", "x"].map(count), [0, 1, 1]);
}
