//! Reads any bytes as the viewer would. Nothing may panic, and what is written must read back the same.
#![no_main]

use std::hint::black_box;

use speclens_openapi::document::yaml_readers_agree;
use speclens_openapi::example::{self, Wishes};
use speclens_openapi::highlight::{Language, highlight};
use speclens_openapi::markup::markdown_to_unsafe_html;
use speclens_openapi::request::{Context, Draft, Form};
use speclens_openapi::schema::Direction;
use speclens_openapi::{Document, Format, Lines, Links, Operation, Outline, Spec, Target, decode, detect};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, _) = decode::decode(bytes.to_vec());
    for language in [Language::Json, Language::Yaml, Language::Xml, Language::Code] {
        let runs: String = highlight(&text, language).into_iter().map(|(_, run)| run).collect();
        assert_eq!(runs, text, "highlighting changed the text");
    }

    assert_ne!(yaml_readers_agree(&text), Some(false), "the YAML readers disagree");

    let document = Document::parse(text, "https://example.com/openapi".parse().unwrap());
    let lines = Lines::new(document.source());
    for problem in document.error().into_iter().chain(document.warnings()) {
        black_box(lines.excerpt(problem.offset));
    }
    check_round_trips(&document);

    // A spec keeps its document for the life of the process, so only those that are specs go further.
    if detect::is_spec(&document)
        && let Some(spec) = Spec::new(document.keep())
    {
        walk(spec);
    }
});

fn check_round_trips(document: &Document) {
    let value = document.root().to_value();
    for (format, text) in [(Format::Json, value.to_json()), (Format::Yaml, value.to_yaml())] {
        let again = Document::parse_as(text, format);
        assert_eq!(again.error(), None, "{}", again.source());
        assert_eq!(again.root().to_value(), value, "{}", again.source());
    }
}

fn walk(spec: &'static Spec) {
    black_box((spec.info(), spec.security_schemes(), spec.missing_for_outline()));
    for object in spec.document().objects() {
        black_box((spec.resolve(object).ok(), object.pointer()));
    }

    let outline = Outline::new(spec);
    for &operation in &outline.operations {
        open(spec, operation);
    }

    let links = Links::new(&outline, spec.schemas().into_iter().map(|(name, _)| name).collect());
    for operation in &outline.operations {
        black_box(operation.description().map(markdown_to_unsafe_html));
        black_box(links.destination(spec, &outline, operation.path));
    }
    for (tag, entry) in outline.tags.iter().enumerate() {
        for &operation in &entry.operations {
            let target = Target::Operation { tag, operation };
            let fragment = links.fragment(target);
            assert_eq!(links.target(&fragment), Some(target), "{fragment}");
        }
    }
}

fn open(spec: &'static Spec, operation: Operation) {
    black_box((operation.label(), operation.parameters(), operation.broken_parameters(), operation.request_body()));
    black_box((operation.responses(), operation.security(), operation.callbacks(), operation.code_samples()));
    black_box(spec.references().missing(operation.reference_roots()));
    let request = operation.request_body().and_then(Result::ok).into_iter().flat_map(|body| body.content);
    for media_type in request.chain(operation.responses().into_iter().flat_map(|response| response.content)) {
        black_box(example::for_media_type(spec, &media_type, None, &Wishes::new(Direction::Either)));
    }
    let (form, draft) = (Form::new(operation, &|_| None), Draft::default());
    for server in operation.servers().into_iter().take(2) {
        let Ok(url) = server.url(spec, |_| None) else { continue };
        black_box((form.request(&draft, &Context::at(url.clone())).ok(), form.complaint(&draft, &Context::at(url))));
    }
}
