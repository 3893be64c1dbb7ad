//! Short strings that match a regular expression.

use regex_syntax::ast::{
    Ast, ClassAsciiKind, ClassPerl, ClassPerlKind, ClassSet, ClassSetBinaryOpKind, ClassSetItem, ClassUnicode,
    ClassUnicodeKind, Repetition, RepetitionKind, RepetitionRange, parse::ParserBuilder,
};

use super::strings::MAX_CHARACTERS;

const MAX_PATTERN_BYTES: usize = 10_000;
const MAX_PATTERN_NESTING: u32 = 64;
/// How many parts of a pattern are visited for one string, since repeats can multiply without writing anything.
const MAX_STEPS: usize = 20_000;
/// How often an open-ended repeat of one character is taken when no length is asked for.
const LIKED_REPEATS: usize = 3;

/// Characters in the order that they are liked. The second suits look-aheads that ask for one of each kind.
const PLAIN: &str =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890_-./:+=@!#$%&*?,;~^|<>()[]{}'\"`\\ \té中\n";
const MIXED: &str = "aA1!bB2@cC3#dD4$eE5%fF6&_-./:+= ";

#[derive(Clone, Copy)]
pub(super) struct Length {
    pub least: usize,
    pub most: Option<usize>,
}

impl Length {
    pub(super) fn allows(self, count: usize) -> bool {
        count >= self.least && self.most.is_none_or(|most| count <= most)
    }
}

/// Candidates, best first, for the caller to check: look-arounds and word boundaries are not followed.
pub(super) fn matching(pattern: &str, length: Length, ordinal: usize) -> Vec<String> {
    if pattern.len() > MAX_PATTERN_BYTES {
        return Vec::new();
    }
    // A pattern written as a JavaScript literal matches nothing, but its meaning is plain.
    let literal =
        pattern.strip_prefix('/').and_then(|rest| rest.trim_end_matches(['g', 'i', 'm', 'u']).strip_suffix('/'));
    let pattern = literal.filter(|inner| inner.starts_with('^') || inner.ends_with('$')).unwrap_or(pattern);
    let parser = ParserBuilder::new().nest_limit(MAX_PATTERN_NESTING).octal(true).build().parse(&simplified(pattern));
    let Ok(ast) = parser else { return Vec::new() };
    let palette = if pattern.contains("(?=") { MIXED } else { PLAIN };
    let mut candidates = Vec::new();
    for branch in 0..3 {
        let write = |liked_repeats, extra| {
            let mut writer = Writer { palette, branch, ordinal, liked_repeats, extra, steps: 0, text: Vec::new() };
            writer.write(&ast);
            writer.text
        };
        let least = length.least.max(1);
        let stretched = write(0, least.saturating_sub(write(0, 0).len()));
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

struct Writer {
    palette: &'static str,
    /// Which alternative is taken.
    branch: usize,
    ordinal: usize,
    liked_repeats: usize,
    /// How many characters are still to be gained by repeating more than is needed.
    extra: usize,
    steps: usize,
    text: Vec<char>,
}

impl Writer {
    fn write(&mut self, ast: &Ast) {
        self.steps += 1;
        if self.is_spent() {
            return;
        }
        match ast {
            Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) => {}
            Ast::Literal(literal) => self.text.push(literal.c),
            Ast::Dot(_) => self.write_one(&|_| true, None),
            Ast::ClassPerl(class) => self.write_one(&|it| is_in_perl_class(class, it), None),
            Ast::ClassUnicode(class) => self.write_one(&|it| is_in_unicode_class(class, it), None),
            Ast::ClassBracketed(class) => {
                self.write_one(&|it| is_in_set(&class.kind, it) != class.negated, first_of(&class.kind));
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
        }
    }

    /// Takes the class's letters or digits in turn, so that `[a-z]{3}` reads `abc`.
    fn write_one(&mut self, is_member: &dyn Fn(char) -> bool, fallback: Option<char>) {
        let mut members: Vec<_> = self.palette.chars().filter(|&it| is_member(it)).collect();
        if self.palette == PLAIN && members.iter().any(char::is_ascii_alphanumeric) {
            members.retain(char::is_ascii_alphanumeric);
        }
        let run = self.text.iter().rev().take_while(|it| members.contains(it)).count();
        let liked = members.get((run + self.ordinal) % members.len().max(1)).copied();
        self.text.extend(liked.or_else(|| PLAIN.chars().find(|&it| is_member(it))).or(fallback));
    }

    fn is_spent(&self) -> bool {
        self.steps > MAX_STEPS || self.text.len() >= MAX_CHARACTERS
    }
}

fn is_in_set(set: &ClassSet, character: char) -> bool {
    match set {
        ClassSet::Item(item) => is_in_item(item, character),
        ClassSet::BinaryOp(operation) => {
            let (left, right) = (is_in_set(&operation.lhs, character), is_in_set(&operation.rhs, character));
            match operation.kind {
                ClassSetBinaryOpKind::Intersection => left && right,
                ClassSetBinaryOpKind::Difference => left && !right,
                ClassSetBinaryOpKind::SymmetricDifference => left != right,
            }
        }
    }
}

fn is_in_item(item: &ClassSetItem, character: char) -> bool {
    match item {
        ClassSetItem::Empty(_) => false,
        ClassSetItem::Literal(literal) => literal.c == character,
        ClassSetItem::Range(range) => (range.start.c..=range.end.c).contains(&character),
        ClassSetItem::Ascii(class) => {
            let is_member = match class.kind {
                ClassAsciiKind::Digit | ClassAsciiKind::Xdigit => character.is_ascii_digit(),
                ClassAsciiKind::Upper => character.is_ascii_uppercase(),
                ClassAsciiKind::Space | ClassAsciiKind::Blank => character == ' ',
                ClassAsciiKind::Punct => character.is_ascii_punctuation(),
                _ => character.is_ascii_lowercase(),
            };
            is_member != class.negated
        }
        ClassSetItem::Unicode(class) => is_in_unicode_class(class, character),
        ClassSetItem::Perl(class) => is_in_perl_class(class, character),
        ClassSetItem::Bracketed(class) => is_in_set(&class.kind, character) != class.negated,
        ClassSetItem::Union(union) => union.items.iter().any(|item| is_in_item(item, character)),
    }
}

fn is_in_perl_class(class: &ClassPerl, character: char) -> bool {
    let is_member = match class.kind {
        ClassPerlKind::Digit => character.is_ascii_digit(),
        ClassPerlKind::Space => character.is_whitespace(),
        ClassPerlKind::Word => character.is_ascii_alphanumeric() || character == '_',
    };
    is_member != class.negated
}

/// Knows the general categories as far as the palettes need, since Unicode's tables would weigh on the WASM.
fn is_in_unicode_class(class: &ClassUnicode, character: char) -> bool {
    let name = match &class.kind {
        ClassUnicodeKind::OneLetter(letter) => letter.to_string(),
        ClassUnicodeKind::Named(name) | ClassUnicodeKind::NamedValue { value: name, .. } => name.clone(),
    };
    let is_member = match name.as_str() {
        "Lu" | "Upper" | "Uppercase" | "Uppercase_Letter" => character.is_ascii_uppercase(),
        "Ll" | "Lower" | "Lowercase" | "Lowercase_Letter" => character.is_ascii_lowercase(),
        "L" | "Letter" | "Alpha" | "Alphabetic" | "Latin" | "Alnum" | "ASCII" => character.is_ascii_alphabetic(),
        "N" | "Nd" | "Number" | "Digit" => character.is_ascii_digit(),
        "P" | "Punct" | "Punctuation" => "-.!?,;".contains(character),
        "Z" | "Zs" => character == ' ',
        "Han" => character == '中',
        _ => false,
    };
    is_member != class.is_negated()
}

/// A member of a class that has none of the palette's characters.
fn first_of(set: &ClassSet) -> Option<char> {
    let ClassSet::Item(item) = set else { return None };
    let items = if let ClassSetItem::Union(union) = item { &union.items[..] } else { std::slice::from_ref(item) };
    items.iter().find_map(|item| match item {
        ClassSetItem::Literal(literal) => Some(literal.c),
        ClassSetItem::Range(range) => Some(range.start.c),
        _ => None,
    })
}
