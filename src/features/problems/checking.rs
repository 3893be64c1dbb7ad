//! When the spec is checked, and what came of it.

use std::{rc::Rc, sync::Arc};

use leptos::prelude::*;
use speclens_openapi::{
    Document, Format, RefError,
    problems::{Checker, Report, official_schema_path},
};
use speclens_settings::Validator;

use crate::{
    ui::{after_paint, next_task, run_slice, sleep},
    viewer_core::Viewer,
};

/// Opening an operation loads its files in several rounds. Checking waits this long for them to end.
const QUIET_MILLISECONDS: u64 = 500;

#[derive(Clone, Copy)]
pub struct Checking {
    viewer: Viewer,
    /// `None` until the first check ends.
    pub outcome: RwSignal<Option<Result<Arc<Report>, String>>>,
    pub is_loading_files: RwSignal<bool>,
    /// The list starts closed: it comes after the first screen, and would push the operations down.
    pub is_list_open: RwSignal<bool>,
    /// Counts the reader's requests to be taken to the list.
    pub visits: RwSignal<usize>,
    official_schema: StoredValue<Option<&'static Document>>,
    /// A check that is no longer the latest stops.
    latest_check: StoredValue<usize>,
}

/// Whether the list is open, which outlives the Revision that it is about.
#[derive(Clone, Copy, Default)]
struct ListOpenness(RwSignal<bool>);

impl Checking {
    /// Starts the first check if need be. `None` when `validatorUrl` turns checking off.
    pub fn of(viewer: Viewer) -> Option<Checking> {
        if !is_on(viewer) {
            return None;
        }
        let (checking, _watcher) = viewer.state(|| {
            let checking = Checking::new(viewer);
            (checking, Rc::new(checking.watch_files()))
        });
        Some(checking)
    }

    /// Loads every file that has something to check. Each round may name more.
    pub async fn check_all_files(self) {
        self.is_loading_files.set(true);
        let references = self.viewer.spec().references();
        while let Some(Ok(report)) = self.outcome.get_untracked() {
            if !is_on(self.viewer) || report.unloaded.is_empty() {
                break;
            }
            let is_missing = |url: &&url::Url| matches!(references.file(url), Err(RefError::NotLoaded(_)));
            let missing = || report.unloaded.iter().filter(is_missing).cloned().collect();
            self.viewer.files().load_until_complete(&missing).await;
            self.check(self.next_check()).await;
        }
        self.is_loading_files.set(false);
    }

    fn new(viewer: Viewer) -> Checking {
        Checking {
            viewer,
            outcome: RwSignal::new(None),
            is_loading_files: RwSignal::new(false),
            is_list_open: viewer.activity(ListOpenness::default).0,
            visits: RwSignal::new(0),
            official_schema: StoredValue::new(None),
            latest_check: StoredValue::new(0),
        }
    }

    /// Checks now, and again when more files have loaded. Dropping the effect ends that.
    fn watch_files(self) -> RenderEffect<()> {
        let files = self.viewer.files();
        let files_loaded = Memo::new(move |_| files.progress().finished);
        RenderEffect::new(move |before: Option<()>| {
            files_loaded.track();
            if !self.is_loading_files.get_untracked() {
                self.viewer.spawn_for_revision(self.check_soon(self.next_check(), before.is_none()));
            }
        })
    }

    fn next_check(self) -> usize {
        self.latest_check.update_value(|number| *number += 1);
        self.latest_check.get_value()
    }

    async fn check_soon(self, number: usize, is_first: bool) {
        after_paint().await;
        if !is_first {
            sleep(QUIET_MILLISECONDS).await;
        }
        self.check(number).await;
    }

    async fn check(self, number: usize) {
        let official_schema = match self.read_official_schema().await {
            Ok(schema) => schema,
            Err(cause) => return self.outcome.set(Some(Err(cause))),
        };
        let mut checker = None;
        loop {
            next_task().await;
            if self.latest_check.get_value() != number {
                return;
            }
            let start = || Checker::new(self.viewer.spec(), &self.viewer.outline().operations, official_schema);
            let checker = checker.get_or_insert_with(start);
            if !run_slice(&mut || checker.step()) {
                break;
            }
        }
        self.outcome.set(checker.map(|checker| Ok(Arc::new(checker.finish()))));
    }

    async fn read_official_schema(self) -> Result<&'static Document, String> {
        if let Some(schema) = self.official_schema.get_value() {
            return Ok(schema);
        }
        let text = self.viewer.client().assets.read(official_schema_path(self.viewer.spec().version())).await;
        let text = text.map_err(|error| format!("the official schema did not load. {error}"))?;
        let schema = Document::parse_as(text, Format::Json);
        // Against an empty file or an error page, every spec would pass.
        if schema.error().is_some() || schema.root().get("properties").is_none() {
            return Err("the official schema is missing or damaged.".to_owned());
        }
        let schema = schema.keep();
        self.official_schema.set_value(Some(schema));
        Ok(schema)
    }
}

fn is_on(viewer: Viewer) -> bool {
    viewer.options().validator_url == Validator::Local
}
