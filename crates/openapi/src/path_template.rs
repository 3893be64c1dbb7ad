//! The one reader of path templates. Besides OpenAPI's `{name}`, it knows what routers and gateways write.

/// A longer template or expression is taken for text, which bounds the search for closing brackets.
const MAX_TEMPLATE_BYTES: usize = 4096;
const MAX_EXPRESSION_BYTES: usize = 1024;

#[derive(Debug, Default, PartialEq)]
pub struct PathTemplate<'a> {
    pub path: Vec<Piece<'a>>,
    pub query: Vec<Pair<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece<'a> {
    Text(&'a str),
    Variable(Variable<'a>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Variable<'a> {
    pub name: &'a str,
    /// The whole expression, such as `{id:[0-9]+}`.
    pub written: &'a str,
    /// What goes before a value and is left out with it, as in `{.format}`.
    pub prefix: &'a str,
    /// Whether the name goes before the value, as in `{;id}`.
    pub is_matrix: bool,
    pub is_optional: bool,
    /// Whether a slash in the value separates segments.
    pub spans_segments: bool,
    /// Whether other reserved characters pass too, as in `{+path}`.
    pub allows_reserved: bool,
}

/// One `key=value` of a query that is written in the path.
#[derive(Debug, PartialEq)]
pub struct Pair<'a> {
    pub key: &'a str,
    /// All of it, key included.
    pub pieces: Vec<Piece<'a>>,
}

/// Whether the operation has a parameter of this name. It is asked only where the text alone leaves a doubt.
pub type IsDeclared<'a> = &'a dyn Fn(&str) -> bool;

impl<'a> PathTemplate<'a> {
    pub fn read(template: &'a str, is_declared: IsDeclared) -> PathTemplate<'a> {
        if template.len() > MAX_TEMPLATE_BYTES {
            return PathTemplate { path: vec![Piece::Text(template)], query: Vec::new() };
        }
        let mut reader = Reader { template: PathTemplate::default(), is_in_query: false, is_declared };
        reader.read(template);
        reader.template
    }

    /// Those of the path, then those of the query.
    pub fn variables(&self) -> impl Iterator<Item = Variable<'a>> {
        variables_in(&self.path).chain(self.query.iter().flat_map(Pair::variables))
    }
}

impl<'a> Pair<'a> {
    pub fn variables(&self) -> impl Iterator<Item = Variable<'a>> {
        variables_in(&self.pieces)
    }
}

impl Variable<'_> {
    /// Whether it is written as OpenAPI says, or as the gateways that are configured in OpenAPI demand.
    pub fn is_standard(&self) -> bool {
        let inside = self.written.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        inside.and_then(|it| it.strip_prefix(self.name)).is_some_and(|mark| matches!(mark, "" | "+" | "=**"))
    }
}

pub fn variables_in<'a>(pieces: &[Piece<'a>]) -> impl Iterator<Item = Variable<'a>> {
    pieces.iter().filter_map(|piece| match piece {
        Piece::Variable(variable) => Some(*variable),
        Piece::Text(_) => None,
    })
}

struct Reader<'a, 'd> {
    template: PathTemplate<'a>,
    is_in_query: bool,
    is_declared: IsDeclared<'d>,
}

impl<'a> Reader<'a, '_> {
    fn read(&mut self, mut rest: &'a str) {
        const MARKS: [char; 9] = ['{', '<', '(', '[', ':', '*', '?', '&', '#'];
        while let Some(first) = rest.chars().next() {
            let length = match first {
                // Some specs tell operations on one path apart by a fragment, which is never sent.
                '#' => return,
                '?' if !self.is_in_query => self.start_pair(rest),
                '&' if self.is_in_query => self.start_pair(rest),
                _ => self.expression(rest).unwrap_or_else(|| {
                    let next_mark = rest.match_indices(MARKS).map(|(at, _)| at).find(|&at| at > 0);
                    let text = rest.get(..next_mark.unwrap_or(rest.len())).unwrap_or(rest);
                    self.push(Piece::Text(text));
                    text.len()
                }),
            };
            rest = rest.get(length..).unwrap_or_default();
        }
    }

    /// `rest` starts with the separator, whose length is returned.
    fn start_pair(&mut self, rest: &'a str) -> usize {
        self.is_in_query = true;
        let key = rest.split(['?', '&', '=', '#']).nth(1).unwrap_or_default();
        self.template.query.push(Pair { key, pieces: Vec::new() });
        1
    }

    fn push(&mut self, piece: Piece<'a>) {
        match self.template.query.last_mut().filter(|_| self.is_in_query) {
            Some(pair) => pair.pieces.push(piece),
            None => self.template.path.push(piece),
        }
    }

    /// Reads the expression that `rest` starts with, if any, and returns its length.
    fn expression(&mut self, rest: &'a str) -> Option<usize> {
        if rest.starts_with('{') && !rest.starts_with("{/:") {
            let (written, inside) = enclosed(rest, '{', '}')?;
            self.braces(written, inside);
            return Some(written.len());
        }
        let variable = angle_brackets(rest)
            .or_else(|| named_group(rest))
            .or_else(|| optional_group(rest))
            .or_else(|| self.marked_name(rest))?;
        self.push(Piece::Variable(variable));
        Some(variable.written.len())
    }

    fn braces(&mut self, written: &'a str, inside: &'a str) {
        // In Go, `{$}` marks the end of the path.
        if inside == "$" {
            return;
        }
        if inside.chars().all(is_name_character) || (self.is_declared)(inside) {
            let spans_segments = routed(inside).spans_segments || inside.starts_with('+');
            return self.push(Piece::Variable(Variable {
                name: inside,
                written,
                spans_segments,
                ..Variable::default()
            }));
        }
        // RFC 6570: an operator, then a list of names.
        let operator = inside.get(..1).filter(|first| "+/.;?&#".contains(first)).unwrap_or_default();
        let names = inside.get(operator.len()..).unwrap_or_default();
        if operator.is_empty() && (!names.contains(',') || names.contains([':', '='])) {
            return self.push(Piece::Variable(Variable { written, ..routed(inside) }));
        }
        for (index, name) in names.split(',').enumerate() {
            let variable = Variable { written, is_optional: true, ..routed(name) };
            match operator {
                "#" => {}
                "?" | "&" => {
                    let pieces = vec![Piece::Text(variable.name), Piece::Text("="), Piece::Variable(variable)];
                    self.template.query.push(Pair { key: variable.name, pieces });
                }
                "/" | "." => self.push(Piece::Variable(Variable { prefix: operator, ..variable })),
                ";" => self.push(Piece::Variable(Variable { is_matrix: true, ..variable })),
                _ => self.push(Piece::Variable(Variable {
                    prefix: if index == 0 { "" } else { "," },
                    is_optional: false,
                    spans_segments: operator == "+",
                    allows_reserved: operator == "+",
                    ..variable
                })),
            }
        }
    }

    /// Express's, Rails's and Gin's `:id`, `:id?`, `:id(\d+)`, `:path*` and `*path`. A real path may hold such text,
    /// as `/jobs:cancel` does, so it counts only at the start of a word, and for a declared name.
    fn marked_name(&self, rest: &'a str) -> Option<Variable<'a>> {
        let Some(Piece::Text(before)) = self.template.path.last().filter(|_| !self.is_in_query) else { return None };
        let name = leading_name(rest.strip_prefix([':', '*'])?);
        if !before.ends_with(['/', '.', '-']) || name.is_empty() || !(self.is_declared)(name) {
            return None;
        }
        let after_name = rest.get(1 + name.len()..)?;
        let (group, pattern) =
            enclosed(after_name, '(', ')').filter(|_| !after_name.starts_with("(.:")).unwrap_or_default();
        let after_group = after_name.get(group.len()..)?;
        let is_mark =
            |mark: &&str| matches!(*mark, "?" | "*" | "+") && matches!(after_group.get(1..2), None | Some("/"));
        let mark = after_group.get(..1).filter(is_mark).unwrap_or_default();
        Some(Variable {
            name,
            written: rest.get(..1 + name.len() + group.len() + mark.len())?,
            is_optional: matches!(mark, "?" | "*"),
            spans_segments: rest.starts_with('*') || matches!(mark, "*" | "+") || takes_slashes(pattern),
            ..Variable::default()
        })
    }
}

/// A name with a router's marks: `id:[0-9]+`, `id:int?`, `id=5`, `name=shelves/*`, `*rest`, `proxy+` or `rest...`.
fn routed(inside: &str) -> Variable<'_> {
    let (marked, rule) = inside.split_at_checked(inside.find([':', '=']).unwrap_or(inside.len())).unwrap_or_default();
    let marked = marked.trim();
    let name = marked.trim_start_matches('*').trim_end_matches("...").trim_end_matches(['+', '*', '?']);
    let (constraint, template) = (rule.strip_prefix(':').unwrap_or_default(), rule.strip_prefix('='));
    // A regular expression may end in a `?` of its own.
    let is_marked_optional = constraint.starts_with(char::is_alphabetic) && constraint.ends_with('?');
    let has_default = template.is_some_and(|it| !it.contains(['*', '/']));
    Variable {
        name,
        is_optional: marked.ends_with('?') || is_marked_optional || has_default,
        spans_segments: marked.trim_end_matches('?') != name
            || takes_slashes(constraint.trim())
            || template.is_some_and(|it| it.contains('/') || it.contains("**")),
        ..Variable::default()
    }
}

/// Flask's and Django's `<id>` and `<path:name>`.
fn angle_brackets(rest: &str) -> Option<Variable<'_>> {
    let (written, inside) = enclosed(rest, '<', '>')?;
    let (converter, name) = inside.rsplit_once(':').unwrap_or(("", inside));
    let variable = Variable { name, written, spans_segments: takes_slashes(converter), ..Variable::default() };
    is_name(name).then_some(variable)
}

/// Django's `(?P<id>[0-9]+)`.
fn named_group(rest: &str) -> Option<Variable<'_>> {
    let (written, inside) = enclosed(rest, '(', ')')?;
    let (name, pattern) = inside.strip_prefix("?P<").or(inside.strip_prefix("?<"))?.split_once('>')?;
    Some(Variable { name, written, spans_segments: takes_slashes(pattern), ..Variable::default() })
}

/// Rails's `(.:format)`, Slim's `[/{id}]` and Express's `{/:id}`.
fn optional_group(rest: &str) -> Option<Variable<'_>> {
    let brackets = [('(', ')'), ('[', ']'), ('{', '}')];
    let (written, inside) = brackets.into_iter().find_map(|(open, close)| enclosed(rest, open, close))?;
    let (prefix, expression) = inside.split_at_checked(1).filter(|(prefix, _)| matches!(*prefix, "/" | "."))?;
    let variable = match enclosed(expression, '{', '}') {
        Some((whole, inside)) if whole == expression => routed(inside),
        _ => routed(expression.strip_prefix(':').filter(|name| is_name(name))?),
    };
    Some(Variable { written, prefix, is_optional: true, ..variable })
}

/// Whether a router's converter or regular expression lets a value hold a slash.
fn takes_slashes(rule: &str) -> bool {
    if matches!(rule, "path" | "*" | "**" | "wildcard") {
        return true;
    }
    let (mut is_in_negated_class, mut characters) = (false, rule.chars().peekable());
    while let Some(character) = characters.next() {
        match (character, characters.peek()) {
            ('\\', Some(escaped)) if *escaped != '/' => _ = characters.next(),
            ('[', Some('^')) => is_in_negated_class = true,
            (']', _) => is_in_negated_class = false,
            ('/', _) | ('.', Some('*' | '+')) if !is_in_negated_class => return true,
            _ => {}
        }
    }
    false
}

/// The start of `text` from `open` to its matching `close`, with and without the two.
fn enclosed(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let mut characters = text.strip_prefix(open)?.char_indices().take(MAX_EXPRESSION_BYTES);
    let mut depth = 0_usize;
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            _ if character == open => depth += 1,
            _ if character == close && depth > 0 => depth -= 1,
            _ if character == close && at > 0 => return Some((text.get(..at + 2)?, text.get(1..=at)?)),
            _ if character == close => return None,
            _ => {}
        }
    }
    None
}

fn leading_name(text: &str) -> &str {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or_default()
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_name_character)
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-')
}
