//! What is open, where the reader is, and how both follow the URL's fragment.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use leptos::prelude::*;
use speclens_openapi::{Target, links::Destination};
use speclens_settings::DocExpansion;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{
    Viewer,
    actions::{IS_SHOWN, SHOW},
    session::FollowedLink,
};
use crate::ui::{focus_in_place, next_frame};

/// Parts around a destination are drawn as they come into view, and move it. It is put back for this many frames.
pub(super) const SETTLING_FRAMES: usize = 4;

/// Its targets are indexes into one outline, so it belongs to the Revision.
#[derive(Clone)]
struct Navigation {
    /// One memo a place, so that opening one wakes only that one.
    openness: Rc<RefCell<HashMap<Target, ArcMemo<bool>>>>,
    destination: RwSignal<Option<Target>>,
    current: RwSignal<Option<Target>>,
    /// How far from the top of the window the destination is put, where the style sheet is not to decide.
    destination_top: StoredValue<Option<f64>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Focus {
    Take,
    Leave,
}

/// The `data-place` of the element that a link to `target` scrolls to.
pub fn place_name(target: Target) -> String {
    match target {
        Target::Tag(tag) => format!("tag {tag}"),
        Target::Operation { tag, operation } => format!("operation {tag} {operation}"),
        Target::Schemas => "schemas".to_owned(),
        Target::Schema(name) => format!("schema {}", String::from(js_sys::encode_uri_component(name))),
    }
}

impl Viewer {
    /// Reactive.
    pub fn is_open(self, target: Target) -> bool {
        self.call(IS_SHOWN, target).unwrap_or_default()
    }

    /// Opens or closes, and leaves the fragment alone.
    pub fn set_open(self, target: Target, open: bool) {
        self.call(SHOW, (target, open));
    }

    /// What a click on a heading does: opening writes the fragment, and closing clears it.
    pub fn toggle(self, target: Target) {
        let open = !untrack(|| self.is_open(target));
        self.set_open(target, open);
        self.write_fragment(if open { Some(target) } else { None });
    }

    /// Opens `target`, scrolls to it, moves the focus there and writes the fragment.
    pub fn go_to(self, target: Target) {
        self.write_fragment(Some(target));
        self.reveal(target);
    }

    /// The address that opens `target`.
    pub fn link_to(self, target: Target) -> String {
        self.client().link(&self.shared_fragment(target))
    }

    /// The fragment for `target` as the docs page's own viewer reads it, if there is such a page.
    pub(crate) fn shared_fragment(self, target: Target) -> String {
        let style = self.client().page.docs_page().map(|page| page.link_style()).unwrap_or_default();
        self.links().fragment_in(style, self.outline(), target)
    }

    /// The last place that was gone to. Lists draw the part that holds it at once. Reactive.
    pub fn destination(self) -> Option<Target> {
        self.navigation().destination.get()
    }

    /// The place at the top of the window. Reactive.
    pub fn current_place(self) -> Option<Target> {
        self.navigation().current.get()
    }

    /// Notes that the reader has scrolled to `element`, which stands inside some place or none.
    pub fn set_current_element(self, element: &Element) {
        let place = self.place_around(element);
        let current = self.navigation().current;
        if current.get_untracked() != place {
            current.set(place);
        }
    }

    pub(super) fn stored_openness(self, target: Target) -> bool {
        let make = || {
            let (places, key) = (self.session().open_places(), self.place_key(target));
            let by_default = self.is_open_by_default(target);
            self.lasting(|| {
                ArcMemo::new(move |_| key.as_ref().and_then(|key| places.read().get(key)).unwrap_or(by_default))
            })
        };
        let openness = self.navigation().openness.borrow_mut().entry(target).or_insert_with(make).clone();
        openness.get()
    }

    pub(super) fn store_openness(self, target: Target, open: bool) {
        if untrack(|| self.stored_openness(target)) != open
            && let Some(key) = self.place_key(target)
        {
            self.session().open_places().update(|places| places.set(key, open));
        }
    }

    /// Call it when the options have changed.
    pub(super) fn forget_default_openness(self) {
        self.navigation().openness.take();
    }

    /// A fragment that names nothing yet is tried again in each new Revision, whose files may hold its place.
    pub(super) fn follow_fragment(self, fragment: &str) {
        if !self.options().deep_linking {
            return;
        }
        self.session().is_fragment_pending.set(false);
        match (self.destination_of(fragment), self.renamed_target(fragment)) {
            (Some(Destination::Place(target)), _) => {
                self.remember_link(Some(target));
                self.reveal(target);
            }
            (Some(Destination::Anchor { holder, name }), _) => self.reveal_anchor(holder, name),
            (None, Some(target)) => self.go_to(target),
            (None, None) => self.session().is_fragment_pending.set(!fragment.is_empty()),
        }
    }

    /// Makes `target` the destination, `top` pixels from the top of the window, and leaves it open or closed.
    pub(super) fn stay_at(self, target: Target, top: f64) {
        self.set_destination(target, Some(top));
        self.spawn_for_revision(self.settle(target, Focus::Leave));
    }

    pub(super) fn scroll_to_destination(self) {
        let Some(element) = untrack(|| self.destination()).and_then(|target| self.element_of(target)) else { return };
        match self.navigation().destination_top.get_value() {
            Some(top) => self.scroll_page_to(self.page_scroll() + element.get_bounding_client_rect().top() - top),
            None => element.scroll_into_view(),
        }
    }

    pub(super) fn page_scroll(self) -> f64 {
        window().scroll_y().unwrap_or_default()
    }

    /// Does nothing where the viewer shares the page.
    pub(super) fn scroll_page_to(self, top: f64) {
        if self.client().page.is_whole_page() {
            window().scroll_to_with_x_and_y(0.0, top);
        }
    }

    pub(super) fn element_of(self, target: Target) -> Option<Element> {
        self.root().query_selector(&format!("[data-place=\"{}\"]", place_name(target))).ok()?
    }

    /// The innermost place that `element` stands in.
    pub(super) fn place_around(self, element: &Element) -> Option<Target> {
        self.place_named(&element.closest("[data-place]").ok()??.get_attribute("data-place")?)
    }

    fn navigation(self) -> Navigation {
        self.state(|| Navigation {
            openness: Rc::default(),
            destination: RwSignal::new(None),
            current: RwSignal::new(None),
            destination_top: StoredValue::new(None),
        })
    }

    fn is_open_by_default(self, target: Target) -> bool {
        let options = self.options();
        match target {
            Target::Tag(_) => options.doc_expansion != DocExpansion::None,
            Target::Operation { .. } => options.doc_expansion == DocExpansion::Full,
            Target::Schemas => options.doc_expansion != DocExpansion::None && options.default_models_expand_depth > 0,
            Target::Schema(_) => options.default_models_expand_depth > 1,
        }
    }

    fn write_fragment(self, target: Option<Target>) {
        self.push_fragment(&target.map(|target| self.links().fragment(target)).unwrap_or_default(), target);
    }

    /// `target` is where `fragment` leads, if that is a place.
    pub(super) fn push_fragment(self, fragment: &str, target: Option<Target>) {
        if self.options().deep_linking {
            self.session().is_fragment_pending.set(false);
            self.client().page.push_fragment(fragment);
            self.remember_link(target);
        }
    }

    /// Notes that the page's fragment leads to `target`.
    fn remember_link(self, target: Option<Target>) {
        let place = target.and_then(|target| self.place_key(target));
        let link = place.map(|place| FollowedLink { fragment: self.client().page.fragment(), place });
        let reading = self.session().reading();
        if reading.read_untracked().link != link {
            reading.write().link = link;
        }
    }

    /// The place that `fragment` led to in an earlier version of the spec.
    fn renamed_target(self, fragment: &str) -> Option<Target> {
        let link = self.session().reading().get_untracked().link?;
        if link.fragment == fragment { self.target_of(&link.place) } else { None }
    }

    fn reveal(self, target: Target) {
        self.hide_source();
        self.open_as_destination(target);
        self.spawn_for_revision(self.settle(target, Focus::Take));
    }

    /// Opens `target` and what holds it, and has it drawn at once.
    pub(super) fn open_as_destination(self, target: Target) {
        match target {
            Target::Operation { tag, .. } => self.set_open(Target::Tag(tag), true),
            Target::Schema(_) => self.set_open(Target::Schemas, true),
            Target::Tag(_) | Target::Schemas => {}
        }
        self.set_open(target, true);
        self.set_destination(target, None);
    }

    fn set_destination(self, target: Target, top: Option<f64>) {
        let navigation = self.navigation();
        navigation.destination_top.set_value(top);
        navigation.destination.set(Some(target));
        navigation.current.set(Some(target));
    }

    async fn settle(self, target: Target, focus: Focus) {
        for frame in 0..SETTLING_FRAMES {
            next_frame().await;
            if untrack(|| self.destination()) != Some(target) {
                return;
            }
            self.scroll_to_destination();
            if focus == Focus::Take
                && frame == 0
                && let Some(button) = self.heading_button(target)
            {
                focus_in_place(&button);
            }
        }
    }

    fn heading_button(self, target: Target) -> Option<HtmlElement> {
        self.element_of(target)?.query_selector("button").ok()??.dyn_into().ok()
    }

    fn place_named(self, name: &str) -> Option<Target> {
        match name.split(' ').collect::<Vec<_>>().as_slice() {
            ["tag", tag] => Some(Target::Tag(tag.parse().ok()?)),
            ["operation", tag, operation] => {
                Some(Target::Operation { tag: tag.parse().ok()?, operation: operation.parse().ok()? })
            }
            ["schema", name] => self.links().schema(&String::from(js_sys::decode_uri_component(name).ok()?)),
            ["schemas"] => Some(Target::Schemas),
            _ => None,
        }
    }
}
