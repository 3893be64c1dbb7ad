//! Showing another text in place of the spec, as a plugin's `updateSpec` asks.

use std::borrow::Cow;

use leptos::task::spawn_local;
use speclens_openapi::{Document, Spec};

use super::{Files, Viewer};

/// A spec is never freed, so each replacement costs its memory for good.
const MAX_REPLACEMENTS: usize = 20;

impl Viewer {
    pub(super) fn replace_spec(self, text: Cow<'static, str>) {
        // Comparing addresses first saves reading megabytes before the first screen.
        let has_text = |files: &Files| {
            let source = files.spec().document().source();
            std::ptr::eq(source, &*text) || source == text
        };
        if has_text(&self.files()) {
            return;
        }
        let known = std::iter::once(self.0.first_files).chain(self.0.later_files.borrow().clone()).find(has_text);
        let files = match known.map_or_else(|| self.read_spec(text.into_owned()), Ok) {
            Ok(files) => files,
            Err(reason) => return self.warn("that called updateSpec", &reason),
        };
        self.0.files.set(files);
        // The features keep their state by index into the outline.
        drop(self.0.states.take());
        self.forget_outline();
        self.store_spec();
        self.redraw();
        if !files.spec().missing_for_outline().is_empty() {
            spawn_local(async move {
                files.load_until_complete(&|| files.spec().missing_for_outline()).await;
                self.forget_outline();
                self.redraw();
            });
        }
    }

    fn read_spec(self, text: String) -> Result<Files, String> {
        if self.0.later_files.borrow().len() >= MAX_REPLACEMENTS {
            return Err(format!("The spec can be replaced only {MAX_REPLACEMENTS} times before a reload."));
        }
        let document = Document::parse(text, self.host().spec_url());
        if let Some(problem) = document.error() {
            return Err(format!("Its text is not valid JSON or YAML: {}", problem.message));
        }
        if speclens_openapi::Version::of(document.root()).is_none() {
            return Err("Its text names no known version of OpenAPI.".to_owned());
        }
        let files = Files::new(Spec::new(document.keep()).ok_or("Its text is not a spec.")?, self.host());
        files.intercept_with(self);
        self.0.later_files.borrow_mut().push(files);
        Ok(files)
    }
}
