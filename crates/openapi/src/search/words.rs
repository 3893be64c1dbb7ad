//! Cutting texts into words, and showing where words stand in a text.

use std::ops::Range;

/// How much of a long text a result shows, and how much of that comes before the word that matched.
const EXCERPT_BYTES: usize = 140;
const EXCERPT_BYTES_BEFORE: usize = 40;

/// Calls `add` with each word in lower case. `petId` and `pet_id` both give `pet`, `id` and `petid`. Returns how many
/// words a reader would count.
pub fn for_each_indexed(text: &str, mut add: impl FnMut(&str)) -> usize {
    let (mut count, mut joined) = (0, String::new());
    for name in text.split(|it: char| !it.is_alphanumeric() && !matches!(it, '_' | '-')) {
        joined.clear();
        let count_before = count;
        for run in name.split(['_', '-']).filter(|run| !run.is_empty()) {
            let run_start = joined.len();
            let (mut start, mut follows_lower_case) = (run_start, false);
            for character in run.chars() {
                if follows_lower_case && character.is_uppercase() {
                    add(joined.get(start..).unwrap_or_default());
                    (start, count) = (joined.len(), count + 1);
                }
                follows_lower_case = !character.is_uppercase();
                joined.push(lower(character));
            }
            add(joined.get(start..).unwrap_or_default());
            count += 1;
        }
        if count > count_before + 1 {
            add(&joined);
        }
    }
    count
}

/// The runs of letters and digits. Capitals do not split them, so that a query's case never changes the results.
pub fn runs(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// As long as `text`, byte for byte, so that a place in one is a place in the other.
pub fn lower_case(text: &str) -> String {
    text.chars().map(lower).collect()
}

/// `text` in pieces, each with whether it is one of `words`.
pub fn marked<'a>(text: &'a str, words: &[String]) -> Vec<(&'a str, bool)> {
    let mut pieces = Vec::new();
    let mut end = 0;
    for place in places_of(text, words) {
        let start = place.start.max(end);
        pieces.extend([(text.get(end..start), false), (text.get(start..place.end), true)]);
        end = end.max(place.end);
    }
    pieces.push((text.get(end..), false));
    pieces.into_iter().filter_map(|(piece, is_marked)| Some((piece.filter(|it| !it.is_empty())?, is_marked))).collect()
}

/// One line of `text` around the longest of `words` that it has.
pub fn excerpt(text: &str, words: &[String]) -> String {
    let longest = places_of(text, words).into_iter().rev().max_by_key(|place| place.len());
    let word_start = longest.map_or(0, |place| place.start);
    let earliest = text.floor_char_boundary(word_start.saturating_sub(EXCERPT_BYTES_BEFORE));
    let space = text.get(earliest..word_start).and_then(|before| before.find(' ')).filter(|_| earliest > 0);
    let start = earliest + space.unwrap_or(0);
    let end = text.floor_char_boundary(start + EXCERPT_BYTES);
    let shown = text.get(start..end).unwrap_or_default().replace(['`', '*'], "");
    let shown = shown.split_whitespace().collect::<Vec<_>>().join(" ");
    [if start > 0 { "…" } else { "" }, &shown, if end < text.len() { "…" } else { "" }].concat()
}

/// Short words count only where a word of the text starts.
fn places_of(text: &str, words: &[String]) -> Vec<Range<usize>> {
    let lowered = lower_case(text);
    let starts_word = |at: usize| {
        let (before, after) = text.split_at_checked(at).unwrap_or_default();
        !before.ends_with(char::is_alphanumeric)
            || (after.starts_with(char::is_uppercase) && !before.ends_with(char::is_uppercase))
    };
    let found = words.iter().flat_map(|word| lowered.match_indices(word.as_str()));
    let found = found.filter(|&(at, word)| word.len() >= super::rank::MIN_INNER_BYTES || starts_word(at));
    let mut places: Vec<_> = found.map(|(at, word)| at..at + word.len()).collect();
    places.sort_unstable_by_key(|place| place.start);
    places
}

fn lower(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_lowercase();
    }
    character.to_lowercase().next().filter(|it| it.len_utf8() == character.len_utf8()).unwrap_or(character)
}
