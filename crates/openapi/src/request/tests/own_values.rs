//! Examples, defaults and listed values that are slightly wrong, or already serialised.

use super::*;

/// What is sent, with no complaint, once the required query parameter `a` has `typed` or else its prefill.
#[track_caller]
fn check_typed(version: &str, fields: &str, typed: Option<&str>, expected: &str) {
    let form = form(version, "/x", &format!("parameters: [{{name: a, in: query, required: true, {fields}}}]"));
    let typed = Vec::from_iter(typed.map(|text| ("query:a", text)));
    assert_eq!(form.complaint(&draft(&form, &typed), &context()), None, "{fields}");
    assert_eq!(request(&form, &typed).url.query(), Some(expected), "{fields}");
}

#[track_caller]
fn check(fields: &str, expected: &str) {
    check_typed("3.0.3", fields, None, expected);
}

#[track_caller]
fn check_body(media_type: &str, expected: &str) {
    let content = format!("{{application/x-www-form-urlencoded: {{{media_type}}}}}");
    let form = form("3.2.0", "/x", &format!("requestBody: {{required: true, content: {content}}}"));
    assert_eq!(form.complaint(&Draft::default(), &context()), None, "{media_type}");
    assert_eq!(request(&form, &[]).body, Some(Body::Text(expected.to_owned())), "{media_type}");
}

#[test]
fn a_prefill_is_sent_though_it_misses_its_schema() {
    check("schema: {type: string, format: date-time, example: '2031-05-06T07:08:09'}", "a=2031-05-06T07%3A08%3A09");
    check("schema: {type: string, format: time}, example: '07%3A08%3A09Z'", "a=07%3A08%3A09Z");
    check("schema: {type: integer, minimum: 1, default: 0}", "a=0");
    check("schema: {type: boolean, default: 'True'}", "a=true");
    check("schema: {type: string, example: [b]}", "a=b");
    check("schema: {type: string, enum: [OPEN, SHUT], default: shut}", "a=SHUT");
    check("schema: {type: integer, enum: [0, 1], x-enumNames: [Drafted, Settled], default: Settled}", "a=1");
    check("example: null, schema: {type: integer, example: null, default: 3}", "a=3");
}

#[test]
fn a_serialised_example_is_not_serialised_again() {
    let (numbers, texts) =
        ("schema: {type: array, items: {type: integer}}", "schema: {type: array, items: {type: string}}");
    check(&format!("explode: false, example: '4,5', {numbers}"), "a=4,5");
    check(&format!("explode: false, example: 'b, c', {texts}"), "a=b,c");
    check(&format!("style: pipeDelimited, example: '4|5', {numbers}"), "a=4%7C5");
    check(&format!("example: 'title,asc', {texts}"), "a=title%2Casc");
    check(&format!("example: 4, {numbers}"), "a=4");
    for example in ["'4,5'", "'[4, 5]'", "'a=4&a=5'", "['4', '5']", "\"['4', '5']\""] {
        check(&format!("example: {example}, {numbers}"), "a=4&a=5");
    }
    check(&format!("examples: {{one: {{serializedValue: 'a=4&a=5'}}}}, {numbers}"), "a=4&a=5");
    check("example: 'a=4', schema: {type: integer}", "a=4");
    check("example: 'b=1&c=2', schema: {type: object}", "b=1&c=2");
    check("example: '{\"b\": 1}', schema: {type: object}", "b=1");
    check("style: deepObject, example: 'a[b]=1', schema: {type: object}", "a%5Bb%5D=1");
}

#[test]
fn every_listed_value_can_be_sent() {
    check_typed("3.0.3", "schema: {type: integer, enum: ['1', '2']}", Some("2"), "a=2");
    check_typed("3.0.3", "schema: {type: string, enum: [1, true]}", Some("true"), "a=true");
    check_typed("3.0.3", "schema: {type: array, items: {type: integer, enum: ['1', '2']}}", Some("2\n1"), "a=2&a=1");
    let on_the_array = "type: array, collectionFormat: multi, enum: [new, old], items: {type: string}";
    check_typed("2.0", on_the_array, Some("new\nold"), "a=new&a=old");

    let form = form("2.0", "/x", &format!("parameters: [{{name: a, in: query, {on_the_array}}}]"));
    let field = form.fields().next().unwrap();
    assert_eq!(choices_of(&field.schema.items().unwrap()), ["new", "old"]);
    assert_eq!(field.faults(&Entry::text("new\nlost")).len(), 1);
}

#[test]
fn a_list_inside_a_value_is_not_sent_as_json() {
    let nested = |outer, inner| {
        format!("type: array, collectionFormat: {outer}, items: {{type: array, {inner} items: {{type: integer}}}}")
    };
    let check_nested = |fields: String, default, expected| {
        check_typed("2.0", &format!("{fields}, default: {default}"), None, expected)
    };
    check_nested(nested("pipes", "collectionFormat: csv,"), "[[1, 2], [3, 4]]", "a=1,2%7C3,4");
    check_nested(nested("pipes", ""), "'1,2|3,4'", "a=1,2%7C3,4");
    check_nested(nested("multi", "collectionFormat: ssv,"), "[[1, 2], [3]]", "a=1%202&a=3");
    check("example: [[1, 2], [3]], schema: {type: array}", "a=1,2&a=3");
    check("example: {page: 0, sort: [title, year]}, schema: {type: object}", "page=0&sort=title&sort=year");
}

#[test]
fn a_form_given_as_text_fills_its_fields() {
    let (text, named) =
        ("size=2&colour=red", "schema: {required: [size], properties: {size: {type: integer}, colour: {}}}");
    for schema in ["schema: {type: object}", "schema: {type: string}", "schema: {}", named] {
        check_body(&format!("{schema}, example: {text}"), text);
        check_body(&format!("{schema}, examples: {{one: {{serializedValue: {text}}}}}"), text);
    }
    check_body(&format!("{named}, example: '{{\"size\": 2, \"colour\": \"red\"}}'"), text);
    check_body(&format!("{named}, example: 'size=2&tag=a+b&tag=c'"), "size=2&tag=a%20b&tag=c");
    check_body(&format!("schema: {{type: object, example: {text}}}"), text);
}

#[test]
fn only_the_users_own_mistakes_stop_an_edited_body() {
    let schema = "{properties: {at: {type: string, format: date, example: May}, size: {type: integer}}}";
    let form = form("3.0.3", "/x", &format!("requestBody: {{content: {{application/json: {{schema: {schema}}}}}}}"));
    let is_stopped = |text| form.complaint(&draft(&form, &[("body", text)]), &context()).is_some();
    assert!(!is_stopped(r#"{"at": "May", "size": 7}"#));
    assert!(is_stopped(r#"{"at": "June", "size": 7}"#));
    assert!(is_stopped(r#"{"at": "May", "size": "big"}"#));
}

#[test]
fn a_range_of_media_types_keeps_its_parameters() {
    let form = form("3.0.3", "/x", "requestBody: {content: {'application/*+json; v=2': {example: 1}}}");
    assert_eq!(head(&request(&form, &[])), "/x\nContent-Type: application/json; v=2");
}

#[test]
fn a_huge_list_is_typed_and_checked_to_its_end() {
    let values: Vec<_> = (0..1500).map(|number| format!("v{number}")).collect();
    let schema = format!("schema: {{type: string, enum: [{}]}}", values.join(", "));
    check_typed("3.0.3", &schema, Some("v1499"), "a=v1499");
    let form = form("3.0.3", "/x", &format!("parameters: [{{name: a, in: query, {schema}}}]"));
    let field = form.fields().next().unwrap();
    assert_eq!((field.choices.len(), field.schema.named_values().len()), (0, 1500));
    assert_eq!(field.faults(&Entry::text("v1500")).len(), 1);
}
