//! Real specs are detected, read as an independent parser reads them, and have a link to every operation.

use speclens_corpus_test::corpus_test;
use speclens_openapi::{
    Document, Format, Links, Outline, Spec, Target, decode::decode, detect::is_spec, document::yaml_readers_agree,
};

use crate::support::{files, load_until_complete, read, specs};

#[corpus_test]
fn real_specs_are_detected_and_read() {
    for path in files("real").into_iter().chain(files("large")) {
        let document = read(&path);
        assert_eq!((document.error(), is_spec(&document)), (None, true), "{path:?}");
    }
}

#[corpus_test]
fn the_yaml_readers_agree_and_the_common_one_takes_most_real_specs() {
    let compare = |folder: &str| {
        let paths =
            files(folder).into_iter().filter(|path| path.extension().is_some_and(|it| it == "yaml" || it == "yml"));
        let outcomes = paths.map(|path| {
            let outcome = yaml_readers_agree(&decode(std::fs::read(&path).unwrap()).0);
            assert_ne!(outcome, Some(false), "{path:?}");
            outcome.is_some()
        });
        outcomes.collect::<Vec<_>>()
    };
    for folder in ["large", "real"] {
        let taken = compare(folder);
        assert!(taken.iter().filter(|&&is_taken| is_taken).count() * 10 >= taken.len() * 9, "{folder}: {taken:?}");
    }
    for folder in ["multifile", "suites", "swagger-ui-fixtures"] {
        compare(folder);
    }
}

#[corpus_test]
fn real_specs_survive_being_written_as_json_and_yaml() {
    let independently = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    for path in files("real") {
        let document = read(&path);
        let value = document.root().to_value();
        assert!(Document::parse_as(value.to_yaml(), Format::Yaml).root().to_value() == value, "{path:?}");
        if document.format() == Format::Json {
            assert!(independently(&value.to_json()) == independently(document.source()), "{path:?}");
        }
    }
}

#[corpus_test]
fn every_operation_has_a_link_that_opens_it() {
    for (path, _, outline) in specs() {
        let links = Links::new(outline, Vec::new());
        for operation in 0..outline.operations.len() {
            let target: Target = links.first_place_of(operation).unwrap();
            assert_eq!(links.target(&links.fragment(target)), Some(target), "{path:?}");
        }
    }
}

#[corpus_test]
fn an_outline_needs_only_some_files_and_is_whole() {
    for (path, whole, expected) in specs().iter().filter(|(path, ..)| path.iter().any(|part| part == "multifile")) {
        let spec = Spec::new(read(path).keep()).unwrap();
        load_until_complete(spec, || spec.missing_for_outline());
        let outline = Outline::new(spec);
        let shape = |it: &Outline| it.tags.iter().map(|tag| (tag.name, tag.operations.clone())).collect::<Vec<_>>();
        assert_eq!(shape(&outline), shape(expected), "{path:?}");
        assert!(
            outline.broken_paths.is_empty() && outline.operations.iter().all(|it| it.failure().is_none()),
            "{path:?}"
        );
        assert!(spec.references().documents().len() < whole.references().documents().len(), "{path:?}");
    }
}
