//! The index, built in slices when the search box first gets the focus.

use leptos::prelude::*;
use speclens_openapi::search::{Index, Results};

use crate::{
    ui::{next_task, run_slice},
    viewer_core::Viewer,
};

/// While the index grows, the results are brought up to date after this many slices.
const SLICES_BETWEEN_UPDATES: usize = 16;

#[derive(Clone, Copy)]
pub struct Indexing {
    viewer: Viewer,
    index: StoredValue<Option<(Sources, Index)>>,
    /// Set again, even to the same value, whenever the index has grown.
    is_complete: RwSignal<bool>,
}

/// What an index is made from. When it changes, so must the index.
#[derive(Clone, Copy, PartialEq)]
struct Sources {
    files_loaded: usize,
    shows_schemas: bool,
}

impl Indexing {
    pub fn of(viewer: Viewer) -> Indexing {
        viewer.state(|| Indexing { viewer, index: StoredValue::new(None), is_complete: RwSignal::new(false) })
    }

    /// Starts to build the index, unless it is up to date.
    pub fn prepare(self) {
        let viewer = self.viewer;
        let sources = Sources {
            files_loaded: untrack(|| viewer.files().progress().finished),
            shows_schemas: viewer.options().default_models_expand_depth >= 0,
        };
        if self.index.with_value(|index| index.as_ref().is_none_or(|(own, _)| *own != sources)) {
            let schemas = if sources.shows_schemas { viewer.spec().schemas() } else { Vec::new() };
            self.index.set_value(Some((sources, Index::new(viewer.spec(), viewer.outline(), schemas))));
            self.is_complete.set(false);
            viewer.spawn_for_revision(self.build(sources));
        }
    }

    /// Reactive.
    pub fn is_complete(self) -> bool {
        self.is_complete.get()
    }

    /// Reactive.
    pub fn search(self, query: &str) -> Results {
        self.is_complete.track();
        self.index.with_value(|index| index.as_ref().map(|(_, index)| index.search(query)).unwrap_or_default())
    }

    async fn build(self, sources: Sources) {
        for slice in 1_usize.. {
            let run = |index: &mut Option<(Sources, Index)>| match index {
                Some((own, index)) if *own == sources => Some(run_slice(&mut || index.step())),
                // An index of other sources has replaced this one.
                _ => None,
            };
            let Some(has_work_left) = self.index.try_update_value(run).flatten() else { return };
            if !has_work_left {
                return self.is_complete.set(true);
            }
            if slice % SLICES_BETWEEN_UPDATES == 0 {
                self.is_complete.set(false);
            }
            next_task().await;
        }
    }
}
