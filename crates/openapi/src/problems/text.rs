//! What is wrong with a file's text, apart from what it describes.

use super::{Category, Checker};
use crate::{Document, Format, document::SyntaxProblem};

impl Checker {
    /// Reports each file once.
    pub(super) fn check_text(&mut self, document: &'static Document) {
        if !self.documents.insert(document.root().identity()) {
            return;
        }
        if let Some(error) = document.error() {
            self.report.add_in_text(Category::Syntax, document, error);
        }
        for warning in document.warnings().iter().chain(&odd_characters(document)) {
            self.report.add_in_text(Category::Text, document, warning);
        }
    }
}

/// The first of each kind of character that shows a mishap in saving or copying.
#[inline(never)]
fn odd_characters(document: &Document) -> Vec<SyntaxProblem> {
    let first = |before: &str, character: char, message: &str| {
        let start = memchr::memmem::find(document.source().as_bytes(), format!("{before}{character}").as_bytes())?;
        Some(SyntaxProblem { offset: start + before.len(), message: message.to_owned() })
    };
    let lost =
        first("", '\u{fffd}', "A character here is lost (\u{fffd}); part of the file was saved in another encoding");
    let unindented =
        first("\n", '\u{a0}', "This line starts with a no-break space (U+00A0), which does not indent in YAML");
    lost.into_iter().chain(unindented.filter(|_| document.format() == Format::Yaml)).collect()
}
