//! The `layout` and `spec` state plugins, through which the viewer itself opens, filters and reads.

use std::borrow::Cow;

use leptos::prelude::*;
use speclens_openapi::Target;

use super::Viewer;
use crate::viewer_core::registry::{Dispatch, Hook, Plugin, Value};

/// Opens or closes a tag, an operation or a schema.
pub const SHOW: Hook<(Target, bool), ()> = Hook::new("layoutActions.show");
pub const IS_SHOWN: Hook<Target, bool> = Hook::new("layoutSelectors.isShown");
pub const UPDATE_FILTER: Hook<String, ()> = Hook::new("layoutActions.updateFilter");
/// The filter box's text, once something has been typed in it.
pub const CURRENT_FILTER: Hook<(), Option<String>> = Hook::new("layoutSelectors.currentFilter");

/// Called with the spec's text before it is first drawn. Any other text takes its place.
pub const UPDATE_SPEC: Hook<Cow<'static, str>, ()> = Hook::new("specActions.updateSpec");
/// The address that the top bar shows.
pub const SPEC_URL: Hook<(), String> = Hook::new("specSelectors.url");

const FILTER_CHANGED: &str = "layout_update_filter";

pub fn plugin() -> Plugin {
    Plugin::new("state")
        .function(SHOW, |viewer, (target, open)| viewer.store_openness(target, open))
        .function(IS_SHOWN, Viewer::stored_openness)
        .action(UPDATE_FILTER, |text| Dispatch { kind: FILTER_CHANGED, payload: text.into() })
        .reducer("layout", FILTER_CHANGED, |state, text| state.with("filter", text))
        .selector(CURRENT_FILTER, |state, ()| state.get("filter").as_text().map(str::to_owned))
        .function(UPDATE_SPEC, Viewer::show_text)
        .selector(SPEC_URL, |state, ()| state.get("url").to_text())
        .step(Viewer::store_spec)
}

impl Viewer {
    /// Goes back to the text that the host opened, and lets the plugins change it.
    pub(super) fn announce_spec(self) {
        let text = self.0.replacements.original_text;
        self.show_text(text.into());
        self.call(UPDATE_SPEC, text.into());
    }

    /// Plugins see the filter in the `layout` state, which a reload empties.
    pub(super) fn restore_filter(self) {
        if let Some(text) = self.session().reading().get_untracked().filter {
            self.call(UPDATE_FILTER, text);
        }
    }

    pub(super) fn store_spec(self) {
        let (url, json) = (self.client().spec_address().into(), Value::immutable(self.spec().root()));
        self.set_state_of("spec", Value::map([("url", url), ("json", json)]));
    }
}
