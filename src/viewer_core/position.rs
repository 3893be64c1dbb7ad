//! Keeps the reader's place, focus and caret while the page is drawn again.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use speclens_client::js;
use speclens_openapi::Target;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{SourcePlace, Viewer, session::PlaceKey};
use crate::ui::{focus_in_place, next_frame};

/// The hooks by which a control is found again.
const CONTROL_HOOKS: [&str; 4] = ["data-param", "data-variable", "data-part", "data-action"];

#[derive(Clone, Serialize, Deserialize)]
pub struct Position {
    anchor: Option<Anchor>,
    /// For when there is no anchor, or it has gone from the spec.
    page_scroll: f64,
    focus: Option<FocusedControl>,
    shows_source: bool,
}

/// The place being read, and its distance from the top of the window.
#[derive(Clone, Serialize, Deserialize)]
struct Anchor {
    place: PlaceKey,
    top: f64,
}

#[derive(Clone, Serialize, Deserialize)]
struct FocusedControl {
    place: Option<PlaceKey>,
    hook: String,
    hook_value: String,
    /// How many controls of the place have the same hook, and come before it.
    index: usize,
    selection: Option<(f64, f64)>,
}

impl Viewer {
    /// Notes the position in the Session. Call it before the Revision is replaced, while the page still shows it.
    pub(super) fn hold_position(self) {
        if self.is_drawn() {
            self.session().position.replace(Some(self.position()));
        }
    }

    /// The held position, or else the present one.
    pub(super) fn position(self) -> Position {
        if let Some(held) = self.session().position.borrow().clone() {
            return held;
        }
        let focused = document().active_element().filter(|element| self.root().contains(Some(element)));
        let focused_place = focused.as_ref().filter(|it| is_on_screen(it)).and_then(|it| self.place_around(it));
        let anchor = focused_place.or(untrack(|| self.current_place())).and_then(|target| {
            let top = self.element_of(target)?.get_bounding_client_rect().top();
            Some(Anchor { place: self.place_key(target)?, top })
        });
        Position {
            anchor,
            page_scroll: self.page_scroll(),
            focus: focused.and_then(|element| self.describe_control(&element)),
            shows_source: self.0.source.get_untracked().is_some(),
        }
    }

    /// Goes back to the held position, if there is one. Call it just before drawing.
    pub(super) fn return_to_position(self) {
        let Some(position) = self.session().position.take() else { return };
        if position.shows_source {
            self.0.source.set(Some(SourcePlace { document: self.spec().document(), offset: None }));
        }
        let anchor = position.anchor.and_then(|Anchor { place, top }| Some((self.target_of(&place)?, top)));
        if let Some((target, top)) = anchor {
            self.stay_at(target, top);
        }
        if self.session().is_fragment_pending.get() {
            self.follow_fragment(&self.client().page.fragment());
        }
        self.spawn_for_revision(async move {
            // The drawing is done by then, and not yet painted.
            next_frame().await;
            if untrack(|| self.destination()).is_none() {
                self.scroll_page_to(position.page_scroll);
            }
        });
        if let Some(focus) = position.focus {
            self.spawn_for_revision(self.focus_once_drawn(focus));
        }
    }

    fn describe_control(self, element: &Element) -> Option<FocusedControl> {
        let (hook, hook_value) = CONTROL_HOOKS.iter().find_map(|hook| Some((*hook, element.get_attribute(hook)?)))?;
        let place = self.place_around(element);
        let index = self.controls(place, hook, &hook_value).iter().position(|other| other == element)?;
        let end = |name| js::property(element, name).as_f64();
        Some(FocusedControl {
            place: place.and_then(|target| self.place_key(target)),
            hook: hook.to_owned(),
            hook_value,
            index,
            selection: end("selectionStart").zip(end("selectionEnd")),
        })
    }

    async fn focus_once_drawn(self, focus: FocusedControl) {
        // The drawing was asked for after this task, so it has not happened at the first tick.
        leptos::task::tick().await;
        leptos::task::tick().await;
        let place = match &focus.place {
            Some(key) if self.target_of(key).is_none() => return,
            key => key.as_ref().and_then(|key| self.target_of(key)),
        };
        let Some(control) = self.controls(place, &focus.hook, &focus.hook_value).into_iter().nth(focus.index) else {
            return;
        };
        focus_in_place(control.unchecked_ref::<HtmlElement>());
        if let Some((start, end)) = focus.selection {
            let _ = js::invoke(&control, "setSelectionRange", &[start.into(), end.into()]);
        }
    }

    /// The elements in `place`, or else in the viewer, whose attribute `hook` is `value`.
    fn controls(self, place: Option<Target>, hook: &str, value: &str) -> Vec<Element> {
        let holder = place.and_then(|target| self.element_of(target)).unwrap_or_else(|| self.root().into());
        let Ok(found) = holder.query_selector_all(&format!("[{hook}]")) else { return Vec::new() };
        let elements = (0..found.length()).filter_map(|index| Some(found.item(index)?.unchecked_into::<Element>()));
        elements.filter(|element| element.get_attribute(hook).as_deref() == Some(value)).collect()
    }
}

fn is_on_screen(element: &Element) -> bool {
    let frame = element.get_bounding_client_rect();
    let window_height = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or_default();
    frame.bottom() > 0.0 && frame.top() < window_height
}
