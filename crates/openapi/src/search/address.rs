//! The operations that a pasted URL or a typed path belongs to.

use std::{cmp::Reverse, collections::HashSet};

use super::words::lower_case;
use crate::{Operation, Spec, path_template::Piece, spec::Role};

/// How many segments of an address are read.
const MAX_SEGMENTS: usize = 32;

pub struct Routes {
    routes: Vec<Route>,
    /// The path of each of the spec's servers.
    prefixes: Vec<Vec<String>>,
}

struct Route {
    entry: usize,
    methods: Vec<&'static str>,
    /// With each parameter as `{name}`.
    segments: Vec<String>,
    /// The segment whose parameter may stand for several.
    spanning: Option<usize>,
}

impl Routes {
    pub fn new(spec: &Spec) -> Routes {
        let urls = spec.servers().into_iter().filter_map(|server| server.url(spec, |_| None).ok());
        Routes { routes: Vec::new(), prefixes: urls.map(|url| segments_of(url.path())).collect() }
    }

    pub fn add(&mut self, entry: usize, operation: Operation) {
        if operation.role != Role::Path {
            return;
        }
        let template = operation.path_template();
        let has_optional = template.variables().any(|variable| variable.is_optional);
        for with_optional in [true, false].into_iter().take(1 + usize::from(has_optional)) {
            let (mut path, mut spanning) = (String::new(), None);
            for piece in &template.path {
                match piece {
                    Piece::Text(text) => path += text,
                    Piece::Variable(variable) if variable.is_optional && !with_optional => {}
                    Piece::Variable(variable) => {
                        path += &format!("{}{{{}}}", variable.prefix, variable.name.replace(['/', '?', '#'], "_"));
                        if variable.spans_segments && spanning.is_none() {
                            spanning = segments_of(&path).len().checked_sub(1);
                        }
                    }
                }
            }
            self.routes.push(Route { entry, methods: operation.methods(), segments: segments_of(&path), spanning });
        }
    }

    /// The entries, the best first. The address may stand among other words, as in `curl -X POST "https://…"`.
    pub fn find(&self, query: &str) -> Vec<usize> {
        let words = || query.split_whitespace().map(|word| word.trim_matches(['"', '\'', '`']));
        let address = words().find(|word| word.contains("://")).or_else(|| words().find(|word| word.contains('/')));
        let Some(address) = address else { return Vec::new() };
        let is_method = |word: &&str| self.routes.iter().any(|route| route.serves(word));
        let method = words().find(is_method);
        let path = address.split(['?', '#']).next().unwrap_or_default();
        let path = path.split_once("://").map_or(path, |(_, rest)| rest.split_once('/').map_or("", |(_, path)| path));
        let segments = segments_of(path);
        let mut found = Vec::new();
        for route in self.routes.iter().filter(|it| method.is_none_or(|method| it.serves(method))) {
            let fits = (0..segments.len().max(1)).filter_map(|skipped| {
                let (prefix, rest) = segments.split_at_checked(skipped)?;
                let is_known = skipped == 0 || self.prefixes.iter().any(|known| known == prefix);
                Some((is_known, route.fit(route.joined(rest).as_deref().unwrap_or(rest), is_known)?))
            });
            found.extend(fits.max().map(|(is_known, fit)| (is_known, fit, route.entry)));
        }
        // What follows an unknown prefix is a guess, worth showing only when no operation fits as a whole.
        if found.iter().any(|&(is_known, fit, _)| is_known && fit.is_whole) {
            found.retain(|&(is_known, ..)| is_known);
        }
        found.sort_unstable_by_key(|&(is_known, fit, entry)| (Reverse((fit, is_known)), entry));
        let mut seen = HashSet::new();
        found.into_iter().map(|(.., entry)| entry).filter(|&entry| seen.insert(entry)).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    score: isize,
    is_whole: bool,
}

impl Route {
    fn serves(&self, method: &str) -> bool {
        self.methods.iter().any(|own| own.eq_ignore_ascii_case(method))
    }

    /// `segments` with those that one parameter stands for as one. `None` if there are none to join.
    fn joined(&self, segments: &[String]) -> Option<Vec<String>> {
        let extra = segments.len().checked_sub(self.segments.len()).filter(|&extra| extra > 0)?;
        let (before, rest) = segments.split_at_checked(self.spanning?)?;
        let (spanned, after) = rest.split_at_checked(extra + 1)?;
        Some([before, &[spanned.join("/")], after].concat())
    }

    /// Fixed segments count most. With `is_anchored`, the path may also be unfinished, or run on past a last parameter.
    fn fit(&self, segments: &[String], is_anchored: bool) -> Option<Fit> {
        let extra = segments.len() as isize - self.segments.len() as isize;
        let ends_in_parameter = self.segments.last().is_some_and(|last| last.ends_with('}'));
        if (extra != 0 && !is_anchored) || (extra > 0 && !ends_in_parameter) {
            return None;
        }
        let (mut score, mut is_whole) = (0, extra == 0);
        for (place, (template, segment)) in self.segments.iter().zip(segments).enumerate() {
            if template == segment && !template.contains('{') {
                score += 20;
            } else if template.contains('{') && fills(template, segment) {
                score +=
                    if template == segment || !template.starts_with('{') || !template.ends_with('}') { 4 } else { 0 };
            } else if is_anchored && place + 1 == segments.len() && template.starts_with(segment.as_str()) {
                (score, is_whole) = (score + 16, false);
            } else {
                return None;
            }
        }
        let is_telling = score > 0 || (is_whole && is_anchored);
        is_telling.then_some(Fit { score: score + if is_whole { 12 } else { -extra.abs() }, is_whole })
    }
}

/// Whether `segment` is `template`, such as `{name}.json`, with something in place of each parameter.
fn fills(template: &str, segment: &str) -> bool {
    let mut pieces = template.split('{').map(|piece| piece.split_once('}').map_or(piece, |(_, fixed)| fixed));
    let inner = pieces.next().and_then(|first| segment.strip_prefix(first)?.strip_suffix(pieces.next_back()?));
    inner.and_then(|inner| pieces.try_fold(inner, |rest, piece| Some(rest.split_once(piece)?.1))).is_some()
}

fn segments_of(path: &str) -> Vec<String> {
    let segments = path.split(['?', '#']).next().unwrap_or_default().split('/').filter(|it| !it.is_empty());
    let decode = |segment| lower_case(&percent_encoding::percent_decode_str(segment).decode_utf8_lossy());
    segments.take(MAX_SEGMENTS).map(decode).collect()
}
