//! Fills in every operation of the corpus, and compares the requests with those that npm's swagger-client builds.

use std::{
    io::{BufWriter, Write},
    process::{Command, Stdio},
};

use speclens_corpus_test::corpus_test;
use speclens_openapi::{
    Operation, Value,
    example::{Example, Wishes, for_media_type},
    request::{
        Body, BodyForm, BodyWishes, Context, Draft, Entry, Field, FieldKind, File, Form, PartContent, write_value,
    },
    schema::{Direction, Type},
    snippet::GENERATORS,
    spec::{MediaType, Role},
};

use crate::support;

const COMPARISON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/differential/swagger-client.js");

#[corpus_test]
fn requests_differ_from_swagger_client_only_for_a_reason() {
    let mut node = Command::new("node").arg(COMPARISON).stdin(Stdio::piped()).spawn().unwrap();
    let mut lines = BufWriter::new(node.stdin.take().unwrap());
    for (path, spec, outline) in support::specs().iter().filter(|(_, spec, _)| !spec.document().refers_to_other_files())
    {
        let name = path.file_name().unwrap().to_str().unwrap();
        writeln!(lines, "{}", Value::object([("file", name.into()), ("spec", spec.root().to_value())]).to_json())
            .unwrap();
        for &operation in outline.operations.iter().filter(|operation| operation.role == Role::Path) {
            let content = operation.request_body().and_then(Result::ok).map(|body| body.content).unwrap_or_default();
            for media_type in content.iter().map(Some).chain(content.is_empty().then_some(None)) {
                writeln!(lines, "{}", case(operation, media_type).to_json()).unwrap();
            }
        }
    }
    drop(lines);
    assert!(node.wait().unwrap().success());
}

/// The values given to every input, and the request that they make.
fn case(operation: Operation, media_type: Option<&MediaType>) -> Value {
    let body = media_type.map(|media_type| {
        let example = Example::of_media_type(operation.spec, media_type).into_iter().next();
        let sample = for_media_type(operation.spec, media_type, example.as_ref(), &Wishes::new(Direction::Request));
        let file_media_types = &["application/octet-stream", "image/", "audio/", "video/"].map(str::to_owned);
        BodyForm::new(operation, &BodyWishes { media_type, sample: sample.as_ref(), file_media_types })
    });
    let form = Form { body, ..Form::new(operation, &|_| None) };
    let (mut draft, mut values) = (Draft::default(), Vec::new());
    for field in form.parameters.iter().map(|(_, field)| field).chain(form.body.iter().flat_map(|body| &body.fields)) {
        let (entry, value) = filled(field);
        values.extend((!entry.is_blank()).then_some((field.key.as_str(), value)));
        draft.set(field, entry);
    }
    let request = form.request(&draft, &Context::at("https://example.com/base".parse().unwrap())).unwrap();
    assert!(GENERATORS[0].write(&request).is_ok() || request.check().is_err(), "{} has no snippet", operation.label());
    let content = |content: &PartContent| match content {
        PartContent::Text(text) => text.as_str().into(),
        PartContent::File(_) => Value::from("<file>"),
    };
    let body = match &request.body {
        None => Value::Null,
        Some(Body::Text(text)) => text.as_str().into(),
        Some(Body::File(_)) => "<file>".into(),
        Some(Body::Multipart(parts)) => Value::Array(
            parts.iter().map(|it| Value::Array(vec![it.name.as_str().into(), content(&it.content)])).collect(),
        ),
    };
    Value::object([
        ("method", operation.method.into()),
        ("path", operation.path.into()),
        ("mediaType", media_type.map_or(Value::Null, |it| it.name.into())),
        ("values", Value::object(values)),
        ("url", request.url.as_str().into()),
        ("headers", Value::object(request.headers.iter().map(|it| (it.name.as_str(), it.value.as_str().into())))),
        ("body", body),
    ])
}

fn filled(field: &Field) -> (Entry, Value) {
    match field.kind {
        FieldKind::Document(_) => {
            let text = if field.prefill.is_empty() && field.required { "text" } else { &field.prefill };
            (Entry::text(text), text.into())
        }
        FieldKind::Files { many, .. } => {
            let file = File { name: "file".into(), media_type: String::new(), bytes: b"<file>"[..].into() };
            let value = if many { Value::Array(vec!["<file>".into(); 2]) } else { "<file>".into() };
            (Entry { files: vec![file; 1 + usize::from(many)], ..Entry::default() }, value)
        }
        FieldKind::Value => {
            let example = field.generated_example().unwrap_or_else(|| {
                if field.schema.main_type() == Some(Type::Object) { r#"{"key":"text"}"# } else { "text" }.to_owned()
            });
            let text = write_value(&field.schema, &made_awkward(field.value(&example)));
            (Entry::text(&text), field.value(&text))
        }
    }
}

/// Strings get characters that need escaping, and lists a second item, so that delimiters show.
fn made_awkward(value: Value) -> Value {
    match value {
        Value::String(text) => format!("{text} é/&+,x").into(),
        Value::Array(items) if items.len() == 1 => Value::Array(vec![made_awkward(items[0].clone()); 2]),
        Value::Object(entries) => Value::Object(entries.into_iter().map(|(key, it)| (key, made_awkward(it))).collect()),
        other => other,
    }
}
