//! Input past each limit is refused or cut short, in a process whose memory and processor time are capped.
#![cfg(target_os = "linux")]

use std::process::Command;

use speclens_openapi::{
    Outline, Spec, Value,
    document::MAX_SOURCE_BYTES,
    example::{Wishes, generate},
    references::MAX_FILES,
    schema::{Direction, Schema},
    spec::MAX_LISTED_OPERATIONS,
    validate::Validator,
};

use crate::parse;

const INSIDE: &str = "SPECLENS_CAPPED";
const CAP_KILOBYTES: usize = 1024 * 1024;
const CAP_SECONDS: usize = 60;

/// Runs the calling test again in a capped process, where `body` then runs.
fn capped(body: impl FnOnce()) {
    if std::env::var_os(INSIDE).is_some() {
        return body();
    }
    let name = std::thread::current().name().unwrap().to_owned();
    let script = format!("ulimit -v {CAP_KILOBYTES} && ulimit -t {CAP_SECONDS} && exec \"$0\" --exact \"$1\"");
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", &script]).arg(std::env::current_exe().unwrap()).arg(name).env(INSIDE, "1").output();
    let output = output.unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(report.contains("1 passed"), "{}\n{report}", output.status);
}

#[track_caller]
fn check_refused(text: String, cause: &str) {
    let message = parse(text).error().expect("an error").message.clone();
    assert!(message.contains(cause), "{message}");
}

fn spec(schemas: &str) -> &'static Spec {
    Spec::new(parse(format!("openapi: 3.1.0\ncomponents:\n  schemas:\n{schemas}")).keep()).unwrap()
}

#[test]
fn file_size() {
    capped(|| {
        let row = format!("\"{}\",", "x".repeat(10_000));
        let large = parse(format!("[{}0]", row.repeat(11_000)));
        assert_eq!((large.error(), large.root().len()), (None, 11_001));
        drop(large);
        check_refused("#".repeat(MAX_SOURCE_BYTES + 1), "larger than the limit of 200 MB");
    });
}

#[test]
fn nesting() {
    capped(|| {
        for opener in ["{\"a\":", "[", "- ", "a: ["] {
            check_refused(opener.repeat(1_000_000), "limit");
        }
    });
}

#[test]
fn alias_expansion() {
    capped(|| {
        let level = |n: usize| format!("k{n}: &a{n} [{}]\n", vec![format!("*a{}", n - 1); 10].join(","));
        check_refused(format!("k0: &a0 []\n{}", (1..40).map(level).collect::<String>()), "Aliases expand");
        let merged = |n: usize| format!("k{n}: &a{n} {{<<: [*a{0}, *a{0}], k{n}: 1}}\n", n - 1);
        check_refused(format!("k0: &a0 {{}}\n{}", (1..60).map(merged).collect::<String>()), "Aliases expand");
    });
}

#[test]
fn referenced_files() {
    capped(|| {
        let spec = spec("    A: {$ref: 'file0'}");
        let (references, start) = (spec.references(), spec.schemas()[0].1);
        for index in 1..MAX_FILES {
            references.add(format!("https://example.com/file{index}").parse().unwrap(), Ok(parse("{}".to_owned())));
        }
        assert_eq!(references.missing([start]), []);
        assert!(spec.resolve(start).unwrap_err().to_string().contains("at most 10000 files"));
    });
}

#[test]
fn operations() {
    capped(|| {
        let entries = |entry: &dyn Fn(usize) -> String| (0..5000).map(entry).collect::<Vec<_>>().join(",");
        let paths = entries(&|n| format!(r##""/{n}": {{"$ref": "#/item"}}"##));
        let methods = entries(&|n| format!(r#""M{n}": {{}}"#));
        let text = format!(
            r#"{{"openapi": "3.2.0", "paths": {{{paths}}}, "item": {{"additionalOperations": {{{methods}}}}}}}"#
        );
        let spec = Spec::new(parse(text).keep()).unwrap();
        assert_eq!(spec.missing_for_outline(), []);
        let outline = Outline::new(spec);
        assert_eq!((outline.is_cut_short, outline.operations.len()), (true, MAX_LISTED_OPERATIONS));
    });
}

#[test]
fn example_size() {
    capped(|| {
        let level = |n: usize| {
            let next =
                format!("{{type: array, minItems: 1000000, items: {{$ref: '#/components/schemas/S{}'}}}}", n + 1);
            format!("    S{n}: {{required: [a, b], properties: {{a: {next}, b: {next}}}}}\n")
        };
        let spec =
            spec(&format!("{}    S50: {{type: string, minLength: 1e12}}", (0..50).map(level).collect::<String>()));
        for (name, node) in spec.schemas().into_iter().filter(|(name, _)| ["S0", "S49", "S50"].contains(name)) {
            let example = generate(&Schema::new(spec, node), &Wishes::new(Direction::Either)).value.to_json();
            assert!(example.len() < 16 * 1024 * 1024, "{name}: {}", example.len());
        }
    });
}

#[test]
fn time_in_a_pattern() {
    capped(|| {
        let spec = spec("    A: {type: string, pattern: '^(a+)+(a|aa)*$'}");
        let text = Value::from(format!("{}!", "a".repeat(50_000)));
        assert_eq!(Validator::for_spec(spec).check_value(spec.schemas()[0].1, &text).len(), 1);
    });
}
