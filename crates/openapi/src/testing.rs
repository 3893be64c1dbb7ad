//! Specs from inline text, for this crate's tests.

use crate::{Document, Operation, Outline, Spec};

/// The spec in `text`, served from `https://example.com/api/openapi.yaml`.
pub fn spec(text: &str) -> &'static Spec {
    let document = Document::parse(text.to_owned(), "https://example.com/api/openapi.yaml".parse().unwrap());
    assert_eq!(document.error(), None);
    Spec::new(document.keep()).expect("a version")
}

pub fn first_operation(text: &str) -> Operation {
    Outline::new(spec(text)).operations[0]
}
