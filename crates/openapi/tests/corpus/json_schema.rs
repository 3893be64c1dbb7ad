//! The validator against the JSON Schema test suite. `--nocapture` prints the pass rates and what is left.

use std::collections::{BTreeMap, HashSet};

use speclens_openapi::{
    Document, Node, References,
    validate::{Dialect, Validator},
};

use crate::support;

#[test]
fn draft_2020_12() {
    check("draft2020-12", Dialect::Draft2020);
}

#[test]
fn draft_4() {
    check("draft4", Dialect::Draft4);
}

/// Every required case must pass, unless it needs something that `excuse` names. In the optional cases, a valid value
/// must never be refused.
fn check(folder: &str, dialect: Dialect) {
    let mut outcomes: BTreeMap<(bool, String), usize> = BTreeMap::new();
    let mut failures = Vec::new();
    for path in support::files(&format!("suites/json-schema/{folder}")) {
        let is_in = |name: &str| path.iter().any(|part| part == name);
        let file = path.file_name().unwrap().to_string_lossy();
        for group in support::read(&path).root().items() {
            let schema = Document::from_value(&group.get("schema").unwrap().to_value());
            let schema = schema.with_url("https://suite.example/schema.json".parse().unwrap()).keep();
            let references = References::new(schema, dialect == Dialect::Draft2020);
            let validator = Validator::new(&references, dialect);
            let validator = if is_in("format") { validator.with_formats() } else { validator };
            for case in group.items_of("tests") {
                let expected = case.flag("valid");
                let outcome = match excuse(&references, schema.root(), dialect) {
                    _ if validator.is_valid(schema.root(), case.get("data").unwrap()) == expected => {
                        "passed".to_owned()
                    }
                    Some(excuse) => excuse.to_owned(),
                    None if is_in("optional") && !expected => format!("accepted an invalid value in {file}"),
                    None => {
                        failures.push(format!("{file}: {:?}, {:?}", group.str("description"), case.str("description")));
                        continue;
                    }
                };
                *outcomes.entry((is_in("optional"), outcome)).or_default() += 1;
            }
        }
    }
    for ((is_optional, outcome), count) in outcomes {
        println!("{folder}, {}: {count} {outcome}", if is_optional { "optional" } else { "required" });
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

fn excuse(references: &References, schema: Node<'static>, dialect: Dialect) -> Option<&'static str> {
    let objects = || schema.document().objects();
    let has_own_dialect = schema.str("$schema").is_some_and(|it| !it.contains("json-schema.org"));
    let mut identifiers = HashSet::new();
    let repeats_an_identifier =
        !objects().filter_map(|it| it.str("$id").or(it.str("$anchor"))).all(|it| identifiers.insert(it));
    if dialect == Dialect::Draft4 && objects().any(|object| object.str("id").is_some()) {
        Some("need draft 4's `id`, which no version of OpenAPI has")
    } else if has_own_dialect || !references.missing([schema]).is_empty() {
        Some("need a document that the corpus lacks")
    } else if objects().any(|object| object.str("pattern").into_iter().chain(patterns_in(object)).any(is_by_category)) {
        Some("need Unicode categories in a pattern")
    } else if repeats_an_identifier {
        Some("need an `$id` under an unknown keyword to be told from a schema's")
    } else {
        None
    }
}

fn patterns_in(schema: Node<'static>) -> impl Iterator<Item = &'static str> {
    schema.entries_of("patternProperties").map(|(pattern, _)| pattern)
}

fn is_by_category(pattern: &str) -> bool {
    pattern.contains("\\p{")
}
