//! Opens every operation of the corpus, and of specs made to be costly, and lists the slowest.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "a benchmark fails as a test does")]

mod costly;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/corpus/support.rs"]
mod support;

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use speclens_openapi::{
    Document, Operation, Outline, Spec,
    example::{Example, Wishes, for_media_type},
    markup::markdown_to_unsafe_html,
    request::{BodyForm, BodyWishes, Context, Draft, Form},
    schema::{Direction, Schema},
    spec::MediaType,
};

const LISTED: usize = 15;

fn main() {
    if std::env::var_os("SPECLENS_CORPUS").is_some() {
        let mut timings = Vec::new();
        for (path, _, outline) in support::specs() {
            let file = path.file_name().unwrap().to_string_lossy();
            timings.extend(outline.operations.iter().map(|&it| (time(it), format!("{file}: {}", it.label()))));
        }
        report("The corpus", timings);
    } else {
        println!("The corpus is skipped: SPECLENS_CORPUS is not set.\n");
    }
    let costly = costly::specs().into_iter().map(|(name, text)| {
        let document = Document::parse(text, "https://example.com/openapi.yaml".parse().unwrap()).keep();
        assert_eq!(document.error(), None, "{name}");
        let outline = Outline::new(Spec::new(document).unwrap());
        eprintln!("{name}");
        (time(outline.operations[0]), format!("{name} ({} KB)", document.source().len().div_ceil(1000)))
    });
    report("Specs made to be costly", costly.collect());
}

fn report(title: &str, mut timings: Vec<(Duration, String)>) {
    timings.sort();
    let milliseconds = |(time, _): &(Duration, String)| time.as_secs_f64() * 1000.0;
    let at = |share: usize| milliseconds(&timings[timings.len() * share / 100]);
    println!("{title}: {} operations, median {:.2} ms, 99th percentile {:.1} ms\n", timings.len(), at(50), at(99));
    println!("| ms | Operation |\n|---|---|");
    for timing in timings.iter().rev().take(LISTED) {
        println!("| {:.1} | {} |", milliseconds(timing), timing.1);
    }
    println!();
}

fn time(operation: Operation) -> Duration {
    let start = Instant::now();
    open(operation);
    start.elapsed()
}

/// What the viewer works out for an open operation, with the first media type of the body and of every response.
fn open(operation: Operation) {
    let spec = operation.spec;
    black_box(operation.description().map(markdown_to_unsafe_html));
    let sample = |media_type: &MediaType, direction| {
        describe(&Schema::any(spec).below(media_type.schema), direction);
        for_media_type(spec, media_type, Example::of_media_type(spec, media_type).first(), &Wishes::new(direction))
    };
    for response in operation.responses() {
        black_box(response.content.first().and_then(|media_type| sample(media_type, Direction::Response)));
    }
    let content = operation.request_body().and_then(Result::ok).map(|body| body.content).unwrap_or_default();
    let body = content.first().map(|media_type| {
        let sample = sample(media_type, Direction::Request);
        BodyForm::new(operation, &BodyWishes { media_type, sample: sample.as_ref(), file_media_types: &[] })
    });
    let form = Form { body, ..Form::new(operation, &|_| None) };
    let (draft, context) = (Draft::default(), Context::at("https://example.com".parse().unwrap()));
    black_box((form.complaint(&draft, &context), form.request(&draft, &context).ok()));
}

/// The first rows of a schema's tree. The others are drawn when they are scrolled to.
fn describe(schema: &Schema, direction: Direction) {
    for property in schema.properties(direction).iter().take(30) {
        let schema = &property.schema;
        black_box((schema.type_label(), schema.constraints(), schema.first_values()));
        black_box(schema.description().map(markdown_to_unsafe_html));
    }
}
