//! One version of the spec, and all that is worked out from it. It is replaced whole: see `replace.rs`.

use std::cell::Cell;

use speclens_openapi::{Links, Outline};

use super::{Files, state_map::StateMap, tasks::Tasks};

pub struct Revision {
    pub files: Files,
    /// The features' own results, such as the search index and the problems.
    pub states: StateMap,
    pub tasks: Tasks,
    /// Whether the list of operations still waits for other files.
    pub is_loading_outline: Cell<bool>,
    contents: Cell<Option<Contents>>,
}

#[derive(Clone, Copy)]
pub struct Contents {
    pub outline: &'static Outline,
    pub links: &'static Links,
}

impl Revision {
    pub fn new(files: Files) -> Revision {
        Revision {
            files,
            states: StateMap::default(),
            tasks: Tasks::default(),
            is_loading_outline: Cell::new(false),
            contents: Cell::new(None),
        }
    }

    pub fn contents(&self) -> Contents {
        if let Some(contents) = self.contents.get() {
            return contents;
        }
        let spec = self.files.spec();
        let outline = &*Box::leak(Box::new(Outline::new(spec)));
        let schemas = spec.schemas().into_iter().map(|(name, _)| name).collect();
        let contents = Contents { outline, links: Box::leak(Box::new(Links::new(outline, schemas))) };
        self.contents.set(Some(contents));
        contents
    }

    pub fn lacks_outline_files(&self) -> bool {
        !self.files.spec().missing_for_outline().is_empty()
    }

    pub async fn load_outline_files(&self) {
        self.is_loading_outline.set(true);
        self.files.load_until_complete(&|| self.files.spec().missing_for_outline()).await;
        self.is_loading_outline.set(false);
        // A plugin may have looked at the outline while it was incomplete.
        self.contents.set(None);
        self.states.clear();
    }

    pub fn end(&self) {
        self.tasks.end();
        self.states.clear();
    }
}
