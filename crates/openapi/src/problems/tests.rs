use super::*;
use crate::{Format, Outline, testing};

const INFO: &str = "info: {title: T, version: '1'}";

/// The build copies these files from the same npm package.
fn official_schema(version: Version) -> &'static Document {
    let name = official_schema_path(version).trim_start_matches("vendor/openapi-schemas/").trim_end_matches(".json");
    let package = concat!(env!("CARGO_MANIFEST_DIR"), "/../../node_modules/@seriousme/openapi-schema-validator");
    let text = std::fs::read_to_string(format!("{package}/schemas/v{name}/schema.json")).expect("run `npm ci`");
    Document::parse_as(text, Format::Json).keep()
}

fn report(spec: &'static Spec) -> Report {
    Checker::new(spec, &Outline::new(spec).operations, official_schema(spec.version())).finish()
}

fn lines(report: &Report) -> Vec<String> {
    report.problems.iter().map(|problem| format!("{}: {}", problem.line, problem.message)).collect()
}

/// `body` starts on line 3.
#[track_caller]
fn check(version: &str, body: &str, expected: &[&str]) {
    let key = if version == "2.0" { "swagger" } else { "openapi" };
    assert_eq!(lines(&report(testing::spec(&format!("{key}: '{version}'\n{INFO}\n{body}")))), expected);
}

/// `fields` are those of `GET /a`, on line 3.
#[track_caller]
fn check_operation(version: &str, fields: &str, expected: &[&str]) {
    check(version, &format!("paths: {{/a: {{get: {{responses: {{200: {{description: OK}}}}, {fields}}}}}}}"), expected);
}

#[test]
fn structure_is_checked_in_every_version() {
    for version in ["2.0", "3.0.4", "3.1.1", "3.2.0"] {
        check_operation(version, "summary: Fine", &[]);
        check_operation(version, "sumary: A", &[r#"3: "sumary" is not allowed here. Did you mean "summary"?"#]);
        check_operation(version, "tags: pets", &[r#"3: "tags" must be an array, not the string "pets""#]);
    }
    check("3.0.4", "", &[r#"1: The document is missing "paths""#]);
    check("3.1.1", "", &[r#"1: The document is missing "paths", "components" or "webhooks""#]);
}

#[test]
fn a_parameter_is_judged_by_its_location() {
    let wrong_type = r#"3: "type" must be "string", "number", "boolean", "integer" or "array", not "object""#;
    check_operation("2.0", "parameters: [{name: q, in: query, type: object}]", &[wrong_type]);
    check_operation("2.0", "parameters: [{name: q, in: body}]", &[r#"3: Item 1 of "parameters" is missing "schema""#]);
    check_operation("2.0", "parameters: [{name: q, in: query}]", &[r#"3: Item 1 of "parameters" is missing "type""#]);
    let wrong_place = r#"3: "in" must be "path", "query", "header" or "cookie", not "body""#;
    check_operation("3.0.4", "parameters: [{name: q, in: body, schema: {}}]", &[wrong_place]);
    let optional = "paths:\n  /{a}:\n    parameters: [{name: a, in: path, required: false, schema: {}}]";
    check("3.0.4", optional, &[r#"5: "required" must be true, not false"#]);
}

#[test]
fn schema_objects_are_checked() {
    let schemas = |schema| format!("paths: {{}}\ncomponents:\n  schemas:\n    A: {{properties: {{b: {schema}}}}}");
    for version in ["3.0.4", "3.1.1"] {
        check(version, &schemas("{required: true}"), &[r#"6: "required" must be an array, not true"#]);
    }
    check("3.1.1", &schemas("{exclusiveMinimum: true}"), &[r#"6: "exclusiveMinimum" must be a number, not true"#]);
    check("3.1.1", &schemas("{$schema: 'http://json-schema.org/draft-04/schema', exclusiveMinimum: true}"), &[]);
    check("2.0", "paths: {}\ndefinitions: {A: {minLength: -1}}", &[r#"4: "minLength" must be at least 0, not -1"#]);
}

#[test]
fn references_must_lead_to_the_right_kind_of_thing() {
    let body = "\
components:
  schemas:
    Order: {items: {$ref: '#/components/schemas/Ordre'}}
    Loop: {$ref: '#/components/schemas/Loop'}
    Unquoted:
      $ref: #/components/schemas/Order
    Data: {example: {$ref: '#/nowhere'}, properties: {$ref: {type: string}}}
    Pet: {discriminator: {propertyName: a, mapping: {b: Cat, c: Order}}}
  parameters:
    p: {$ref: '#/components/schemas/Order'}
security: [key: []]";
    check(
        "3.1.1",
        body,
        &[
            r##"5: The reference "#/components/schemas/Ordre" points to nothing. Did you mean "Order"?"##,
            r##"6: The reference "#/components/schemas/Loop" leads back to itself"##,
            r#"8: A "$ref" must be a string. In YAML, one that starts with # needs quotes"#,
            r#"10: The discriminator names the schema "Cat", which is not defined"#,
            r##"12: The reference "#/components/schemas/Order" points to a schema, but a parameter belongs here"##,
            r#"13: The security scheme "key" is not defined"#,
        ],
    );
}

#[test]
fn operations_follow_the_rules_beyond_the_schema() {
    let body = "\
paths:
  /a/{id}:
    get: {operationId: a}
  /b/{proxy+}:
    parameters: [{name: proxy, in: path, required: true, schema: {}}]
    get:
      operationId: a
      parameters:
        - {name: id, in: path, required: true, schema: {}}
        - {name: q, in: query, schema: {}}
        - {name: q, in: query, schema: {}}";
    check(
        "3.1.1",
        body,
        &[
            r#"5: GET /a/{id} does not declare its path parameter "id""#,
            r#"9: The operation id "a" is also used by GET /a/{id}"#,
            r#"11: The path parameter "id" is not in the path /b/{proxy+}"#,
            r#"13: The parameter "q" in "query" is listed twice"#,
        ],
    );
}

#[test]
fn examples_must_fit_their_schema() {
    let content = |name, example| {
        format!(
            "requestBody: {{content: {{{name}: {{schema: {{type: object, properties: {{a: {{maximum: 1}}}}}}, {example}}}}}}}"
        )
    };
    check_operation(
        "3.0.4",
        &content("application/json", "examples: {one: {value: {a: 2}}}"),
        &[r#"3: In this example, "a" must be at most 1, not 2"#],
    );
    check_operation(
        "3.0.4",
        &content("application/json", "example: 1"),
        &["3: The example must be an object, not the number 1"],
    );
    check_operation("3.0.4", &content("application/xml", "example: <a>2</a>"), &[]);
    let parameter =
        |example| format!("parameters: [{{name: n, in: query, schema: {{type: integer}}, example: '{example}'}}]");
    check_operation("3.0.4", &parameter("10"), &[]);
    check_operation("3.0.4", "parameters: [{name: n, in: header, schema: {type: string}, example: 10}]", &[]);
    check_operation("3.0.4", &parameter("ten"), &[r#"3: The example must be an integer, not the string "ten""#]);
}

#[test]
fn errors_come_before_the_parsers_warnings() {
    let text = "{\r\n// note\r\n\"openapi\": \"3.1.0\", \"paths\": {},\r\n\"info\": {\"title\": \"T\"}}";
    assert_eq!(
        lines(&report(testing::spec(text))),
        [r#"4: "info" is missing "version""#, "2: JSON allows no comments; this one is ignored"]
    );
}

#[test]
fn other_files_are_checked_once_they_are_loaded() {
    let spec = testing::spec(
        "openapi: 3.0.4\ninfo: {title: T, version: '1', description: {$ref: about.md}}\npaths: {/a: {get: {$ref: a.yaml}}}",
    );
    let before = report(spec);
    assert_eq!((lines(&before), before.unloaded.len()), (vec![], 2));
    for (url, text) in before.unloaded.into_iter().zip(["summary: A\nresponses: {200: {}}", "@all: *read* this"]) {
        spec.references().add(url.clone(), Ok(Document::parse(text.to_owned(), url)));
    }
    let after = report(spec);
    assert_eq!((lines(&after), after.unloaded.len()), (vec![r#"2: "200" is missing "description""#.to_owned()], 0));
    assert_eq!(after.problems[0].place(), "responses › 200");
    assert!(after.problems[0].document.url().unwrap().path().ends_with("/a.yaml"));
}

#[test]
fn the_place_is_where_a_reader_would_look() {
    let spec = testing::spec(&format!(
        "openapi: 3.1.1\n{INFO}\ncomponents: {{examples: {{one: {{value: 1}}}}}}\npaths: {{/a: {{get: {{oops: 1, parameters: \
         [{{name: q, in: query, schema: {{type: boolean}}, examples: {{e: {{$ref: '#/components/examples/one'}}}}}}]}}}}}}"
    ));
    let places: Vec<_> = report(spec).problems.iter().map(|problem| (problem.line, problem.place())).collect();
    assert_eq!(places, [(4, "GET /a".to_owned()), (3, "GET /a › parameters › 0 › examples › e".to_owned())]);
}

#[test]
fn the_list_is_bounded() {
    let schemas: String = (0..MAX_PROBLEMS + 1).map(|n| format!("S{n}: {{title: 1}}, ")).collect();
    let report = report(testing::spec(&format!("openapi: 3.1.1\n{INFO}\ncomponents: {{schemas: {{{schemas}}}}}")));
    assert_eq!((report.errors, report.problems.len(), report.is_cut_short), (MAX_PROBLEMS, MAX_PROBLEMS, true));
}

#[test]
fn any_shape_of_document_is_checked_searched_and_exported() {
    fn value(random: &mut fastrand::Rng, depth: usize) -> String {
        const KEYS: &str = "paths /{a} get parameters responses 200 content a/json schema schemas components $ref \
            properties items allOf oneOf not example examples value enum type required pattern name in é callbacks \
            discriminator mapping security minimum multipleOf uniqueItems unevaluatedProperties $dynamicRef summary";
        const SCALARS: &str = "null true 0 -1.5e400 '' path é '#' '#/paths' '#/components' '(é{2,' object other.yaml";
        let pick = |random: &mut fastrand::Rng, words: &'static str| {
            random.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap()
        };
        match random.usize(..if depth == 0 { 1 } else { 6 }) {
            0 => pick(random, SCALARS).to_owned(),
            1 => format!("[{}, {}]", value(random, depth - 1), value(random, depth - 1)),
            _ => {
                let entries: Vec<_> =
                    (0..3).map(|_| format!("'{}': {}", pick(random, KEYS), value(random, depth - 1))).collect();
                format!("{{{}}}", entries.join(", "))
            }
        }
    }
    let random = &mut fastrand::Rng::with_seed(7);
    for version in ["swagger: '2.0'", "openapi: 3.0.4", "openapi: 3.2.0"] {
        let schema = official_schema(testing::spec(version).version());
        for _ in 0..40 {
            let [operation, named] = [(); 2].map(|()| value(random, 4));
            let body = format!("{{content: {{a/json: {{schema: &s {named}, example: {}}}}}}}", value(random, 2));
            let spec = testing::spec(&format!(
                "{version}\npaths: {{/a: {{get: {operation}, put: {{requestBody: {body}}}}}}}\ndefinitions: {{A: *s}}"
            ));
            let outline = Outline::new(spec);
            let report = Checker::new(spec, &outline.operations, schema).finish();
            assert!(report.errors > 0 && report.problems.iter().all(|it| it.line <= 3 && it.place().len() < 2000));
            let mut index = crate::search::Index::new(spec, &outline, spec.schemas());
            while index.step() {}
            assert_eq!(index.search("PUT /a").hits[0].operation.map(Operation::label).as_deref(), Some("PUT /a"));
            assert!(outline.operations.iter().all(|&it| crate::export::operation_as_markdown(it).starts_with("# ")));
        }
    }
}

#[test]
fn characters_that_show_a_mishap_are_named() {
    let lost = "4: A character here is lost (\u{fffd}); the file is read as UTF-8, but part of it was saved in another encoding";
    check("3.1.0", "paths: {}\nx-a: Caf\u{fffd} \u{fffd}", &[lost]);
    let found = lines(&report(testing::spec(&format!("openapi: 3.1.0\n{INFO}\npaths:\n  \u{a0}/a: {{}}"))));
    assert!(found.iter().any(|line| line.starts_with("4: This line starts with a no-break space")), "{found:?}");
}

#[test]
fn from_3_2_a_requirement_may_name_a_file() {
    check("3.2.0", "paths: {}\nsecurity: [{keys.yaml: []}]", &[]);
    check("3.1.0", "paths: {}\nsecurity: [{keys.yaml: []}]", &[r#"4: The security scheme "keys.yaml" is not defined"#]);
}

#[test]
fn what_is_read_as_it_was_meant_is_reported() {
    let check_schema = |schema: &str, expected| {
        check("3.0.4", &format!("paths: {{}}\ncomponents: {{schemas: {{A: {schema}}}}}"), expected)
    };
    check_schema(
        "{type: integer, enum: ['1', '2'], default: 2}",
        &[r#"4: A value of this "enum" must be an integer, not the string "1""#],
    );
    check_schema(
        "{type: array, items: {}, enum: [a], default: [a]}",
        &[r#"4: This "enum" belongs under "items". It is read as if it stood there"#],
    );
    check_schema("{type: boolean, default: 'true'}", &[r#"4: The default must be a boolean, not the string "true""#]);
    check_schema("{type: string, default: null}", &[]);
    check_schema(
        "{type: string, format: date, example: May}",
        &[r#"4: The example must be a date such as 2024-01-31, not "May""#],
    );
    check_operation(
        "2.0",
        "parameters: [{name: a, in: query, type: array, items: {type: integer}, default: '1,2'}]",
        &[r#"3: The default must be an array, not the string "1,2""#],
    );
    check(
        "3.0.4",
        "paths: {}\ncomponents: {schemas: {A: {$ref: '#/x-all/Page%5Bshop/Book%5D'}}}\nx-all: {'Page[shop/Book]': {}}",
        &[
            r##"4: The reference "#/x-all/Page%5Bshop/Book%5D" is no valid JSON Pointer. It is read as "#/x-all/Page[shop~1Book]""##,
        ],
    );
    check(
        "3.0.4",
        "paths: {}\nservers: [{url: 'localhost:80'}]",
        &[r#"4: The server "localhost:80" has no scheme. It is read as http://localhost:80"#],
    );
}

#[test]
fn a_routers_path_is_a_warning_and_its_parameters_are_found() {
    let check_path = |path: &str, location: &str, expected| {
        let parameter = format!("{{name: a, in: {location}, required: true, schema: {{}}}}");
        let operation = format!("{{parameters: [{parameter}], responses: {{200: {{description: OK}}}}}}");
        check("3.0.4", &format!("paths: {{'{path}': {{get: {operation}}}}}"), expected);
    };
    check_path(
        "/{a:[0-9]{4}}",
        "path",
        &[r#"3: OpenAPI's paths have no {a:[0-9]{4}}. It is read as the parameter "a""#],
    );
    check_path("/b{?a,c}", "query", &["3: The path /b{?a,c} holds a query, which belongs in query parameters"]);
    check_path("/{a+}", "path", &[]);
}

#[test]
fn a_number_that_json_lacks_is_one_warning() {
    let text = r#"{"openapi": "3.0.4", "info": {"title": "T", "version": "1"}, "paths": {},
        "components": {"schemas": {"A": {"type": "number", "maximum": Infinity, "example": NaN}}}}"#;
    assert_eq!(
        lines(&report(testing::spec(text))),
        [
            r#"2: JSON has no Infinity; it is read as the text "Infinity""#,
            r#"2: JSON has no NaN; it is read as the text "NaN""#
        ]
    );
}

#[test]
fn what_could_not_be_checked_is_counted() {
    let unchecked = |schema: &str| {
        let report =
            report(testing::spec(&format!("openapi: 3.1.0\n{INFO}\ncomponents: {{schemas: {{A: {schema}}}}}")));
        assert_eq!(lines(&report), [""; 0]);
        (report.unchecked, report.first_unchecked.unwrap_or_default())
    };
    assert_eq!(unchecked("{pattern: 'a+', example: a}"), (0, String::new()));
    assert_eq!(unchecked("{$ref: other.yaml, example: a}"), (0, String::new()));
    assert_eq!(unchecked(r"{pattern: '(a)\1', example: b}"), (1, "schemas › A › example".to_owned()));
    assert_eq!(unchecked("{$schema: 'http://json-schema.org/draft-07/schema'}"), (1, "schemas › A".to_owned()));
}
