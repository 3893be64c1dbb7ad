mod bodies;
mod inputs;
mod own_values;
mod parameters;
mod paths;
mod secrets;
mod servers;

use super::*;
use crate::{
    example::{Example, Wishes, for_media_type},
    schema::Direction,
    testing::first_operation,
};

/// The form of `POST path`, whose other fields are `operation`, with its first media type and example.
fn form(version: &str, path: &str, operation: &str) -> Form {
    let key = if version == "2.0" { "swagger" } else { "openapi" };
    let operation =
        first_operation(&format!("{key}: '{version}'\npaths: {{ '{path}': {{ post: {{ {operation} }} }} }}"));
    let body = operation.request_body().map(|body| {
        let media_type = &body.unwrap().content[0];
        let example = Example::of_media_type(operation.spec, media_type).into_iter().next();
        let sample = for_media_type(operation.spec, media_type, example.as_ref(), &Wishes::new(Direction::Request));
        let file_media_types = &["application/octet-stream", "image/", "audio/", "video/"].map(str::to_owned);
        BodyForm::new(operation, &BodyWishes { media_type, sample: sample.as_ref(), file_media_types })
    });
    Form { body, ..Form::new(operation, &|_| None) }
}

/// `∅` is an empty value that is sent, and `@a.png @b.png` are files that hold `<name>`.
fn draft(form: &Form, typed: &[(&str, &str)]) -> Draft {
    let file = |name: &str| File {
        name: name.to_owned(),
        media_type: if name.ends_with(".png") { "image/png" } else { "" }.to_owned(),
        bytes: format!("<{name}>").as_bytes().into(),
    };
    let mut draft = Draft::default();
    for &(key, text) in typed {
        let entry = match text.strip_prefix('@') {
            Some(names) => Entry { files: names.split(" @").map(file).collect(), ..Entry::default() },
            None if text == "∅" => Entry { sends_empty: true, ..Entry::default() },
            None => Entry::text(text),
        };
        draft.set(form.fields().find(|field| field.key == key).expect(key), entry);
    }
    draft
}

fn context() -> Context {
    Context::at("https://example.com/".parse().unwrap())
}

fn request(form: &Form, typed: &[(&str, &str)]) -> Request {
    form.request(&draft(form, typed), &context()).unwrap()
}

/// The target and each header, on a line each.
fn head(request: &Request) -> String {
    let headers: String = request.headers.iter().map(|header| format!("\n{}: {}", header.name, header.value)).collect();
    format!("{}{headers}", &request.url[url::Position::BeforePath..])
}
