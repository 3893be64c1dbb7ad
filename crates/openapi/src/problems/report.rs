//! The problems that were found, and where each one is.

use std::collections::{BTreeSet, HashSet};

use url::Url;

use crate::{
    Document, Node, NodeKey, Spec,
    document::SyntaxProblem,
    spec::{PATH_SECTIONS, Role, method_named},
    text,
};

/// How many errors are kept, and how many warnings.
pub const MAX_PROBLEMS: usize = 1000;
/// How much text one step counts lines in.
const BYTES_IN_A_STEP: usize = 256 * 1024;
/// How many characters of a message or a place are kept. Both quote the spec.
const MAX_TEXT_CHARACTERS: usize = 400;

#[derive(Debug, Default)]
pub struct Report {
    /// Errors and then warnings, each by file and position.
    pub problems: Vec<Problem>,
    pub errors: usize,
    pub warnings: usize,
    /// Whether problems were left out because of `MAX_PROBLEMS`.
    pub is_cut_short: bool,
    /// Files that are referred to, but were not checked because they have not been loaded.
    pub unloaded: BTreeSet<Url>,
    /// How many objects and examples could not be checked in full.
    pub unchecked: usize,
    /// The first of those, as a place.
    pub first_unchecked: Option<String>,
    seen: HashSet<(NodeKey, usize, String)>,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub category: Category,
    pub message: String,
    pub document: &'static Document,
    pub offset: usize,
    /// Counted from 1.
    pub line: usize,
    node: Option<Node<'static>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Category {
    /// The text could not be read to its end.
    Syntax,
    /// Against the official schema.
    Structure,
    Reference,
    /// Operation ids and parameters.
    Operation,
    /// What was read as its author meant it, such as a repeated key or a router's path.
    Text,
    Example,
}

impl Category {
    /// The others are warnings.
    pub fn is_error(self) -> bool {
        !matches!(self, Category::Text | Category::Example)
    }
}

impl Problem {
    /// Such as `GET /pets › responses › 200`; empty for a problem with the text or the whole document.
    pub fn place(&self) -> String {
        self.node.map(place_of).unwrap_or_default()
    }
}

impl Report {
    pub(super) fn add(&mut self, category: Category, node: Node<'static>, message: String) {
        self.add_for(node, category, node, message);
    }

    /// A problem at `node` that arises from how it is used at `place`.
    pub(super) fn add_for(&mut self, place: Node<'static>, category: Category, node: Node<'static>, message: String) {
        if node.is_non_finite_number() {
            return;
        }
        // A block starts on the line below its key, and the key is what a reader looks for.
        let key = node.as_text().is_none().then(|| node.parent()?.key_node(node.key()?)).flatten();
        let (document, offset) = (node.document(), key.unwrap_or(node).offset());
        self.push(Problem { category, message: shorten(&message), document, offset, line: 0, node: Some(place) });
    }

    pub(super) fn add_in_text(&mut self, category: Category, document: &'static Document, problem: &SyntaxProblem) {
        let (message, offset) = (shorten(&problem.message), problem.offset);
        self.push(Problem { category, message, document, offset, line: 0, node: None });
    }

    pub(super) fn add_unchecked(&mut self, node: Node) {
        self.unchecked += 1;
        self.first_unchecked.get_or_insert_with(|| place_of(node));
    }

    fn push(&mut self, problem: Problem) {
        let count = if problem.category.is_error() { &mut self.errors } else { &mut self.warnings };
        if *count >= MAX_PROBLEMS {
            self.is_cut_short = true;
        } else if self.seen.insert((problem.document.root().identity(), problem.offset, problem.message.clone())) {
            *count += 1;
            self.problems.push(problem);
        }
    }
}

/// Gives the problems their lines in one pass over each text, without an index of it.
#[derive(Default)]
pub struct LineCounter {
    next: usize,
    /// How far the count has come in the next problem's text, and how many lines have ended by there.
    offset: usize,
    lines_ended: usize,
}

impl LineCounter {
    #[inline(never)]
    pub fn after_sorting(report: &mut Report, spec: &Spec) -> LineCounter {
        report.seen = HashSet::new();
        report.problems.sort_by_key(|it| (!std::ptr::eq(it.document, spec.document()), it.document.url(), it.offset));
        LineCounter::default()
    }

    /// False once every problem has its line and its final place in the list.
    #[inline(never)]
    pub fn step(&mut self, report: &mut Report) -> bool {
        let Some(problem) = report.problems.get_mut(self.next) else {
            let (errors, warnings): (Vec<_>, _) = report.problems.drain(..).partition(|it| it.category.is_error());
            report.problems = [errors, warnings].concat();
            return false;
        };
        let (document, end) = (problem.document, problem.offset.min(self.offset + BYTES_IN_A_STEP));
        let rest = document.source().as_bytes().get(self.offset..).unwrap_or_default();
        let counted = rest.get(..end.saturating_sub(self.offset)).unwrap_or(rest);
        let ends = memchr::memchr2_iter(b'\n', b'\r', counted).filter(|&at| rest.get(at..at + 2) != Some(b"\r\n"));
        (self.offset, self.lines_ended) = (end, self.lines_ended + ends.count());
        if end == problem.offset {
            problem.line = self.lines_ended + 1;
            self.next += 1;
            if report.problems.get(self.next).is_some_and(|next| !std::ptr::eq(next.document, document)) {
                (self.offset, self.lines_ended) = (0, 0);
            }
        }
        true
    }
}

pub fn place_of(node: Node) -> String {
    // A key has no pointer of its own.
    let is_key = |holder: &Node| node.as_text().and_then(|name| holder.key_node(name)) == Some(node);
    let pointer = node.parent().filter(is_key).unwrap_or(node).pointer();
    let steps: Vec<_> = pointer.split('/').skip(1).map(|step| step.replace("~1", "/").replace("~0", "~")).collect();
    shorten(&match &steps[..] {
        [section, path, key, rest @ ..]
            if PATH_SECTIONS.contains(&(section, Role::Path))
                && let Some(method) = method_named(key) =>
        {
            [&[format!("{method} {path}")], rest].concat().join(" › ")
        }
        [components, rest @ ..] if components == "components" && !rest.is_empty() => rest.join(" › "),
        _ => steps.join(" › "),
    })
}

fn shorten(words: &str) -> String {
    text::shorten(words, MAX_TEXT_CHARACTERS)
}
