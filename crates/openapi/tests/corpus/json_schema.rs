//! The validator against the JSON Schema test suite. `json_schema/` pins the counts, and names each case that fails.

use std::{
    collections::{BTreeMap, HashSet},
    fmt::Write,
};

use speclens_corpus_test::corpus_test;
use speclens_openapi::{
    Document, Node, References,
    validate::{Dialect, Validator},
};

use crate::support;

#[corpus_test]
fn draft_2020_12() {
    check("draft2020-12", Dialect::Draft2020, include_str!("json_schema/draft2020-12.txt"));
}

#[corpus_test]
fn draft_4() {
    check("draft4", Dialect::Draft4, include_str!("json_schema/draft4.txt"));
}

/// The results of the required cases, or of the optional ones.
#[derive(Default)]
struct Tally {
    run: usize,
    passed: usize,
    /// By reason, then by file: the cases that fail, as `group.case`. Both are counted from 1.
    exceptions: BTreeMap<&'static str, BTreeMap<String, Vec<String>>>,
}

/// Every required case must pass, unless it needs something that `excuse` names. In the optional cases, a valid value
/// must never be refused.
fn check(draft: &str, dialect: Dialect, expected_report: &str) {
    let folder = format!("suites/json-schema/{draft}");
    let mut required = Tally::default();
    let mut optional = Tally::default();
    let mut failures = Vec::new();
    for path in support::files(&folder) {
        let file = support::name_within(&folder, &path);
        let is_optional = file.starts_with("optional/");
        let tally = if is_optional { &mut optional } else { &mut required };
        for (group_number, group) in (1..).zip(support::read(&path).root().items()) {
            let schema = Document::from_value(&group.get("schema").unwrap().to_value());
            let schema = schema.with_url("https://suite.example/schema.json".parse().unwrap()).keep();
            let references = References::new(schema, dialect == Dialect::Draft2020);
            let mut validator = Validator::new(&references, dialect);
            if file.starts_with("optional/format/") {
                validator = validator.with_formats();
            }
            for (case_number, case) in (1..).zip(group.items_of("tests")) {
                let is_valid = case.flag("valid");
                tally.run += 1;
                if validator.is_valid(schema.root(), case.get("data").unwrap()) == is_valid {
                    tally.passed += 1;
                    continue;
                }
                let reason = match excuse(&references, schema.root(), dialect) {
                    Some(excuse) => excuse,
                    None if is_optional && !is_valid => "accept an invalid value",
                    None => {
                        failures.push(format!("{file}: {:?}, {:?}", group.str("description"), case.str("description")));
                        continue;
                    }
                };
                let cases = tally.exceptions.entry(reason).or_default().entry(file.clone()).or_default();
                cases.push(format!("{group_number}.{case_number}"));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
    let report = required.report("required") + &optional.report("optional");
    println!("{draft}\n{report}");
    assert!(report.lines().eq(expected_report.lines()), "json_schema/{draft}.txt differs from the report above");
}

impl Tally {
    fn report(&self, title: &str) -> String {
        let mut report = format!("{title}: {} run, {} passed\n", self.run, self.passed);
        for (reason, files) in &self.exceptions {
            let count: usize = files.values().map(Vec::len).sum();
            writeln!(report, "  {count} {reason}").unwrap();
            for (file, cases) in files {
                writeln!(report, "    {file}: {}", cases.join(" ")).unwrap();
            }
        }
        report
    }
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
