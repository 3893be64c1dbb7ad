use super::*;

fn parse(text: &str) -> Document {
    Document::parse(text.to_owned(), Url::parse("https://example.com/spec").unwrap())
}

#[track_caller]
fn check(input: &str, expected_json: &str) {
    let document = parse(input);
    assert_eq!(document.error(), None);
    assert_eq!(document.root().to_value().to_json(), expected_json);
}

#[track_caller]
fn check_error(input: &str, (line, column): (usize, usize), cause: &str) {
    let document = parse(input);
    let error = document.error().expect("an error");
    assert!(error.message.contains(cause), "{}", error.message);
    assert_eq!(Lines::new(input).position(error.offset), Position { line, column });
}

#[track_caller]
fn check_warning(input: &str, expected_json: &str, line: usize, cause: &str) {
    check(input, expected_json);
    let document = parse(input);
    let [warning] = document.warnings() else { panic!("{:?}", document.warnings()) };
    assert!(warning.message.contains(cause), "{}", warning.message);
    assert_eq!(Lines::new(input).position(warning.offset).line, line);
}

#[test]
fn keeps_key_order_and_digits() {
    check(r#"{"b": 9007199254740993, "a": [1.10, -0, 1E+400]}"#, r#"{"b":9007199254740993,"a":[1.10,-0,1E+400]}"#);
    check("b: -9223372036854775809\na: 1.10", r#"{"b":-9223372036854775809,"a":1.10}"#);
    check("[+1, .5, 007, 0x1F, 0o17, 1., 1e3, .inf, 1.2.3, -a]", r#"[1,0.5,7,31,15,1,1e3,".inf","1.2.3","-a"]"#);
}

#[test]
fn yaml_text_stays_as_written() {
    check("a: 2019-02-01\nb: [NO, on, ~, True]\n200: x", r#"{"a":"2019-02-01","b":["NO","on",null,true],"200":"x"}"#);
    check("a: !!str 1\nb: !!int '2'\nc: '3'\nd:", r#"{"a":"1","b":2,"c":"3","d":null}"#);
    assert_eq!(parse("version: 1.10").root().text("version"), Some("1.10"));
}

#[test]
fn decodes_json_escapes() {
    check(r#"["a\n\"\u00e9\/", "\ud83d\ude00", "\ud83dx", "\u0041\u0042"]"#, r#"["a\n\"é/","😀","�x","AB"]"#);
}

#[test]
fn reads_files_as_people_save_them() {
    for input in [
        "\u{feff}{\"a\": [1]}",
        "{\r\n\t\"a\":\t[1]\r\n}",
        "{a: [1]}",
        "\u{feff}a: [1]",
        "# note\n%YAML 1.2\n---\na:\r\n  - 1\r\n...\n",
        "---\n---\na: [1]\n---\n",
    ] {
        check(input, r#"{"a":[1]}"#);
    }
}

#[test]
fn accepts_the_loose_indentation_that_other_readers_do() {
    check("a:\n  b: {\n    \"c\": [\n  1]\n  }", r#"{"a":{"b":{"c":[1]}}}"#);
    check("a:\n  b: \"one\n  two\"\n  c: 'x\ny'", r#"{"a":{"b":"one two","c":"x y"}}"#);
}

#[test]
fn merges_with_own_keys_winning() {
    check("a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}", r#"{"a":{"x":1,"y":2},"b":{"y":3,"x":1}}"#);
    check("- &a {x: 1}\n- &b {x: 2, y: 2}\n- {<<: [*a, *b], y: 3}", r#"[{"x":1},{"x":2,"y":2},{"x":1,"y":3}]"#);
    check("- &a {x: 1}\n- {'<<': *a}\n- {<<: 1}", r#"[{"x":1},{"<<":{"x":1}},{"<<":1}]"#);
    assert_eq!(parse("a: &a {x: 1}\nb: {<<: *a, x: 2}").warnings(), []);
}

#[test]
fn tolerates_with_a_warning() {
    check_warning("{\"a\": 1, \"b\": 2,\n\"a\": 3}", r#"{"a":3,"b":2}"#, 2, "\"a\" is repeated");
    check_warning("a: 1\nb: 2\na: 3", r#"{"a":3,"b":2}"#, 3, "\"a\" is repeated");
    check_warning("// note\n{\"a\": 1}", r#"{"a":1}"#, 1, "comments");
    check_warning("{\"a\":\n/* note */ 1}", r#"{"a":1}"#, 2, "comments");
    check_warning("{\"a\": [1\n,]}", r#"{"a":[1]}"#, 2, "comma");
    check_warning("a: 1\n---\nb: 2", r#"{"a":1}"#, 3, "second YAML document");
}

#[test]
fn reads_the_numbers_that_json_lacks_as_text() {
    for word in ["NaN", "Infinity", "-Infinity"] {
        check_warning(&format!("{{\"a\":\n[{word}]}}"), &format!(r#"{{"a":["{word}"]}}"#), 2, word);
        assert!(Document::parse_as(word.to_owned(), Format::Json).error().is_some());
    }
}

#[test]
fn reads_no_break_spaces_as_the_spaces_that_they_look_like() {
    let expected = "{\"a\":1,\"b\":{\"c\":[\"x\u{a0}y\"]}}";
    for (input, line) in [
        ("a:_1\nb:\n  c:\n  - x_y", 1),
        ("a: 1\nb:\n__c:\n__-_x_y", 3),
        ("a: 1\nb:\n_ c:\n_ _ - x_y", 3),
        ("a: 1\nb:\n\u{3000}c:\u{202f}[x_y]", 3),
        ("{\"a\": 1,\n__\"b\":_{\"c\": [\"x_y\"]}}", 2),
    ] {
        check_warning(&input.replace('_', "\u{a0}"), expected, line, "no-break space");
    }
    check("a: |\n  \u{a0}x:\u{a0}y", "{\"a\":\"\u{a0}x:\u{a0}y\\n\"}");
}

#[test]
fn reads_the_inside_of_a_markdown_fence() {
    for input in
        ["```yaml\na: 1\n```", "~~~\r\na: 1\r\n~~~\r\n\r\nHope: this: helps", "```json\n{\"a\": 1}\n```\n", "```\na: 1"]
    {
        check_warning(input, r#"{"a":1}"#, 1, "Markdown code fence");
        assert_eq!(parse(input).source(), input);
    }
    let long = "x".repeat(200);
    check_warning(&format!("Voilà:\n\n```yaml\na: {long}\n```"), &format!(r#"{{"a":"{long}"}}"#), 3, "fence");
    check_warning("```yaml\na: |\n  ```\n  b\n  ```\n```", r#"{"a":"```\nb\n```\n"}"#, 1, "fence");
    check("```yaml\na:\u{a0}1\nb: 2\n```", r#"{"a":1,"b":2}"#);
}

#[test]
fn errors_name_place_and_cause() {
    check_error("{\"é\": 1\n  \"b\": 2}", (2, 3), "Expected ',' or '}', but found '\"'");
    check_error("{\"a\": tru}", (1, 7), "Expected a value");
    check_error("{\"a\": \"x\n}", (1, 7), "no closing quote");
    check_error("{\"a\": \"\\d\"}", (1, 8), "escape");
    check_error("{\"a\": 1.0.0}", (1, 7), "number");
    check_error("{\"a\": [1", (1, 9), "the text ends");
    check_error("{\"a\": 1} x", (1, 10), "the end of the text");
    check_error("é: 1\nü: a: b", (2, 5), "quote text");
    check_error("a:\u{a0}1\nb: [", (2, 2), "no-break space");
    check_error("```json\n{\"a\": tru}\n```", (2, 7), "Expected a value");
    check_error("{\"a\": -Inf}", (1, 7), "number");
    check_error("a: {{name}}", (1, 5), "key must be text");
    check_error("a: &a\n  b: *a", (2, 6), "its own anchor");
}

#[test]
fn an_error_keeps_what_came_before() {
    assert_eq!(parse(r#"{"a": {"b": 1, "c": }"#).root().to_value().to_json(), r#"{"a":{"b":1}}"#);
}

#[test]
fn refuses_what_is_past_a_limit() {
    let error = |text: &str| parse(text).error().expect("an error").message.clone();
    assert!(error(&"[".repeat(100_000)).contains("nested deeper"));
    assert!(error(&"- ".repeat(100_000)).contains("nested deeper"));
    let chain = |width: usize, length: usize| -> String {
        let level = |n: usize| format!("k{n}: &a{n} [{}]\n", vec![format!("*a{}", n - 1); width].join(","));
        std::iter::once("k0: &a0 x\n".to_owned()).chain((1..length).map(level)).collect()
    };
    assert!(error(&chain(9, 12)).contains("Aliases expand"));
    assert!(error(&chain(1, 300)).contains("nested deeper"));
}

#[test]
fn finds_keys_and_places_in_large_objects() {
    let text: String =
        (0..100).map(|n| format!("ké/{n}:\n  - ~\n  - \"v{n}\"\n")).chain(["ké/7: last".into()]).collect();
    let document = parse(&text);
    let node = document.root().follow("/ké~142/1").unwrap();
    assert_eq!((node.as_str(), node.pointer().as_str()), (Some("v42"), "/ké~142/1"));
    assert_eq!(Lines::new(&text).position(node.offset()), Position { line: 129, column: 5 });
    assert_eq!((document.root().len(), document.root().str("ké/7")), (100, Some("last")));
    assert_eq!(document.root().get("absent"), None);
}

#[test]
fn a_long_text_is_read_with_pauses() {
    for text in [format!("[{}1]", "1,".repeat(149_999)), "- 1\n".repeat(150_000)] {
        let pauses = std::cell::Cell::new(0);
        let pause = || {
            pauses.set(pauses.get() + 1);
            no_pause()
        };
        let document = at_once(Document::parse_with_pauses(text, "https://example.com/".parse().unwrap(), &pause));
        assert_eq!(document.root().len(), 150_000);
        assert!((1..10).contains(&pauses.get()));
    }
}

#[test]
fn an_excerpt_of_a_long_line_shows_the_place() {
    let text = format!("{}!{}", "é".repeat(5000), "b".repeat(5000));
    let excerpt = Lines::new(&text).excerpt(10_000);
    assert_eq!(excerpt.position, Position { line: 1, column: 5001 });
    assert_eq!(excerpt.lines[0].1.chars().nth(excerpt.characters_before), Some('!'));
}

fn random_value(random: &mut fastrand::Rng, depth: usize) -> Value {
    const PIECES: [&str; 24] = [
        "a", "no", "null", "1.10", " ", "\n", "\t", "\r", ": ", " #", "-", "'", "\"", "\\", "é", "😀", "<<", "{", "*",
        "\u{85}", "\u{feff}", "---", ",", "/",
    ];
    let text = |random: &mut fastrand::Rng| -> String {
        (0..random.usize(..5)).map(|_| random.choice(PIECES).unwrap()).collect()
    };
    match random.usize(..if depth == 0 { 4 } else { 6 }) {
        0 => random.choice([Value::Null, true.into(), false.into()]).unwrap(),
        1 => Value::Number(format!("{}.{}0", random.i128(..), random.u8(..))),
        2 | 3 => text(random).into(),
        4 => Value::Array((0..random.usize(..4)).map(|_| random_value(random, depth - 1)).collect()),
        _ => {
            let mut object = Value::Object(Vec::new());
            for _ in 0..random.usize(..20) {
                object.set(&text(random), random_value(random, depth - 1));
            }
            object
        }
    }
}

#[test]
fn json_and_yaml_forms_of_a_value_agree() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let value = random_value(&mut random, 3);
        let forms =
            [(value.to_json(), Format::Json), (value.to_pretty_json(), Format::Json), (value.to_yaml(), Format::Yaml)];
        for (text, format) in forms {
            let document = Document::parse_as(text.clone(), format);
            assert_eq!((document.error(), document.root().to_value()), (None, value.clone()), "{text}");
        }
    }
}
