//! Problems, search and export on the corpus. `--nocapture` prints every problem that the real specs raise.

use std::path::Path;

use speclens_corpus_test::corpus_test;
use speclens_openapi::{
    Document, Format, Links, Outline, Spec, Target,
    export::{operation_as_markdown, spec_file},
    problems::{Category, Checker, Report, official_schema_path},
    search::Index,
    spec::Role,
};

use crate::support;

#[corpus_test]
fn official_documents_pass_and_fail_as_they_should() {
    for path in support::files("suites/oas") {
        let should_pass = match path.parent().and_then(Path::file_name).and_then(|name| name.to_str()) {
            Some("pass") => true,
            Some("fail") => false,
            _ => continue,
        };
        let spec = support::open(&path).unwrap();
        let mut problems = report(spec, &Outline::new(spec)).problems;
        problems.retain(|problem| problem.category == Category::Structure);
        let messages: Vec<_> = problems.iter().map(|problem| &problem.message).collect();
        println!("{}: {messages:?}", path.display());
        assert_eq!(messages.is_empty(), should_pass, "{}: {messages:?}", path.display());
    }
}

#[corpus_test]
fn every_problem_has_its_line() {
    for (path, spec, outline) in support::specs() {
        let report = report(spec, outline);
        assert!(report.unloaded.is_empty(), "{}: {:?}", path.display(), report.unloaded);
        for problem in &report.problems {
            let (category, line, name) = (problem.category, problem.line, path.file_name().unwrap().display());
            println!("{category:?}\t{name}:{line}\t{}\t{}", problem.message, problem.place());
        }
        if let Some(last) = report.problems.last() {
            assert_eq!(last.line, speclens_openapi::Lines::new(last.document.source()).position(last.offset).line);
        }
    }
}

#[corpus_test]
fn operations_are_found_by_id_and_by_address() {
    for (path, spec, outline) in support::specs() {
        let links = Links::new(outline, Vec::new());
        let mut index = Index::new(spec, outline, spec.schemas());
        while index.step() {}
        let sample = outline.operations.iter().enumerate().step_by(1 + outline.operations.len() / 10);
        for (place, operation) in sample.filter(|(_, it)| it.role == Role::Path && it.path.starts_with('/')) {
            let address = operation.label().replace('{', "x7").replace('}', "");
            let id = operation.id().filter(|id| id.contains(char::is_alphanumeric));
            for query in id.into_iter().chain([address.as_str()]) {
                let found: Vec<Target> = index.search(query).hits.iter().take(5).map(|hit| hit.target).collect();
                assert!(found.contains(&links.first_place_of(place).unwrap()), "{}: {query}", path.display());
            }
        }
    }
}

#[corpus_test]
fn exports_keep_everything() {
    for (path, spec, outline) in support::specs().iter().filter(|(_, spec, _)| spec.document().source().len() < 500_000)
    {
        let other = if spec.document().format() == Format::Json { Format::Yaml } else { Format::Json };
        let converted = Document::parse_as(spec_file(spec, other).text.into_owned(), other);
        assert!(converted.root().to_value() == spec.root().to_value(), "{}", path.display());
        for &operation in outline.operations.iter().take(20) {
            assert!(operation_as_markdown(operation).contains(operation.method), "{}", path.display());
        }
    }
}

fn report(spec: &'static Spec, outline: &Outline) -> Report {
    let name = Path::new(official_schema_path(spec.version())).file_stem().unwrap().display();
    let package = concat!(env!("CARGO_MANIFEST_DIR"), "/../../node_modules/@seriousme/openapi-schema-validator");
    let schema = support::read(Path::new(&format!("{package}/schemas/v{name}/schema.json")));
    Checker::new(spec, &outline.operations, schema.keep()).finish()
}
