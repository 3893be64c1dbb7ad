//! Short strings that match a regular expression.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
};

use regex_syntax::ast::{Ast, Repetition, RepetitionKind, RepetitionRange, parse::ParserBuilder};

use super::{
    classes::{first_of, is_in_perl_class, is_in_set, is_in_unicode_class},
    strings::MAX_CHARACTERS,
};

const MAX_PATTERN_BYTES: usize = 10_000;
const MAX_PATTERN_NESTING: u32 = 64;
/// How many parts of a pattern are visited for one string, since repeats can multiply without writing anything.
const MAX_STEPS: usize = 20_000;
/// The same for all the patterns of one example. Reading a byte of a pattern counts as `STEPS_PER_BYTE`.
const MAX_STEPS_IN_ALL: usize = 400_000;
const STEPS_PER_BYTE: usize = 8;
/// How far back a class looks for the letters that it goes on from.
const MAX_LOOK_BACK: usize = 16;
/// How often an open-ended repeat of one character is taken when no length is asked for.
const LIKED_REPEATS: usize = 3;

/// Characters in the order that they are liked. The second suits look-aheads that ask for one of each kind.
const PLAIN: &str =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890_-./:+=@!#$%&*?,;~^|<>()[]{}'\"`\\ \té中\n";
const MIXED: &str = "aA1!bB2@cC3#dD4$eE5%fF6&_-./:+= ";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Length {
    pub least: usize,
    pub most: Option<usize>,
}

impl Length {
    pub(super) fn allows(self, count: usize) -> bool {
        count >= self.least && self.most.is_none_or(|most| count <= most)
    }
}

/// The strings written for one example's patterns, each once.
#[derive(Default)]
pub(super) struct Matches {
    written: RefCell<HashMap<Wanted, Vec<String>>>,
    steps: Cell<usize>,
}

#[derive(PartialEq, Eq, Hash)]
struct Wanted {
    pattern: &'static str,
    length: Length,
    ordinal: usize,
}

impl Matches {
    /// Candidates, best first, for the caller to check: look-arounds and word boundaries are not followed.
    pub(super) fn of(&self, pattern: &'static str, length: Length, ordinal: usize) -> Vec<String> {
        if pattern.len() > MAX_PATTERN_BYTES {
            return Vec::new();
        }
        let write = || matching(pattern, length, ordinal, &self.steps);
        self.written.borrow_mut().entry(Wanted { pattern, length, ordinal }).or_insert_with(write).clone()
    }
}

fn matching(pattern: &str, length: Length, ordinal: usize, steps: &Cell<usize>) -> Vec<String> {
    if steps.get() > MAX_STEPS_IN_ALL {
        return Vec::new();
    }
    steps.set(steps.get() + pattern.len() * STEPS_PER_BYTE);
    // A pattern written as a JavaScript literal matches nothing, but its meaning is plain.
    let literal =
        pattern.strip_prefix('/').and_then(|rest| rest.trim_end_matches(['g', 'i', 'm', 'u']).strip_suffix('/'));
    let pattern = literal.filter(|inner| inner.starts_with('^') || inner.ends_with('$')).unwrap_or(pattern);
    let parser = ParserBuilder::new().nest_limit(MAX_PATTERN_NESTING).octal(true).build().parse(&simplified(pattern));
    let Ok(ast) = parser else { return Vec::new() };
    let palette = if pattern.contains("(?=") { MIXED } else { PLAIN };
    let mut candidates = Vec::new();
    let mut classes = HashMap::new();
    for branch in 0..if pattern.contains('|') { 3 } else { 1 } {
        let mut write = |liked_repeats, extra| {
            let classes = &mut classes;
            let mut writer = Writer {
                palette,
                classes,
                branch,
                ordinal,
                liked_repeats,
                extra,
                steps: 0,
                text: Vec::new(),
                run: None,
            };
            writer.write(&ast);
            steps.set(steps.get() + writer.steps);
            writer.text
        };
        let least = length.least.max(1);
        let shortest = write(0, 0).len();
        let stretched = write(0, least.saturating_sub(shortest));
        let mut padded = stretched.clone();
        padded.resize(least.max(padded.len()), 'a');
        for text in [write(LIKED_REPEATS, 0), stretched, padded] {
            candidates.extend((length.allows(text.len()) && !text.is_empty()).then(|| String::from_iter(text)));
        }
    }
    candidates.dedup();
    candidates
}

/// Rewrites what JavaScript allows and the parser does not: look-arounds go, and literal brackets get a backslash.
fn simplified(pattern: &str) -> String {
    let mut text = String::new();
    let (mut in_class, mut skipped_depth) = (false, 0_usize);
    let mut characters = pattern.chars();
    while let Some(character) = characters.next() {
        let (start, rest) = (text.len(), characters.as_str());
        let was_skipping = skipped_depth > 0;
        match character {
            '\\' => match characters.next() {
                Some(literal @ ('<' | '>')) => text.push(literal),
                escaped => text.extend(['\\'].into_iter().chain(escaped)),
            },
            '[' | '&' | '~' if in_class && !rest.starts_with(':') => text.extend(['\\', character]),
            '-' if in_class && ["\\w", "\\d", "\\s"].iter().any(|it| text.ends_with(it)) => text.push_str("\\-"),
            '[' | ']' => {
                in_class = character == '[';
                text.push(character);
            }
            '(' if !in_class && (was_skipping || ["?=", "?!", "?<=", "?<!"].iter().any(|it| rest.starts_with(it))) => {
                skipped_depth += 1;
            }
            ')' if !in_class && was_skipping => skipped_depth -= 1,
            _ => text.push(character),
        }
        if was_skipping {
            text.truncate(start);
        }
    }
    text
}

struct Writer<'a> {
    palette: &'static str,
    /// The characters to take from each class, by its offset in the pattern.
    classes: &'a mut HashMap<usize, Vec<char>>,
    /// Which alternative is taken.
    branch: usize,
    ordinal: usize,
    liked_repeats: usize,
    /// How many characters are still to be gained by repeating more than is needed.
    extra: usize,
    steps: usize,
    text: Vec<char>,
    run: Option<Run>,
}

/// The characters of one class that the text ends with.
#[derive(Clone, Copy)]
struct Run {
    class_offset: usize,
    length: usize,
    end: usize,
}

impl Writer<'_> {
    fn write(&mut self, ast: &Ast) {
        self.steps += 1;
        if self.is_spent() {
            return;
        }
        match ast {
            Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) => {}
            Ast::Literal(literal) => self.text.push(literal.c),
            Ast::Dot(_) => self.write_one(ast, &|_| true, &|| None),
            Ast::ClassPerl(class) => self.write_one(ast, &|it| is_in_perl_class(class, it), &|| None),
            Ast::ClassUnicode(class) => self.write_one(ast, &|it| is_in_unicode_class(class, it), &|| None),
            Ast::ClassBracketed(class) => {
                self.write_one(ast, &|it| is_in_set(&class.kind, it) != class.negated, &|| first_of(&class.kind));
            }
            Ast::Repetition(repetition) => self.repeat(repetition),
            Ast::Group(group) => self.write(&group.ast),
            Ast::Concat(concat) => concat.asts.iter().for_each(|ast| self.write(ast)),
            Ast::Alternation(alternation) => {
                let index = (self.branch + self.ordinal) % alternation.asts.len().max(1);
                alternation.asts.get(index).into_iter().for_each(|ast| self.write(ast));
            }
        }
    }

    fn repeat(&mut self, repetition: &Repetition) {
        let (least, most) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, 1),
            RepetitionKind::ZeroOrMore => (0, u32::MAX),
            RepetitionKind::OneOrMore => (1, u32::MAX),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, count),
            RepetitionKind::Range(RepetitionRange::AtLeast(least)) => (least, u32::MAX),
            RepetitionKind::Range(RepetitionRange::Bounded(least, most)) => (least, most),
        };
        let is_class = !matches!(*repetition.ast, Ast::Group(_) | Ast::Literal(_) | Ast::Repetition(_));
        let liked = if is_class && most > 1 { self.liked_repeats } else { 0 };
        for round in 0..most as usize {
            let is_extra = round >= liked.max(least as usize);
            if self.is_spent() || (is_extra && self.extra == 0) {
                break;
            }
            let (before, extra) = (self.text.len(), self.extra);
            self.extra = if is_extra { 0 } else { extra };
            self.write(&repetition.ast);
            if is_extra {
                self.extra = extra.saturating_sub(self.text.len() - before);
            }
            // What wrote nothing would write nothing again.
            if self.text.len() == before {
                break;
            }
        }
    }

    /// Takes the class's letters or digits in turn, so that `[a-z]{3}` reads `abc`.
    fn write_one(&mut self, class: &Ast, is_member: &dyn Fn(char) -> bool, fallback: &dyn Fn() -> Option<char>) {
        let (palette, offset) = (self.palette, class.span().start.offset);
        let members = self.classes.entry(offset).or_insert_with(|| {
            let mut members: Vec<_> = palette.chars().filter(|&it| is_member(it)).collect();
            if palette == PLAIN && members.iter().any(char::is_ascii_alphanumeric) {
                members.retain(char::is_ascii_alphanumeric);
            }
            if members.is_empty() {
                members.extend(PLAIN.chars().find(|&it| is_member(it)).or_else(fallback));
            }
            members
        });
        let run = match self.run {
            Some(run) if run.class_offset == offset && run.end == self.text.len() => run.length,
            _ => self.text.iter().rev().take(MAX_LOOK_BACK).take_while(|it| members.contains(it)).count(),
        };
        self.text.extend(members.get((run + self.ordinal) % members.len().max(1)));
        self.run = Some(Run { class_offset: offset, length: run + 1, end: self.text.len() });
    }

    fn is_spent(&self) -> bool {
        self.steps > MAX_STEPS || self.text.len() >= MAX_CHARACTERS
    }
}
