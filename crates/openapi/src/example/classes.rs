//! Which characters a class of a regular expression holds.

use regex_syntax::ast::{
    ClassAsciiKind, ClassPerl, ClassPerlKind, ClassSet, ClassSetBinaryOpKind, ClassSetItem, ClassUnicode,
    ClassUnicodeKind,
};

pub fn is_in_set(set: &ClassSet, character: char) -> bool {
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

pub fn is_in_perl_class(class: &ClassPerl, character: char) -> bool {
    let is_member = match class.kind {
        ClassPerlKind::Digit => character.is_ascii_digit(),
        ClassPerlKind::Space => character.is_whitespace(),
        ClassPerlKind::Word => character.is_ascii_alphanumeric() || character == '_',
    };
    is_member != class.negated
}

/// Knows the general categories as far as the palettes need, since Unicode's tables would weigh on the WASM.
pub fn is_in_unicode_class(class: &ClassUnicode, character: char) -> bool {
    let mut buffer = [0; 4];
    let name = match &class.kind {
        ClassUnicodeKind::OneLetter(letter) => letter.encode_utf8(&mut buffer),
        ClassUnicodeKind::Named(name) | ClassUnicodeKind::NamedValue { value: name, .. } => name.as_str(),
    };
    // Java's names are here too, since AWS's specs use them.
    let is_member = match name.trim_start_matches("Is") {
        "all" | "Any" | "Graph" | "Print" => character.is_ascii_graphic(),
        "XDigit" => character.is_ascii_hexdigit(),
        "Lu" | "Upper" | "Uppercase" | "Uppercase_Letter" => character.is_ascii_uppercase(),
        "Ll" | "Lower" | "Lowercase" | "Lowercase_Letter" => character.is_ascii_lowercase(),
        "L" | "Letter" | "Alpha" | "Alphabetic" | "Latin" | "Alnum" | "ASCII" => character.is_ascii_alphabetic(),
        "N" | "Nd" | "Number" | "Digit" => character.is_ascii_digit(),
        "P" | "Punct" | "Punctuation" => "-.!?,;".contains(character),
        "Z" | "Zs" | "Space" | "Blank" => character == ' ',
        "Han" => character == '中',
        _ => false,
    };
    is_member != class.is_negated()
}

/// A member of a class that has none of the palette's characters.
pub fn first_of(set: &ClassSet) -> Option<char> {
    let ClassSet::Item(item) = set else { return None };
    let items = if let ClassSetItem::Union(union) = item { &union.items[..] } else { std::slice::from_ref(item) };
    items.iter().find_map(|item| match item {
        ClassSetItem::Literal(literal) => Some(literal.c),
        ClassSetItem::Range(range) => Some(range.start.c),
        _ => None,
    })
}
