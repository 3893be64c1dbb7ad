//! The list of pinned and recent specs.

use serde::{Deserialize, Serialize};
use url::Url;

/// The last opened comes first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Library {
    pub specs: Vec<SavedSpec>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedSpec {
    /// With its query, which often selects the document, and without its login and fragment.
    pub url: Url,
    /// The document's own title.
    pub title: String,
    /// The user's name for it.
    pub name: Option<String>,
    pub pinned: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum LibraryChange {
    Pin(Url, bool),
    /// An empty name goes back to the title.
    Rename(Url, String),
    Remove(Url),
    ClearRecent,
}

impl Library {
    /// Pasted text and picked files are not listed, since they have no address to come back to.
    pub fn note_opened(&mut self, url: &Url, title: &str) {
        if !matches!(url.scheme(), "http" | "https" | "file") || url.as_str().len() > MAX_URL_BYTES {
            return;
        }
        let url = listed_form(url);
        let earlier = self.specs.iter().position(|spec| spec.url == url).map(|index| self.specs.remove(index));
        let (name, pinned) = earlier.map_or((None, false), |spec| (spec.name, spec.pinned));
        self.specs.insert(0, SavedSpec { url, title: shorten(title), name, pinned });
        let mut recent = 0;
        self.specs.retain(|spec| {
            recent += usize::from(!spec.pinned);
            spec.pinned || recent <= MAX_RECENT
        });
    }

    pub fn apply(&mut self, change: LibraryChange) {
        match change {
            LibraryChange::Pin(url, pinned) => self.edit(&url, |spec| spec.pinned = pinned),
            LibraryChange::Rename(url, name) => {
                self.edit(&url, |spec| spec.name = Some(shorten(&name)).filter(|name| !name.is_empty()));
            }
            LibraryChange::Remove(url) => self.specs.retain(|spec| spec.url != url),
            LibraryChange::ClearRecent => self.specs.retain(|spec| spec.pinned),
        }
    }

    fn edit(&mut self, url: &Url, edit: impl FnMut(&mut SavedSpec)) {
        self.specs.iter_mut().filter(|spec| spec.url == *url).for_each(edit);
    }
}

impl SavedSpec {
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(if self.title.is_empty() { self.url.path() } else { &self.title })
    }

    /// Whether each word of `query` is in the name, the title or the URL.
    pub fn matches(&self, query: &str) -> bool {
        let text = format!("{} {} {}", self.label(), self.title, self.url).to_lowercase();
        query.to_lowercase().split_whitespace().all(|word| text.contains(word))
    }
}

const MAX_RECENT: usize = 50;
const MAX_NAME_CHARACTERS: usize = 120;
const MAX_URL_BYTES: usize = 4096;

fn listed_form(url: &Url) -> Url {
    let mut url = url.clone();
    url.set_fragment(None);
    // These fail only for a URL that cannot have a login.
    let _ = (url.set_username(""), url.set_password(None));
    url
}

fn shorten(text: &str) -> String {
    text.trim().chars().take(MAX_NAME_CHARACTERS).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn url(path: impl std::fmt::Display) -> Url {
        format!("https://example.com/{path}").parse().unwrap()
    }

    #[test]
    fn opening_again_moves_to_the_front_and_keeps_the_name() {
        let mut library = Library::default();
        library.note_opened(&"https://me:pw@example.com/a?v=1#/pets".parse().unwrap(), "Pets");
        library.note_opened(&url("b"), "");
        library.note_opened(&"local://id/pasted".parse().unwrap(), "Pasted");
        library.apply(LibraryChange::Rename(url("a?v=1"), " Staging ".to_owned()));
        library.note_opened(&url("a?v=1"), "Pets 2");
        assert_eq!(library.specs.iter().map(SavedSpec::label).collect::<Vec<_>>(), ["Staging", "/b"]);
        assert!(library.specs[0].matches("PETS stag example.com") && !library.specs[0].matches("pets shop"));
    }

    #[test]
    fn pinned_specs_outlast_the_limit_and_clearing() {
        let mut library = Library::default();
        library.note_opened(&url("pinned"), "Pinned");
        library.apply(LibraryChange::Pin(url("pinned"), true));
        (0..MAX_RECENT + 5).for_each(|number| library.note_opened(&url(number), "Recent"));
        assert_eq!(library.specs.len(), MAX_RECENT + 1);
        library.apply(LibraryChange::ClearRecent);
        assert_eq!(library.specs.iter().map(SavedSpec::label).collect::<Vec<_>>(), ["Pinned"]);
    }
}
