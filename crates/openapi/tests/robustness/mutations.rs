//! Damaged specs go through everything that the viewer does with one, and nothing panics.

use std::hint::black_box;

use fastrand::Rng;
use speclens_openapi::{
    Document, Format, Lines, Links, Operation, Outline, Spec, Value,
    auth::Scheme,
    detect::is_spec,
    example::{Example, Wishes, for_media_type},
    export::operation_as_markdown,
    problems::Checker,
    request::{BodyForm, BodyWishes, Context, Draft, Form},
    schema::Direction,
    search::Index,
    snippet::GENERATORS,
};

use crate::parse;

const SEEDS: [&str; 3] = [
    include_str!("../../../../example/openapi.yaml"),
    include_str!("../../../../fuzz/seeds/schemas.yaml"),
    include_str!("../../../../fuzz/seeds/swagger.json"),
];

const WRONG_VALUES: &str = r##"[
    null, true, -1, 0, 1e999, 99999999999999999999999, 0.1e-999, "", "é{", "😀}/", "%", "(", "array", "object", "path",
    [], {}, [null], [[]], {"$ref": "#"}, {"$ref": "#/paths"}, {"$ref": "é#é"}, {"$ref": 1},
    {"allOf": [{"$ref": "#/components/schemas/Plant"}, false]}, {"oneOf": []}, {"type": "array", "minItems": 1e30},
    {"type": "integer", "multipleOf": 0, "minimum": 5, "maximum": -1e400}, {"pattern": "(é{99999}){99999}["}
]"##;

#[test]
fn wrong_values_anywhere() {
    let mut random = Rng::with_seed(3);
    let wrong = parse(WRONG_VALUES.to_owned());
    let wrong: Vec<_> = wrong.root().items().map(|it| it.to_value()).collect();
    let mut opened = 0;
    for seed in SEEDS.map(|text| parse(text.to_owned()).root().to_value()).iter().cycle().take(300) {
        let mut value = seed.clone();
        for _ in 0..random.usize(1..25) {
            replace_somewhere(&mut value, &wrong, &mut random);
        }
        // Without its version a document goes no further.
        for (key, version) in ["openapi", "swagger"].into_iter().filter_map(|key| Some((key, seed.get(key)?))) {
            value.set(key, version.clone());
        }
        opened += open(value.to_json());
    }
    assert!(opened > 200, "only {opened} operations were left to open");
}

#[test]
fn wrong_characters_anywhere() {
    let mut random = Rng::with_seed(4);
    let mut opened = 0;
    for seed in SEEDS.iter().cycle().take(300) {
        let mut characters: Vec<char> = seed.chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..characters.len());
            characters[at] = random.choice("{}[]:,\"'\\&*!|>#%-? \t\r\né😀\0".chars().collect::<Vec<_>>()).unwrap();
        }
        opened += open(characters.into_iter().collect());
    }
    assert!(opened > 100, "only {opened} operations were left to open");
}

fn replace_somewhere(value: &mut Value, wrong: &[Value], random: &mut Rng) {
    let child = match value {
        Value::Array(items) => random.choice(items),
        Value::Object(entries) => random.choice(entries).map(|(_, child)| child),
        _ => return *value = random.choice(wrong).unwrap().clone(),
    };
    match child {
        Some(child) if random.u8(..12) == 0 => *child = random.choice(wrong).unwrap().clone(),
        Some(child) => replace_somewhere(child, wrong, random),
        None => {}
    }
}

/// Gives the number of operations.
fn open(text: String) -> usize {
    let document = parse(text).keep();
    black_box((is_spec(document), document.error().map(|it| Lines::new(document.source()).excerpt(it.offset))));
    let Some(spec) = Spec::new(document).filter(|_| document.error().is_none()) else { return 0 };
    let outline = Outline::new(spec);
    black_box((spec.info(), Scheme::all(spec), Links::new(&outline, Vec::new()).target("/a/b")));

    // Structure is checked against a schema that accepts all, which leaves the checks that are our own.
    let any_structure = Document::parse_as("{}".to_owned(), Format::Json).keep();
    black_box(Checker::new(spec, &outline.operations, any_structure).finish());
    let mut index = Index::new(spec, &outline, spec.schemas());
    while index.step() {}
    black_box((index.search("plnt é"), index.search("GET /plants/7?x")));

    outline.operations.iter().copied().for_each(try_out);
    outline.operations.len()
}

fn try_out(operation: Operation) {
    let spec = operation.spec;
    black_box((operation_as_markdown(operation), operation.callbacks()));
    let body = operation.request_body().and_then(Result::ok).and_then(|body| body.content.into_iter().next());
    let body = body.map(|media_type| {
        let example = Example::of_media_type(spec, &media_type).into_iter().next();
        let sample = for_media_type(spec, &media_type, example.as_ref(), &Wishes::new(Direction::Request));
        BodyForm::new(
            operation,
            &BodyWishes { media_type: &media_type, sample: sample.as_ref(), file_media_types: &[] },
        )
    });
    let form = Form { body, ..Form::new(operation, &|_| None) };
    for server in operation.servers().iter().filter_map(|server| server.url(spec, |_| None).ok()) {
        let (draft, context) = (Draft::default(), Context::at(server));
        black_box(form.complaint(&draft, &context));
        if let Ok(request) = form.request(&draft, &context) {
            black_box(GENERATORS.each_ref().map(|generator| generator.write(&request).ok()));
        }
    }
}
