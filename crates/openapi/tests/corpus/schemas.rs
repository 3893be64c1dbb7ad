//! Every schema of the corpus opens, and the examples generated for it are valid.

use std::{
    collections::HashSet,
    io::Write,
    path::Path,
    process::{Command, Stdio},
};

use speclens_corpus_test::corpus_test;
use speclens_openapi::{
    Node, Operation, Outline, Spec, Value,
    example::{self, Example, Generated, Wishes},
    schema::{Direction, Schema, Usage},
    spec::{MediaType, Parameter},
};

use crate::support;

/// The most text that a generated example may have.
const MAX_EXAMPLE_BYTES: usize = 200_000;

#[corpus_test]
fn every_schema_opens_to_its_leaves() {
    for (path, spec, outline) in support::specs() {
        let roots = roots(spec, outline);
        let mut pending: Vec<_> = roots.iter().map(|&(node, _)| Schema::new(spec, node)).collect();
        let mut seen = HashSet::new();
        while let Some(schema) = pending.pop() {
            if !seen.insert(schema.parts().to_vec()) {
                continue;
            }
            assert!(!schema.type_label().is_empty(), "{path:?}: {:?}", schema.parts());
            assert!(schema.constraints().iter().all(|phrase| !phrase.is_empty()));
            if let Some(choice) = schema.choice() {
                assert_eq!(schema.variant_labels(&choice).len(), choice.variants.len());
                pending.extend((0..choice.variants.len()).map(|index| schema.choose(&choice, index)));
            }
            pending.extend(schema.properties(Direction::Either).into_iter().map(|property| property.schema));
            pending.extend(schema.rules().into_iter().map(|rule| rule.schema));
            pending
                .extend(schema.prefix_items().into_iter().chain(schema.items()).chain(schema.additional_properties()));
        }
        if let Some(&(_, first)) = spec.schemas().first() {
            let users = Usage::new(spec, &outline.operations).operations_using(first, &outline.operations);
            assert!(users.len() <= outline.operations.len());
        }
    }
}

#[corpus_test]
fn every_body_has_its_examples_written() {
    for (path, spec, outline) in support::specs() {
        let mut seen = HashSet::new();
        for (media_type, direction) in operations(outline).into_iter().flat_map(media_types) {
            let wishes = Wishes::new(direction);
            for own in Example::of_media_type(spec, &media_type).into_iter().filter(Example::has_content) {
                let sample = example::for_media_type(spec, &media_type, Some(&own), &wishes);
                assert_eq!(sample.is_some(), own.data.is_some() || own.serialized.is_some(), "{path:?}: {own:?}");
            }
            if seen.insert((media_type.schema.and_then(|it| spec.resolve(it).ok()), media_type.name, direction)) {
                let sample = example::for_media_type(spec, &media_type, None, &wishes).unwrap_or_default();
                assert!(sample.text.len() < MAX_EXAMPLE_BYTES, "{path:?}: {:?}", media_type.schema);
            }
        }
    }
}

#[corpus_test]
fn generated_examples_are_valid_to_ajv() {
    let Validity { count, valid, impossible, in_operations, valid_in_operations } =
        validity("Generated", example::generate_without_own_values);
    assert!(valid * 100 >= (count - impossible) * 99);
    assert!(valid_in_operations * 100 >= in_operations * 99);

    // Authors' values are shown as they were meant, valid or not, so this rate is about the corpus.
    let shown = validity("With authors' own values", example::generate);
    assert_eq!(shown.count, count);
}

struct Validity {
    count: usize,
    valid: usize,
    /// Of the invalid ones, those for which Ajv shows that no value is valid.
    impossible: usize,
    in_operations: usize,
    valid_in_operations: usize,
}

fn validity(title: &str, generate: fn(&Schema, &Wishes) -> Generated) -> Validity {
    let real = support::specs().iter().filter(|(path, ..)| path.parent().is_some_and(|it| it.ends_with("real")));
    let (mut documents, mut count, mut in_operations) = (Vec::new(), 0, 0);
    for (path, spec, outline) in real {
        let case = |(node, direction): (Node<'static>, Direction)| {
            Value::object([
                ("place", node.pointer().into()),
                ("direction", format!("{direction:?}").into()),
                ("schema", node.to_value()),
                ("value", generate(&Schema::new(spec, node), &Wishes::new(direction)).value),
            ])
        };
        let roots = roots(spec, outline);
        in_operations += roots.iter().filter(|(_, direction)| *direction != Direction::Either).count();
        let cases: Vec<_> = roots.into_iter().map(case).collect();
        count += cases.len();
        let name = path.file_name().unwrap().to_str().unwrap().into();
        documents.push(Value::object([
            ("name", name),
            ("document", spec.root().to_value()),
            ("cases", Value::Array(cases)),
        ]));
    }
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/corpus/check-examples.js");
    let mut node = Command::new("node").arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    node.stdin.take().unwrap().write_all(Value::Array(documents).to_json().as_bytes()).unwrap();
    let output = node.wait_with_output().unwrap();
    assert!(output.status.success(), "Ajv did not run: `npm ci` installs it");
    let faults = String::from_utf8(output.stdout).unwrap();
    let valid = count - faults.lines().count();
    let impossible = faults.lines().filter(|line| line.contains("no value is valid")).count();
    let valid_in_operations = in_operations - faults.lines().filter(|line| !line.contains("(Either)")).count();
    println!(
        "{faults}{title}: valid are {valid} of {count}; for {impossible} of the others, Ajv shows that no value is valid"
    );
    println!("Valid in operations, which leaves out the list of schemas: {valid_in_operations} of {in_operations}");
    Validity { count, valid, impossible, in_operations, valid_in_operations }
}

/// The named schemas and those of every parameter, header and body, each once for a direction.
fn roots(spec: &'static Spec, outline: &Outline) -> Vec<(Node<'static>, Direction)> {
    let mut roots: Vec<_> = spec.schemas().into_iter().map(|(_, node)| (node, Direction::Either)).collect();
    for operation in operations(outline) {
        let headers = operation.responses().into_iter().flat_map(|response| response.headers).flatten();
        let with = |direction| move |parameter: Parameter| Some((parameter.schema?, direction));
        roots.extend(operation.parameters().into_iter().filter_map(with(Direction::Request)));
        roots.extend(headers.filter_map(with(Direction::Response)));
        for (media_type, direction) in media_types(operation) {
            roots.extend(media_type.schema.into_iter().chain(media_type.item_schema).map(|node| (node, direction)));
        }
    }
    let mut seen = HashSet::new();
    roots.retain(|&(node, direction)| seen.insert((spec.resolve(node).unwrap_or(node), direction)));
    roots
}

/// With their callbacks.
fn operations(outline: &Outline) -> Vec<Operation> {
    let callbacks = outline.operations.iter().flat_map(|operation| operation.callbacks());
    callbacks.flat_map(|callback| callback.operations).flatten().chain(outline.operations.iter().copied()).collect()
}

fn media_types(operation: Operation) -> Vec<(MediaType, Direction)> {
    let requests = operation.request_body().into_iter().flatten().flat_map(|body| body.content);
    let responses = operation.responses().into_iter().flat_map(|response| response.content);
    requests.map(|it| (it, Direction::Request)).chain(responses.map(|it| (it, Direction::Response))).collect()
}
