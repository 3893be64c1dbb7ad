use super::*;
use crate::{
    Document, Format,
    schema::{Direction, Place, Property},
    testing,
    validate::Validator,
};

/// The schema `S` among `schemas`, which are the entries of a YAML flow mapping. `@` stands for the way to them.
fn schema(schemas: &str) -> Schema {
    let schemas = schemas.replace("'@", "'#/components/schemas/");
    let spec = testing::spec(&format!("openapi: 3.2.0\ncomponents: {{schemas: {{{schemas}}}}}"));
    Schema::new(spec, spec.root().follow("/components/schemas/S").unwrap())
}

#[track_caller]
fn check_with(schemas: &str, wishes: &Wishes, expected: &str) {
    assert_eq!(generate(&schema(schemas), wishes).value.to_json(), expected);
}

#[track_caller]
fn check(schemas: &str, expected: &str) {
    check_valid(schemas);
    check_with(schemas, &Wishes::new(Direction::Either), expected);
}

#[track_caller]
fn check_valid(schemas: &str) {
    let schema = schema(schemas);
    let value = generate(&schema, &Wishes::new(Direction::Either)).value;
    let faults = Validator::for_spec(schema.spec()).with_formats().check_value(schema.sources()[0], &value);
    assert!(faults.is_empty(), "{}: {faults:?}", value.to_json());
}

/// The text for the first example of a Media Type Object, or else for its schema.
#[track_caller]
fn check_text(name: &str, media_type: &str, expected: &str) {
    let text = format!(
        "openapi: 3.2.0\npaths: {{/: {{post: {{requestBody: {{content: {{{name}: {media_type}}}}}}}}}}}\n\
         components: {{schemas: {{Pet: {{properties: {{id: {{type: integer}}}}}}}}}}"
    );
    let operation = testing::first_operation(&text);
    let media_type = &operation.request_body().unwrap().unwrap().content[0];
    let examples = Example::of_media_type(operation.spec, media_type);
    let sample = for_media_type(operation.spec, media_type, examples.first(), &Wishes::new(Direction::Request));
    let text = sample.map_or("nothing".to_owned(), |sample| sample.text);
    assert_eq!(text.trim_start_matches("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"), expected);
}

#[test]
fn scalars_are_plausible() {
    check("S: {type: string, format: date-time}", r#""2025-01-15T09:30:00Z""#);
    check("S: {properties: {homeUrl: {type: string}, n: {}}}", r#"{"homeUrl":"https://example.com/","n":"string"}"#);
    check("S: {type: string, minLength: 8}", r#""stringst""#);
    check("S: {type: [string, 'null'], maxLength: 3}", r#""str""#);
    check("S: {enum: [null, '', b]}", r#""b""#);
    check("S: {anyOf: [{type: 'null'}, {enum: [a, b]}]}", r#""a""#);
    for format in ["date", "time", "duration", "email", "hostname", "ipv4", "ipv6", "uri", "uuid", "byte"] {
        check_valid(&format!("S: {{type: array, minItems: 3, uniqueItems: true, items: {{format: {format}}}}}"));
    }
}

#[test]
fn numbers_keep_their_limits() {
    check("S: {type: integer, exclusiveMinimum: 10, multipleOf: 5}", "15");
    check("S: {type: integer, exclusiveMaximum: 0}", "-1");
    check("S: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}", "0.5");
    check("S: {type: number, minimum: 0.2, maximum: 0.4, multipleOf: 0.1}", "0.4");
    check("S: {type: integer, minimum: 9007199254740993}", "9007199254740993");
    check("S: {allOf: [{multipleOf: 4}, {multipleOf: 6}]}", "12");
    check("S: {type: number, format: floating-point, minimum: 0.25, maximum: 0.75}", "0.75");
    check("S: {type: number, format: uint8}", "1");
}

#[test]
fn patterns_give_short_matches() {
    check(r"S: {pattern: '^[a-z]+-\d*$'}", r#""abc-123""#);
    check(r"S: {pattern: '^(ab|cd){2}\.[A-F]{2,}$', maxLength: 7}", r#""abab.AB""#);
    check(r"S: {pattern: '^[\d-.]+$', minLength: 10}", r#""1234567890""#);
    check(r"S: {pattern: '^[ぁ-ん]$'}", r#""ぁ""#);
    check(r"S: {pattern: '^(?=.*[A-Z])(?=.*\d).{8,}$'}", r#""aA1!bB2@""#);
    check(r"S: {pattern: '^\p{Lu}\p{L}$'}", r#""Ab""#);
    check_valid(r"S: {pattern: '^x', minLength: 5}");
    check_valid(r"S: {pattern: '^(((a*)*)*){1000000}$'}");
}

#[test]
fn the_schemas_own_values_come_first_where_they_are_valid() {
    check("S: {type: number, examples: [1.10], default: 2}", "1.10");
    check("S: {type: integer, example: 9007199254740993}", "9007199254740993");
    check("S: {type: string, example: 1.10}", r#""1.10""#);
    check("S: {type: integer, example: many, default: 3}", "3");
    check("S: {required: [b], properties: {a: {}, b: {type: integer}, c: {}}, example: {a: x}}", r#"{"a":"x","b":1}"#);
    let extended =
        "S: {allOf: [{$ref: '@B'}, {properties: {b: {const: 2}}}]}, B: {properties: {a: {}}, example: {a: 1}}";
    check(extended, r#"{"a":1,"b":2}"#);
}

#[test]
fn an_own_value_of_the_right_type_is_kept_though_invalid() {
    let check = |schemas, expected| check_with(schemas, &Wishes::new(Direction::Response), expected);
    let starts = "starts: {type: string, format: date-time, example: '2031-05-06T07:08:09'}";
    let note = "note: {type: [string, 'null'], example: null}, other: {type: integer, example: null}";
    let object = format!("S: {{properties: {{{starts}, {note}}}}}");
    check(&object, r#"{"starts":"2031-05-06T07:08:09","note":null,"other":1}"#);
    check("S: {properties: {a: {type: array, items: {type: integer}, example: '4,5'}}}", r#"{"a":[4,5]}"#);
    check("S: {type: object, example: '{\"a\": 1}'}", r#"{"a":1}"#);
    check("S: {properties: {a: {type: integer, maximum: 3}}, example: {a: '7', b: true}}", r#"{"a":7,"b":true}"#);
    check("S: {oneOf: [{properties: {a: {maxLength: 1, example: long}}}, {type: boolean}]}", r#"{"a":"long"}"#);
    check("S: {enum: [a, b], example: c}", r#""a""#);

    let made_up = generate_without_own_values(&schema(&object), &Wishes::new(Direction::Response));
    assert_eq!(made_up.value.get("starts"), Some(&"2025-01-15T09:30:00Z".into()));
}

#[test]
fn a_class_that_javascript_lacks_gives_a_short_text() {
    check(r"S: {pattern: '[\p{all}]*'}", r#""abc""#);
    check(r"S: {pattern: '^\p{Unheard}*a\p{Unheard}{99999}$'}", r#""a""#);
}

#[test]
fn a_contradiction_costs_only_its_own_property() {
    let wishes = Wishes::new(Direction::Either);
    check("S: {properties: {a: {const: 1}, b: {type: integer, enum: [two]}}}", r#"{"a":1}"#);
    check_with("S: {required: [b], properties: {b: {type: integer, enum: ['2']}}}", &wishes, r#"{"b":2}"#);
    check_with(r"S: {pattern: '/^\d{4}$/i'}", &wishes, r#""1234""#);
}

#[test]
fn a_picked_variant_shows_its_own_example() {
    let schema = schema("S: {example: a, anyOf: [{type: string}, {$ref: '@N'}]}, N: {type: integer, example: 7}");
    let mut wishes = Wishes::new(Direction::Either);
    assert_eq!(generate(&schema, &wishes).value.to_json(), r#""a""#);
    wishes.picks.set(&Place::default(), &schema.choice().unwrap(), 1);
    assert_eq!(generate(&schema, &wishes).value.to_json(), "7");
}

#[test]
fn direction_leaves_properties_out() {
    let properties =
        "required: [id, secret], properties: {id: {const: 1, readOnly: true}, secret: {const: 2, writeOnly: true}}";
    for example in ["", ", example: {id: 1, secret: 2}"] {
        let schemas = format!("S: {{{properties}{example}}}");
        check_with(&schemas, &Wishes::new(Direction::Request), r#"{"secret":2}"#);
        check_with(&schemas, &Wishes::new(Direction::Response), r#"{"id":1}"#);
    }
}

#[test]
fn cycles_end() {
    check("S: {properties: {n: {const: 1}, all: {items: {$ref: '@S'}}}}", r#"{"n":1,"all":[{"n":1}]}"#);
    check(
        "S: {required: [b], properties: {b: {$ref: '@B'}}}, B: {properties: {s: {$ref: '@S'}}}",
        r#"{"b":{"s":{"b":{}}}}"#,
    );
    check_valid("S: {oneOf: [{required: [not], properties: {not: {$ref: '@S'}}, type: object}, {type: boolean}]}");
    check_valid("S: {required: [next], properties: {next: {anyOf: [{$ref: '@S'}, {type: 'null'}]}}}");
    check_valid("S: {allOf: [{$ref: '@B'}]}, B: {allOf: [{$ref: '@S'}], properties: {a: {}}}");
    let endless = "S: {required: [s], properties: {s: {$ref: '@S'}}}";
    check_with(endless, &Wishes::new(Direction::Either), r#"{"s":{}}"#);
}

#[test]
fn a_small_example_goes_deep() {
    let nested = (0..6).fold("{const: 1}".to_owned(), |inner, _| format!("{{properties: {{a: {inner}}}}}"));
    check(&format!("S: {nested}"), r#"{"a":{"a":{"a":{"a":{"a":{"a":1}}}}}}"#);
}

#[test]
fn size_is_bounded() {
    let level = |n: usize| {
        let properties: String = (0..20).map(|it| format!("p{it}: {{$ref: '@S{}'}}, ", n + 1)).collect();
        format!("S{n}: {{minProperties: {}, properties: {{{properties}}}}}, ", if n > 30 { 0 } else { 20 })
    };
    let wide = format!("{}S: {{$ref: '@S0'}}", (0..40).map(level).collect::<String>());
    let long = "S: {minItems: 1e9, items: {minItems: 1e9, items: {minLength: 1e9}}}";
    for (schemas, limit) in [(wide.as_str(), 100_000), (long, 3_000_000)] {
        assert!(generate(&schema(schemas), &Wishes::new(Direction::Either)).value.to_json().len() < limit);
    }
}

#[test]
fn containers_and_conditions_are_met() {
    check("S: {prefixItems: [{const: a}, {type: integer}], items: false}", r#"["a",1]"#);
    check("S: {items: {enum: [a, b]}, minItems: 2, uniqueItems: true}", r#"["a","b"]"#);
    check("S: {additionalProperties: {type: integer}, minProperties: 2}", r#"{"key":1,"key2":1}"#);
    check("S: {patternProperties: {'^x-[a-z]+$': {const: 1}}}", r#"{"x-abc":1}"#);
    check("S: {properties: {a: {const: 1}, b: {const: 2}}, oneOf: [{required: [a]}, {required: [b]}]}", r#"{"a":1}"#);
    check_valid("S: {items: {type: integer}, contains: {minimum: 7}, minContains: 2}");
    check_valid("S: {properties: {a: {}, b: {}}, maxProperties: 1, required: [b]}");
    check_valid("S: {properties: {a: {const: 1}}, if: {required: [a]}, then: {required: [b]}}");
    check_valid("S: {properties: {a: {}, b: {}}, not: {required: [a, b]}}");
    check_valid("S: {enum: [a, b], not: {const: a}}");
    check_valid("S: {allOf: [{properties: {a: {}}, additionalProperties: false}, {properties: {b: {}}}]}");
}

#[test]
fn a_pick_drives_the_example_and_its_discriminator() {
    let pets = "Cat: {allOf: [{$ref: '@S'}], properties: {purrs: {const: true}}}, Dog: {allOf: [{$ref: '@S'}]}";
    let base = "properties: {kind: {type: string}}, discriminator: {propertyName: kind, mapping: {cat: '@Cat'}}";
    for list in ["", ", anyOf: [{$ref: '@Cat'}, {$ref: '@Dog'}]"] {
        let schema = schema(&format!("S: {{{base}{list}}}, {pets}"));
        let mut wishes = Wishes::new(Direction::Either);
        assert_eq!(generate(&schema, &wishes).value.to_json(), r#"{"kind":"cat","purrs":true}"#);
        wishes.picks.set(&Place::default(), &schema.choice().unwrap(), 1);
        assert_eq!(generate(&schema, &wishes).value.to_json(), r#"{"kind":"Dog"}"#);
    }
}

#[test]
fn the_macro_replaces_defaults_but_not_examples() {
    let shout = |property: &Property| Some(property.name.to_uppercase().into());
    let wishes = Wishes { property_macro: Some(&shout), ..Wishes::new(Direction::Either) };
    check_with("S: {properties: {a: {default: x}, b: {example: y}}}", &wishes, r#"{"a":"A","b":"y"}"#);
}

#[test]
fn the_media_types_own_example_is_shown_as_it_is() {
    check_text("application/json", "{schema: {type: string}, example: [1.10]}", "[\n  1.10\n]");
    check_text("application/json", "{example: '{\"a\":1}'}", "{\n  \"a\": 1\n}");
    check_text("application/json", "{schema: {type: string}, example: '[]'}", "\"[]\"");
    check_text("application/xml", "{examples: {a: {value: <a/>}}}", "<a/>");
    check_text("application/json", "{examples: {a: {dataValue: 1, serializedValue: ' 1'}}}", " 1");
    check_text("application/json", "{examples: {a: {externalValue: a.json}}}", "nothing");
    check_text("application/json", "{schema: {const: 1}, examples: {a: {summary: Empty}}}", "1");
    check_text("image/png", "{schema: {type: string, format: binary}}", "nothing");
}

#[test]
fn each_media_type_has_its_syntax() {
    let pet = "{$ref: '#/components/schemas/Pet'}";
    check_text("application/yaml", &format!("{{schema: {pet}}}"), "id: 1\n");
    check_text("application/jsonl", &format!("{{itemSchema: {pet}}}"), "{\"id\":1}\n");
    check_text(
        "text/event-stream",
        "{itemSchema: {properties: {data: {const: a}, event: {const: b}}}}",
        "event: b\ndata: a\n\n",
    );
    check_text("application/x-www-form-urlencoded", "{example: {a: [1, 2], b: x&y}}", "a=1&a=2&b=x%26y");
    let part = "--boundary\nContent-Disposition: form-data; name=\"id\"\n\n1\n--boundary--\n";
    check_text("multipart/form-data", &format!("{{schema: {pet}}}"), part);
    check_text("text/plain", "{schema: {type: string}}", "string");
    check_text(
        "text/xml",
        &format!("{{schema: {{items: {pet}}}}}"),
        "<root>\n  <Pet>\n    <id>1</id>\n  </Pet>\n</root>",
    );
}

#[test]
fn xml_follows_the_xml_object() {
    let check = |properties: &str, expected| {
        check_text(
            "application/xml",
            &format!("{{schema: {{xml: {{name: r}}, properties: {{{properties}}}}}}}"),
            expected,
        );
    };
    check("a: {const: '\"<', xml: {attribute: true}}", "<r a=\"&quot;&lt;\"/>");
    check("a: {items: {const: 1}, xml: {name: unused}}", "<r>\n  <a>1</a>\n</r>");
    check("a: {items: {const: 1, xml: {name: i}}, xml: {wrapped: true}}", "<r>\n  <a>\n    <i>1</i>\n  </a>\n</r>");
    check("1 a: {const: x, xml: {prefix: p, namespace: 'urn:n'}}", "<r>\n  <p:_1_a xmlns:p=\"urn:n\">x</p:_1_a>\n</r>");
    check("a: {const: x, xml: {nodeType: text}}, b: {const: '<', xml: {nodeType: cdata}}", "<r>x<![CDATA[<]]></r>");
}

#[test]
fn a_parameter_takes_its_example_before_its_default() {
    let check = |fields: &str, expected: &str| {
        let text = format!("openapi: 3.1.0\npaths: {{/: {{get: {{parameters: [{{name: a, in: query, {fields}}}]}}}}}}");
        let operation = testing::first_operation(&text);
        let value = parameter_value(operation.spec, &operation.parameters()[0]);
        assert_eq!(value.unwrap_or_default().to_json(), expected);
    };
    check("examples: {one: {value: 1}}, schema: {example: 2}", "1");
    check("schema: {examples: [2], default: 3}", "2");
    check("content: {application/json: {schema: {default: 3}}}", "3");
    check("schema: {type: integer}", "null");
}

#[test]
fn no_mix_of_keywords_panics() {
    let keywords = [
        "type",
        "items",
        "prefixItems",
        "contains",
        "properties",
        "required",
        "oneOf",
        "anyOf",
        "allOf",
        "not",
        "if",
        "then",
        "enum",
        "const",
        "example",
        "pattern",
        "minimum",
        "maximum",
        "multipleOf",
        "minItems",
        "minContains",
        "minLength",
        "maxLength",
        "minProperties",
        "discriminator",
        "xml",
        "additionalProperties",
        "$ref",
    ];
    let values = [
        "0",
        "-1",
        "1e999",
        "3",
        "1e-320",
        "true",
        "false",
        "null",
        "array",
        "object",
        "integer",
        "'(['",
        "[]",
        "[a]",
        "'@S'",
        "{$ref: '@S'}",
        "[{$ref: '@S'}, {}]",
        "{a: {$ref: '@S'}}",
        "{propertyName: a}",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let mut entry = || format!("{}: {}, ", random.choice(keywords).unwrap(), random.choice(values).unwrap());
        let schema = schema(&format!("S: {{{}}}", (0..6).map(|_| entry()).collect::<String>()));
        let Generated { value, picks } = generate(&schema, &Wishes::new(Direction::Request));
        assert_eq!(Document::parse_as(value.to_json(), Format::Json).error(), None);
        assert!(xml::write_xml(&schema, &value, &picks).ends_with('>') && !schema.type_label().is_empty());
    }
}
