//! One viewer: the user's Session, the spec's Revision, and the registry that features are installed in.

pub mod actions;
mod anchors;
mod external_examples;
mod files;
mod forms;
mod handover;
pub mod http;
mod mount;
mod navigation;
pub mod parts;
mod position;
mod raw;
pub mod registry;
mod replace;
mod revision;
mod selection;
pub mod servers;
pub mod session;
mod set_aside;
pub mod slots;
mod state_map;
mod tasks;
mod unreadable;

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    sync::Arc,
};

use leptos::prelude::*;
use send_wrapper::SendWrapper;
use speclens_client::host::Host;
use speclens_openapi::{Links, Outline, Spec};
use speclens_settings::{Options, Resolved};
use web_sys::{Event, HtmlElement};

pub use self::{
    files::{Files, Progress},
    handover::Handover,
    mount::{Mounted, Setup, mount},
    navigation::place_name,
    raw::SourcePlace,
    replace::Restart,
    selection::Selection,
    set_aside::set_aside_note,
};
use self::{
    registry::{Preset, System},
    replace::Replacements,
    revision::Revision,
    session::Session,
    state_map::StateMap,
    tasks::Tasks,
};
use crate::ui::notices::Notices;

/// A `Copy` handle on a viewer. It is valid for as long as the WASM instance runs.
#[derive(Clone, Copy)]
pub struct Viewer(&'static SendWrapper<Instance>);

struct Instance {
    host: Host,
    root: HtmlElement,
    preset: Preset,
    notices: Notices,
    settings: RefCell<Rc<Resolved>>,
    options: RefCell<Arc<Options>>,
    system: System,
    session: Session,
    revision: RefCell<Rc<Revision>>,
    replacements: Replacements,
    /// Owns the signals that must outlive every view.
    owner: Owner,
    /// What features have under way, such as a running request.
    activities: StateMap,
    work: Tasks,
    watchers: Tasks,
    /// Counts the drawings. Zero until the first screen.
    drawings: ArcRwSignal<usize>,
    source: ArcRwSignal<Option<SourcePlace>>,
    last_id: Cell<u64>,
}

impl Viewer {
    pub fn spec(self) -> &'static Spec {
        self.files().spec()
    }

    pub fn outline(self) -> &'static Outline {
        self.revision().contents().outline
    }

    pub fn links(self) -> &'static Links {
        self.revision().contents().links
    }

    pub fn files(self) -> Files {
        self.revision().files
    }

    /// Not reactive: when the settings change, everything is drawn again.
    pub fn options(self) -> Arc<Options> {
        self.0.options.borrow().clone()
    }

    /// The options together with the plugins.
    pub fn settings(self) -> Rc<Resolved> {
        self.0.settings.borrow().clone()
    }

    pub fn system(self) -> &'static System {
        &self.0.system
    }

    /// The `.sl-root` element.
    pub fn root(self) -> HtmlElement {
        self.0.root.clone()
    }

    /// The one `T` of this version of the spec, made on first use. Signals made in `init` last until the viewer is
    /// unmounted.
    pub fn state<T: Clone + 'static>(self, init: impl FnOnce() -> T) -> T {
        self.revision().states.get_or_insert_with(|| self.lasting(init))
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

    /// The jobs that the host offers.
    pub(crate) fn client(self) -> &'static Host {
        &self.0.host
    }

    pub(crate) fn session(self) -> &'static Session {
        &self.0.session
    }

    pub(crate) fn notices(self) -> &'static Notices {
        &self.0.notices
    }

    /// Like `state`, but it outlives the spec. It is for work under way and for copies of what the host holds: a
    /// reload or a new WASM instance starts without it. What the user would miss belongs in the `Session`.
    pub(crate) fn activity<T: Clone + 'static>(self, init: impl FnOnce() -> T) -> T {
        self.0.activities.get_or_insert_with(|| self.lasting(init))
    }

    /// Whether the user made `event`, rather than a script.
    pub(crate) fn is_user_gesture(self, event: &Event) -> bool {
        self.client().page.is_user_gesture(event)
    }

    /// Runs work for the user, which outlives the spec. A new WASM instance waits for it to end.
    pub(crate) fn spawn(self, task: impl Future<Output = ()> + 'static) {
        self.0.work.spawn(Box::pin(task));
    }

    /// Runs a task that mostly waits, such as a timer. It ends with the viewer.
    pub(crate) fn spawn_watcher(self, task: impl Future<Output = ()> + 'static) {
        self.0.watchers.spawn(Box::pin(task));
    }

    /// Runs work on this version of the spec. It ends when the spec is replaced.
    pub(crate) fn spawn_for_revision(self, task: impl Future<Output = ()> + 'static) {
        self.revision().tasks.spawn(Box::pin(task));
    }

    fn new(setup: &Setup, files: Files) -> Viewer {
        let original_text = setup.handover.as_ref().and_then(Handover::original_text);
        let viewer = Viewer(Box::leak(Box::new(SendWrapper::new(Instance {
            host: setup.host.clone(),
            root: setup.parent.clone(),
            preset: setup.preset.clone(),
            notices: setup.notices.clone(),
            settings: RefCell::new(Rc::new(setup.settings.clone())),
            options: RefCell::new(Arc::new(setup.settings.options.clone())),
            system: System::default(),
            session: Session::default(),
            revision: RefCell::new(Rc::new(Revision::new(files))),
            replacements: Replacements::new(files, original_text, setup.restart.clone()),
            // `Owner::new_root` would also become the current owner, and so own other viewers' views.
            owner: Owner::default(),
            activities: StateMap::default(),
            work: Tasks::default(),
            watchers: Tasks::default(),
            drawings: ArcRwSignal::new(0),
            source: ArcRwSignal::new(None),
            // Starts at random, so that two viewers in one page share no id.
            last_id: Cell::new((js_sys::Math::random() * 1e12) as u64),
        }))));
        files.intercept_with(viewer);
        viewer
    }

    /// Ends every task and subscription, so that nothing outside the WASM instance refers to it.
    fn close(self) {
        self.save_session();
        self.0.work.end();
        self.0.watchers.end();
        self.revision().end();
        self.files().cancel_loads();
        self.system().uninstall();
        self.0.activities.clear();
        self.session().clear();
        self.0.owner.cleanup();
    }

    fn revision(self) -> Rc<Revision> {
        self.0.revision.borrow().clone()
    }

    fn set_settings(self, settings: Resolved) {
        self.0.options.replace(Arc::new(settings.options.clone()));
        self.0.settings.replace(Rc::new(settings));
    }
}
