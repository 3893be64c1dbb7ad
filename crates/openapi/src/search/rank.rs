//! Which entries have a query's words, and in what order to show them.

use super::{Field, Index, Text, words};
use crate::spec::Role;

/// How many words of a query count.
const MAX_QUERY_WORDS: usize = 12;
/// A word is looked for inside other words from this length. One character of Chinese or Japanese has three bytes.
pub const MIN_INNER_BYTES: usize = 3;
/// How many of the best entries are looked at again for the query as a whole.
const MAX_RESCORED: usize = 200;
/// How much of a text is searched for the query as a whole.
const MAX_RESCORED_BYTES: usize = 2000;
/// How many words that were taken for a mistyped one are marked.
const MAX_MARKED_WORDS: usize = 32;

/// An entry's best text for one word of the query.
#[derive(Clone, Copy, Default)]
struct Match<'a> {
    score: f32,
    text: Option<&'a Text>,
}

struct Candidate<'a> {
    entry: usize,
    score: f32,
    reason: Option<&'a Text>,
}

/// An entry's place, and the text that shows why it was found.
type Found<'a> = (usize, Option<&'a Text>);

impl Index {
    /// The entries that have every word of `query`, the best first, and the words to mark in them.
    pub(super) fn find_words(&self, query: &str) -> (Vec<Found<'_>>, Vec<String>) {
        let wanted: Vec<_> = words::runs(query).map(words::lower_case).take(MAX_QUERY_WORDS).collect();
        let mut marked = wanted.clone();
        let everything = if wanted.is_empty() { 0..0 } else { 0..self.entries.len() };
        let mut candidates: Vec<_> = everything.map(|entry| Candidate { entry, score: 0.0, reason: None }).collect();
        for word in &wanted {
            if candidates.is_empty() {
                break;
            }
            let matches = self.matches(word, &mut marked);
            candidates.retain_mut(|candidate| {
                let Some(&Match { score, text: Some(text) }) = matches.get(candidate.entry) else { return false };
                candidate.score += score;
                let is_hidden = !matches!(text.field, Field::Title | Field::Path | Field::Method);
                if is_hidden && candidate.reason.is_none_or(|reason| weight(text.field) < weight(reason.field)) {
                    candidate.reason = Some(text);
                }
                true
            });
        }
        let by_score = |a: &Candidate, b: &Candidate| b.score.total_cmp(&a.score).then(a.entry.cmp(&b.entry));
        candidates.sort_unstable_by(by_score);
        let phrase: Vec<_> = wanted.iter().map(String::as_str).filter(|word| !is_article(word)).collect();
        for candidate in candidates.iter_mut().take(MAX_RESCORED) {
            candidate.score = self.score_as_a_whole(candidate, &phrase);
        }
        candidates.sort_unstable_by(by_score);
        (candidates.into_iter().map(|candidate| (candidate.entry, candidate.reason)).collect(), marked)
    }

    /// One for each entry. A typo is assumed only when nothing has the word as it was typed.
    fn matches(&self, wanted: &str, marked: &mut Vec<String>) -> Vec<Match<'_>> {
        let alike = |likeness: &dyn Fn(&str) -> Option<f32>| -> Vec<_> {
            self.words.iter().filter_map(|(word, places)| Some((&**word, places, likeness(word)?))).collect()
        };
        let mut found = alike(&|word| likeness_as_typed(wanted, word));
        if found.is_empty() {
            let wanted_letters = letters(wanted);
            found = alike(&|word| likeness_with_typo(wanted, wanted_letters, word));
        }
        let mut matches = vec![Match::default(); self.entries.len()];
        for (word, places, likeness) in found {
            if !word.contains(wanted) && marked.len() < MAX_MARKED_WORDS {
                marked.push(word.to_owned());
            }
            for text in places.iter().filter_map(|&place| self.texts.get(place as usize)) {
                // A word says more about a short text than about a long one.
                let score = likeness * weight(text.field) * (1.0 + 0.5 / f32::from(text.word_count));
                if let Some(best) = matches.get_mut(text.entry as usize).filter(|best| best.score < score) {
                    *best = Match { score, text: Some(text) };
                }
            }
        }
        matches
    }

    fn score_as_a_whole(&self, candidate: &Candidate, phrase: &[&str]) -> f32 {
        let Some(entry) = self.entries.get(candidate.entry) else { return candidate.score };
        let names = [Some(entry.title), entry.operation.and_then(|it| it.id())].into_iter().flatten();
        let name_factor = 1.0 + names.map(|name| phrase_likeness(name, phrase)).fold(0.0, f32::max);
        let reason = candidate.reason.filter(|_| phrase.len() > 1);
        let reason_bonus = reason.map_or(0.0, |text| weight(Field::Id) * phrase_likeness(text.content, phrase));
        // People mostly look for something to call.
        let is_callable = entry.operation.is_some_and(|it| it.role == Role::Path && !it.is_deprecated());
        (candidate.score * name_factor + reason_bonus) * if is_callable { 1.25 } else { 1.0 }
    }
}

/// 1 if `text` is the phrase, less if it has the phrase's words in a row, and else 0.
fn phrase_likeness(text: &str, phrase: &[&str]) -> f32 {
    let start = text.get(..text.floor_char_boundary(MAX_RESCORED_BYTES)).unwrap_or_default();
    let words: Vec<_> = words::runs(start).filter(|word| !is_article(word)).collect();
    let is_phrase = |words: &[&str]| words.iter().zip(phrase).all(|(word, wanted)| word.eq_ignore_ascii_case(wanted));
    match phrase.len() {
        length if length == words.len() && is_phrase(&words) => 1.0,
        length @ 2.. if words.windows(length).any(is_phrase) => 0.4,
        _ => 0.0,
    }
}

/// "create issue" means "Create an issue".
fn is_article(word: &str) -> bool {
    ["a", "an", "the"].iter().any(|article| word.eq_ignore_ascii_case(article))
}

fn weight(field: Field) -> f32 {
    match field {
        Field::Title => 10.0,
        Field::Method => 8.5,
        Field::Path => 8.0,
        Field::Id => 7.0,
        Field::Tag => 5.0,
        Field::Parameter => 4.0,
        Field::Property => 3.5,
        Field::Value => 2.5,
        Field::Description => 2.4,
        Field::Detail => 1.2,
    }
}

fn likeness_as_typed(wanted: &str, word: &str) -> Option<f32> {
    match word.strip_prefix(wanted) {
        Some("") => Some(1.0),
        Some("s") => Some(0.9),
        Some(_) => Some(0.55 + 0.3 * wanted.len() as f32 / word.len() as f32),
        None if wanted.len() > MIN_INNER_BYTES && wanted.strip_suffix('s') == Some(word) => Some(0.8),
        None => (wanted.len() >= MIN_INNER_BYTES && word.len() > wanted.len() && word.contains(wanted)).then_some(0.3),
    }
}

/// One wrong, missing, extra or swapped letter, or two in a long word; also in a word that is still being typed.
fn likeness_with_typo(wanted: &str, wanted_letters: u64, word: &str) -> Option<f32> {
    let allowed = match wanted.len() {
        4..8 => 1,
        8..64 => 2,
        _ => return None,
    };
    // Each slip brings at most one new letter, which rules out nearly every word without measuring it.
    if word.len() + allowed < wanted.len() || (wanted_letters & !letters(word)).count_ones() as usize > allowed {
        return None;
    }
    let slips = |text: &str| {
        let is_near = text.len().abs_diff(wanted.len()) <= allowed;
        is_near.then(|| strsim::osa_distance(wanted, text)).filter(|&slips| slips <= allowed)
    };
    let begun = || (0..=1).filter_map(|extra| slips(word.get(..wanted.len() + extra)?)).any(|slips| slips == 1);
    slips(word).map(|slips| 0.6 / slips as f32).or_else(|| (wanted.len() > 4 && begun()).then_some(0.35))
}

/// Roughly the set of characters in `text`.
fn letters(text: &str) -> u64 {
    text.chars().fold(0, |set, character| set | 1 << (u32::from(character) % 64))
}
