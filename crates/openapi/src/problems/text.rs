//! What is wrong with a file's text, apart from what it describes.

use super::{Category, Checker};
use crate::{
    Document, Format,
    document::{SyntaxProblem, is_odd_space},
};

impl Checker {
    /// Reports each file once.
    pub(super) fn check_text(&mut self, document: &'static Document) {
        if !self.documents.insert(document.root().identity()) {
            return;
        }
        if let Some(error) = document.error() {
            self.report.add_in_text(Category::Syntax, document, error);
        }
        for warning in
            document.encoding_warning().into_iter().chain(document.warnings()).chain(&odd_characters(document))
        {
            self.report.add_in_text(Category::Text, document, warning);
        }
    }
}

/// The first of each kind of character that shows a mishap in saving or copying.
#[inline(never)]
fn odd_characters(document: &Document) -> Vec<SyntaxProblem> {
    let source = document.source();
    let problem = |offset, message: &str| SyntaxProblem { offset, message: message.to_owned() };
    let mut problems = Vec::new();
    if let Some(offset) = memchr::memmem::find(source.as_bytes(), "\u{fffd}".as_bytes()) {
        let message = "A character here is lost (\u{fffd}); the file is read as UTF-8, but part of it was saved in another encoding";
        problems.push(problem(offset, message));
    }
    if document.format() == Format::Yaml && !source.is_ascii() {
        let odd_key = document.objects().find_map(|object| {
            let (key, _) = object.entries().find(|(key, _)| key.starts_with(is_odd_space))?;
            object.key_node(key)
        });
        let message = "This line starts with a no-break space (U+00A0), which does not indent in YAML";
        problems.extend(odd_key.map(|key| problem(key.offset(), message)));
    }
    problems
}
