use super::*;
use crate::Format;

fn yaml(text: &str) -> &'static Document {
    let document = Document::parse_as(text.to_owned(), Format::Yaml).keep();
    assert_eq!(document.error(), None);
    document
}

#[track_caller]
fn check_with(dialect: Dialect, direction: Direction, schema: &str, value: &str, expected: &[&str]) {
    let schema = yaml(schema);
    let references = References::new(schema, dialect == Dialect::Draft2020);
    let validator = Validator::new(&references, dialect).with_formats().with_direction(direction);
    let messages: Vec<_> =
        validator.check(schema.root(), yaml(value).root()).into_iter().map(|it| it.message).collect();
    assert_eq!(messages, expected);
}

#[track_caller]
fn check(schema: &str, value: &str, expected: &[&str]) {
    check_with(Dialect::Draft2020, Direction::Either, schema, value, expected);
}

#[test]
fn says_what_is_wrong_in_plain_words() {
    check("properties: {age: {type: integer}}", "age: '7'", &[r#""age" must be an integer, not the string "7""#]);
    check(
        "properties: {a: {items: {minLength: 2}}}",
        "a: [xy, é]",
        &[r#"Item 2 of "a" must have at least 2 characters, not 1"#],
    );
    check("required: [id]", "{}", &[r#"The value is missing "id""#]);
    check("enum: [a, 1, null]", "b", &[r#"The value must be "a", 1 or null, not "b""#]);
    check(
        "{properties: {name: {}}, additionalProperties: false}",
        "nmae: 1",
        &[r#""nmae" is not allowed here. Did you mean "name"?"#],
    );
    check("not: {required: [a, b]}", "{a: 1, b: 2}", &[r#"The value cannot have "a" and "b" together"#]);
    check(
        "dependentSchemas: {a: {not: {required: [b]}}}",
        "{a: 1, b: 2}",
        &[r#""b" is not allowed together with "a""#],
    );
    check("uniqueItems: true", "[{a: 1, b: 2}, 3, {b: 2.0, a: 1}]", &["Item 3 repeats item 1"]);
    check("propertyNames: {maxLength: 2}", "404: x", &[r#"The name "404" must have at most 2 characters, not 3"#]);
    check("format: date", "2023-02-29", &[r#"The value must be a date such as 2024-01-31, not "2023-02-29""#]);
}

#[test]
fn numbers_are_exact() {
    check("multipleOf: 0.01", "19.99", &[]);
    check("multipleOf: 0.01", "19.991", &["The value must be a multiple of 0.01, not 19.991"]);
    check(
        "maximum: 9007199254740992",
        "9007199254740993",
        &["The value must be at most 9007199254740992, not 9007199254740993"],
    );
    check("{type: integer, minimum: -1, multipleOf: 8}", "1e99999999999999999999", &[]);
    check("multipleOf: 0", "1", &[]);
}

#[test]
fn explains_the_choice_that_was_meant() {
    let pets = "oneOf: [{properties: {kind: {const: cat}, lives: {maximum: 9}}}, \
                {properties: {kind: {const: dog}}, required: [bark, tail]}]";
    check(pets, "{kind: dog, tail: 1}", &[r#"The value is missing "bark""#]);
    check(pets, "{kind: cat, lives: 10}", &[r#""lives" must be at most 9, not 10"#]);
    check(pets, "{kind: fox}", &[r#""kind" must be "cat" or "dog", not "fox""#]);
    check("anyOf: [{type: string}, {type: 'null'}]", "1", &["The value must be a string or null, not the number 1"]);
    check("anyOf: [{type: 'null'}, {minimum: 2}]", "1", &["The value must be at least 2, not 1"]);
    check("oneOf: [{required: [a]}, {required: [b]}]", "{}", &[r#"The value is missing "a" or "b""#]);
    check("oneOf: [{}, {}]", "1", &["The value fits 2 choices of a oneOf, and must fit only one"]);
    let named = "{discriminator: {propertyName: is}, oneOf: [{$ref: '#/A'}, {$ref: '#/B'}], \
                 A: {required: [a]}, B: {required: [b, c]}}";
    check(named, "{is: B, c: 1}", &[r#"The value is missing "b""#]);
}

#[test]
fn knows_openapi_30s_dialect_and_directions() {
    let check = |direction, schema, value, expected| check_with(Dialect::OpenApi30, direction, schema, value, expected);
    check(Direction::Either, "{type: string, nullable: true}", "null", &[]);
    check(Direction::Either, "{minimum: 1, exclusiveMinimum: true}", "1", &["The value must be greater than 1, not 1"]);
    check(Direction::Either, "{$ref: '#/a', type: string, a: {}}", "1", &[]);
    let user = "{allOf: [{$ref: '#/base'}, {required: [id, password]}], \
                base: {properties: {id: {$ref: '#/id'}, password: {writeOnly: true}}}, id: {readOnly: true}}";
    check(Direction::Request, user, "{}", &[r#"The value is missing "password""#]);
    check(Direction::Response, user, "{}", &[r#"The value is missing "id""#]);
    check(Direction::Either, user, "{}", &[]);
}

#[test]
fn what_cannot_be_decided_is_accepted() {
    check("pattern: '^(?!a)'", "a", &[]);
    check("not: {pattern: '^(?!a)'}", "a", &[]);
    check("oneOf: [{$ref: '#/nowhere'}, {type: string}]", "a", &[]);
    check("{$ref: '#/nowhere', unevaluatedProperties: false}", "a: 1", &[]);
}

#[test]
fn work_is_bounded() {
    check("{allOf: [{$ref: '#'}, {$ref: '#'}], minimum: 2}", "1", &["The value must be at least 2, not 1"]);
    let level = |n: usize| format!("a{n}: {{anyOf: [{{$ref: '#/a{0}'}}, {{$ref: '#/a{0}'}}]}}\n", n + 1);
    for depth in [60, 2000] {
        check(&format!("$ref: '#/a0'\n{}a{depth}: {{}}", (0..depth).map(level).collect::<String>()), "1", &[]);
    }
    let (large, levels) = (format!("[[{}]]", "1, ".repeat(5000)), (0..60).map(level).collect::<String>());
    check(&format!("$ref: '#/a0'\n{levels}a60: {{const: {large}, uniqueItems: true}}"), &large, &[]);
    let text = format!("{}!", "a".repeat(5000));
    check("pattern: '^(a+)+$'", &text, &["The value must match the pattern ^(a+)+$"]);
    check("pattern: '(a{1,50}){1,50}$'", &text, &[]);
}

#[test]
fn reads_ecmascript_patterns() {
    #[track_caller]
    fn check(pattern: &str, text: &str, expected: Option<bool>) {
        assert_eq!(Pattern::new(pattern).map(|it| it.is_match(text)), expected);
    }
    check(r"^[\w-.]+\/\<$", "a-b.c/<", Some(true));
    check(r"^[a&&[b]+$", "&[", Some(true));
    check(r"^{id}a{2}$", "{id}aa", Some(true));
    check(r"^(?<year>\d{4})\u00e9\ud83d\ude00[^]$", "2024é😀\n", Some(true));
    check(r"^\s$", "\u{a0}", Some(true));
    check(r"^a.$", "a\r", Some(false));
    for unsupported in [r"(a)\1", r"(?<=a)b", r"\p{L}", "[[:alpha:]]", "(", "a)", "[a", "\\", "a{99999}"] {
        check(unsupported, "a", None);
    }
}
