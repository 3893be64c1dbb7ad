//! What is open, where the reader is, and how both follow the URL's fragment.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use leptos::{prelude::*, task::spawn_local};
use speclens_openapi::Target;
use speclens_settings::DocExpansion;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{
    Viewer,
    actions::{IS_SHOWN, SHOW},
};
use crate::widgets::{focus_in_place, next_frame};

/// Parts around a destination are drawn as they come into view, and move it. It is put back for this many frames.
const SETTLING_FRAMES: usize = 4;

#[derive(Clone)]
struct Navigation {
    /// One signal a place, so that opening one wakes only that one.
    open: Rc<RefCell<HashMap<Target, ArcRwSignal<bool>>>>,
    destination: RwSignal<Option<Target>>,
    current: RwSignal<Option<Target>>,
    scroll_before_source: StoredValue<f64>,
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
        self.write_fragment(open.then_some(target));
    }

    /// Opens `target`, scrolls to it, moves the focus there and writes the fragment.
    pub fn go_to(self, target: Target) {
        self.write_fragment(Some(target));
        self.reveal(target);
    }

    /// The address that opens `target`.
    pub fn link_to(self, target: Target) -> String {
        self.host().link(&self.links().fragment(target))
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
        let name = element.closest("[data-place]").ok().flatten().and_then(|it| it.get_attribute("data-place"));
        let place = name.and_then(|name| self.place_named(&name));
        let current = self.navigation().current;
        if current.get_untracked() != place {
            current.set(place);
        }
    }

    pub(super) fn stored_openness(self, target: Target) -> bool {
        self.openness(target).get()
    }

    pub(super) fn store_openness(self, target: Target, open: bool) {
        let openness = self.openness(target);
        if openness.get_untracked() != open {
            openness.set(open);
        }
    }

    pub(super) fn follow_fragment(self, fragment: &str) {
        if let Some(target) = self.links().target(fragment).filter(|_| self.options().deep_linking) {
            self.reveal(target);
        }
    }

    /// Says whether the destination's element is there yet.
    pub(super) fn scroll_to_destination(self) -> bool {
        let element = self.destination_element();
        element.inspect(Element::scroll_into_view).is_some()
    }

    /// Brings the reader back to the current place after a redraw.
    pub(super) fn stay_in_place(self) {
        let navigation = self.navigation();
        navigation.destination.set(navigation.current.get_untracked());
        spawn_local(self.settle(false));
    }

    pub(super) fn forget_what_is_open(self) {
        self.navigation().open.take();
    }

    pub(super) fn remember_scroll(self) {
        if untrack(|| self.source()).is_none() {
            self.navigation().scroll_before_source.set_value(window().scroll_y().unwrap_or(0.0));
        }
    }

    pub(super) fn restore_scroll(self) {
        let top = self.navigation().scroll_before_source.get_value();
        spawn_local(async move {
            leptos::task::tick().await;
            window().scroll_to_with_x_and_y(0.0, top);
        });
    }

    fn navigation(self) -> Navigation {
        self.state(|| Navigation {
            open: Rc::default(),
            destination: RwSignal::new(None),
            current: RwSignal::new(None),
            scroll_before_source: StoredValue::new(0.0),
        })
    }

    fn openness(self, target: Target) -> ArcRwSignal<bool> {
        let at_first = || match target {
            Target::Tag(_) => self.options().doc_expansion != DocExpansion::None,
            Target::Operation { .. } => self.options().doc_expansion == DocExpansion::Full,
            Target::Schemas => {
                self.options().doc_expansion != DocExpansion::None && self.options().default_models_expand_depth > 0
            }
            Target::Schema(_) => self.options().default_models_expand_depth > 1,
        };
        self.navigation().open.borrow_mut().entry(target).or_insert_with(|| ArcRwSignal::new(at_first())).clone()
    }

    fn write_fragment(self, target: Option<Target>) {
        if self.options().deep_linking {
            self.host().push_fragment(&target.map(|target| self.links().fragment(target)).unwrap_or_default());
        }
    }

    fn reveal(self, target: Target) {
        self.hide_source();
        match target {
            Target::Operation { tag, .. } => self.set_open(Target::Tag(tag), true),
            Target::Schema(_) => self.set_open(Target::Schemas, true),
            Target::Tag(_) | Target::Schemas => {}
        }
        self.set_open(target, true);
        self.navigation().destination.set(Some(target));
        self.navigation().current.set(Some(target));
        spawn_local(self.settle(true));
    }

    async fn settle(self, take_focus: bool) {
        let destination = untrack(|| self.destination());
        for frame in 0..SETTLING_FRAMES {
            next_frame().await;
            if untrack(|| self.destination()) != destination {
                return;
            }
            self.scroll_to_destination();
            let button = || self.destination_element()?.query_selector("button").ok()??.dyn_into::<HtmlElement>().ok();
            if let Some(button) = button().filter(|_| take_focus && frame == 0) {
                focus_in_place(&button);
            }
        }
    }

    fn destination_element(self) -> Option<Element> {
        let name = place_name(untrack(|| self.destination())?);
        self.root().query_selector(&format!("[data-place=\"{name}\"]")).ok()?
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
