//! One viewer instance and all its state.

pub mod actions;
mod files;
mod mount;
mod navigation;
mod raw;
mod replace;
pub mod slots;
mod unreadable;

use std::{
    any::{Any, TypeId},
    cell::{Cell, RefCell},
    collections::HashMap,
    rc::Rc,
    sync::Arc,
};

use leptos::prelude::*;
use send_wrapper::SendWrapper;
use speclens_openapi::{Document, Links, Outline, Spec};
use speclens_settings::{Options, Resolved};

pub use self::{
    files::{Files, Progress},
    mount::{Mounted, mount},
    navigation::place_name,
    raw::SourcePlace,
};
use crate::{host::Host, plugin::System};

/// A `Copy` handle on a viewer. Like its spec, a viewer lives as long as the page, so a handle is never stale.
#[derive(Clone, Copy)]
pub struct Viewer(&'static SendWrapper<Instance>);

struct Instance {
    host: Rc<dyn Host>,
    files: Cell<Files>,
    /// The spec that was opened, and those that plugins have put in its place.
    first_files: Files,
    later_files: RefCell<Vec<Files>>,
    outline: Cell<Option<(&'static Outline, &'static Links)>>,
    root: web_sys::HtmlElement,
    settings: RefCell<(Rc<Resolved>, Arc<Options>)>,
    system: System,
    /// Owns the features' state, which must outlive every view.
    owner: Owner,
    states: RefCell<HashMap<TypeId, Rc<dyn Any>>>,
    drawings: RwSignal<usize>,
    source: RwSignal<Option<SourcePlace>>,
    last_id: Cell<u64>,
}

impl Viewer {
    fn new(root: web_sys::HtmlElement, host: Rc<dyn Host>, files: Files, settings: Resolved) -> Viewer {
        let owner = Owner::new_root(None);
        let (drawings, source) = owner.with(|| (RwSignal::new(0), RwSignal::new(None)));
        let options = Arc::new(settings.options.clone());
        let viewer = Viewer(Box::leak(Box::new(SendWrapper::new(Instance {
            host,
            files: Cell::new(files),
            first_files: files,
            later_files: RefCell::default(),
            outline: Cell::new(None),
            root,
            settings: RefCell::new((Rc::new(settings), options)),
            system: System::default(),
            owner,
            states: RefCell::default(),
            drawings,
            source,
            // Starts at random, so that two viewers in one page share no id.
            last_id: Cell::new((js_sys::Math::random() * 1e12) as u64),
        }))));
        files.intercept_with(viewer);
        viewer
    }

    pub fn spec(self) -> &'static Spec {
        self.files().spec()
    }

    pub fn outline(self) -> &'static Outline {
        self.outline_and_links().0
    }

    pub fn links(self) -> &'static Links {
        self.outline_and_links().1
    }

    pub fn host(self) -> Rc<dyn Host> {
        self.0.host.clone()
    }

    pub fn files(self) -> Files {
        self.0.files.get()
    }

    /// Not reactive: when the settings change, everything is drawn again.
    pub fn options(self) -> Arc<Options> {
        self.0.settings.borrow().1.clone()
    }

    /// The options together with the plugins.
    pub fn settings(self) -> Rc<Resolved> {
        self.0.settings.borrow().0.clone()
    }

    pub fn system(self) -> &'static System {
        &self.0.system
    }

    /// The `.sl-root` element.
    pub fn root(self) -> web_sys::HtmlElement {
        self.0.root.clone()
    }

    /// This viewer's one `T`, made on first use. Signals and effects made in `init` are never disposed.
    pub fn state<T: Clone + 'static>(self, init: impl FnOnce() -> T) -> T {
        let existing = self.0.states.borrow().get(&TypeId::of::<T>()).and_then(|state| state.downcast_ref().cloned());
        existing.unwrap_or_else(|| {
            let state = self.lasting(init);
            self.0.states.borrow_mut().insert(TypeId::of::<T>(), Rc::new(state.clone()));
            state
        })
    }

    /// Runs `make` so that the signals it makes outlive the view that called it.
    pub fn lasting<T>(self, make: impl FnOnce() -> T) -> T {
        self.0.owner.with(|| untrack(make))
    }

    /// An element id that is unique in the page.
    pub fn unique_id(self) -> String {
        self.0.last_id.set(self.0.last_id.get() + 1);
        format!("sl-{:x}", self.0.last_id.get())
    }

    /// Draws everything again, keeping all state.
    pub fn redraw(self) {
        self.0.drawings.update(|count| *count += 1);
    }

    /// Switches to the Raw view of `document`, at the line that holds the byte `offset`.
    pub fn show_source(self, document: &'static Document, offset: Option<usize>) {
        self.remember_scroll();
        self.0.source.set(Some(SourcePlace { document, offset }));
    }

    pub fn hide_source(self) {
        if self.0.source.get_untracked().is_some() {
            self.0.source.set(None);
            self.restore_scroll();
        }
    }

    /// What the Raw view shows, while it is open. Reactive.
    pub fn source(self) -> Option<SourcePlace> {
        self.0.source.get()
    }

    /// Has the outline read again, once more of its files have arrived.
    fn forget_outline(self) {
        self.0.outline.set(None);
    }

    fn outline_and_links(self) -> (&'static Outline, &'static Links) {
        let known = self.0.outline.get().unwrap_or_else(|| {
            let outline = &*Box::leak(Box::new(Outline::new(self.spec())));
            let links = Links::new(outline, self.spec().schemas().into_iter().map(|(name, _)| name).collect());
            (outline, Box::leak(Box::new(links)))
        });
        self.0.outline.set(Some(known));
        known
    }

    pub(crate) fn set_settings(self, settings: Resolved) {
        let options = Arc::new(settings.options.clone());
        self.0.settings.replace((Rc::new(settings), options));
    }
}
