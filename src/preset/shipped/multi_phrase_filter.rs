//! Lets the filter box take several phrases, separated by commas.

use speclens_settings::ResolvedPlugin;

use crate::viewer_core::{registry::Plugin, slots::OPS_FILTER};

pub fn add_to(plugin: Plugin, entry: &ResolvedPlugin) -> Plugin {
    let match_case = entry.shipped_setting("matchCase") == true;
    plugin.function(OPS_FILTER, move |viewer, (mut tags, text)| {
        let matches = |name| matches_any(name, &text, match_case);
        tags.retain(|it| viewer.outline().tags.get(it.tag).is_some_and(|tag| matches(tag.name) || matches(tag.title)));
        tags
    })
}

fn matches_any(name: &str, phrases: &str, match_case: bool) -> bool {
    let fold = |text: &str| if match_case { text.to_owned() } else { text.to_lowercase() };
    let mut phrases = phrases.split(',').map(str::trim).filter(|phrase| !phrase.is_empty()).peekable();
    phrases.peek().is_none() || phrases.any(|phrase| fold(name).contains(&fold(phrase)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_phrase_matches() {
        let check =
            |phrases, match_case, expected| assert_eq!(super::matches_any("Pets", phrases, match_case), expected);
        check("store, pet", false, true);
        check("store, pet", true, false);
        check("store,", false, false);
        check(" , ", false, true);
    }
}
