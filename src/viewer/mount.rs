//! From a parsed document to a reference on the page.

use std::{
    any::Any,
    cell::{Cell, RefCell},
    rc::Rc,
};

use leptos::{mount::mount_to, prelude::*, task::spawn_local};
use speclens_browser::Notice;
use speclens_openapi::{Document, Spec};
use speclens_settings::{Options, Resolved};
use web_sys::HtmlElement;

use super::{Files, Viewer, raw::RawView, slots, unreadable::Unreadable};
use crate::{
    host::Host,
    plugin,
    widgets::{FilesProgress, afresh},
};

/// A viewer on the page. Dropping it takes the viewer away.
#[must_use]
pub struct Mounted(Rc<Stage>);

struct Stage {
    root: HtmlElement,
    host: Rc<dyn Host>,
    viewer: Cell<Option<Viewer>>,
    /// The mounted view and its subscriptions.
    shown: RefCell<Vec<Box<dyn Any>>>,
}

/// Draws the reference in `parent`, or the reason why there is none, and sets the `data-speclens` hook.
pub async fn mount(
    parent: HtmlElement,
    host: Rc<dyn Host>,
    document: &'static Document,
    settings: Resolved,
) -> Mounted {
    // Mounting anything starts the executor that signals need.
    drop(mount_to(parent.clone(), || ()));
    let _ = parent.class_list().add_1("sl-root");
    apply_theme(&parent, &settings.options);
    let stage = Rc::new(Stage { root: parent, host, viewer: Cell::new(None), shown: RefCell::default() });
    match Spec::new(document).filter(|_| document.error().is_none()) {
        Some(spec) => stage.clone().show_reference(Files::new(spec, stage.host.clone()), settings).await,
        None => {
            stage.show(move || view! { <Unreadable document /> }.into_any());
            set_page_state("error");
        }
    }
    Mounted(stage)
}

impl Mounted {
    /// `None` if the document could not be read.
    pub fn viewer(&self) -> Option<Viewer> {
        self.0.viewer.get()
    }

    /// Leaves the viewer on the page for good.
    pub fn forget(self) {
        std::mem::forget(self);
    }
}

impl Stage {
    fn show(&self, view: impl FnOnce() -> AnyView + 'static) {
        drop(self.shown.take());
        let handle = mount_to(self.root.clone(), view);
        self.shown.replace(vec![Box::new(handle)]);
    }

    async fn show_reference(self: Rc<Self>, files: Files, settings: Resolved) {
        let viewer = Viewer::new(self.root.clone(), self.host.clone(), files, settings);
        self.viewer.set(Some(viewer));
        plugin::install(viewer).await;
        apply_theme(&self.root, &viewer.options());
        // A plugin may have put another spec in its place.
        let files = viewer.files();
        let missing = || files.spec().missing_for_outline();
        if !missing().is_empty() {
            self.show(move || view! { <main class="sl-loading-page"><FilesProgress files /></main> }.into_any());
            files.load_until_complete(&missing).await;
            viewer.forget_outline();
        }
        viewer.follow_fragment(&self.host.fragment());
        self.show(move || afresh(move || viewer.0.drawings.get(), move |_| root_view(viewer)));
        viewer.scroll_to_destination();
        self.watch_host(viewer);
        set_page_state("ready");
        viewer.call(slots::ON_COMPLETE, ());
    }

    fn watch_host(self: &Rc<Self>, viewer: Viewer) {
        let stage = Rc::downgrade(self);
        let on_notice = move |notice| {
            if let (Notice::GrantsChanged, Some(stage)) = (notice, stage.upgrade()) {
                spawn_local(stage.retry_refused_files(viewer));
            }
        };
        let subscriptions = [
            self.host.watch_fragment(Box::new(move |fragment| viewer.follow_fragment(&fragment))),
            self.host.watch_settings(Box::new(move |settings| spawn_local(change_settings(viewer, settings)))),
            self.host.watch_notices(Box::new(on_notice)),
        ];
        self.shown.borrow_mut().push(Box::new(subscriptions));
    }

    async fn retry_refused_files(self: Rc<Self>, viewer: Viewer) {
        let files = viewer.files();
        if untrack(|| files.refused_origins()).is_empty() {
            return;
        }
        files.forget_failures();
        if files.spec().missing_for_outline().is_empty() {
            viewer.redraw();
        } else {
            // The list of operations itself may change, and with it every index that the state is kept by.
            self.show_reference(viewer.0.first_files, Resolved::clone(&viewer.settings())).await;
        }
    }
}

fn root_view(viewer: Viewer) -> AnyView {
    let raw = move || viewer.source().map(|place| view! { <RawView place on_close=move || viewer.hide_source() /> });
    view! {
        <div class="sl-app" class:sl-showing-source=move || viewer.source().is_some()>
            {viewer.render(slots::APP, ())}
            {raw}
            {viewer.render(slots::OVERLAYS, ())}
        </div>
    }
    .into_any()
}

async fn change_settings(viewer: Viewer, settings: Resolved) {
    let before = viewer.settings();
    if *before == settings {
        return;
    }
    if before.options.doc_expansion != settings.options.doc_expansion {
        viewer.forget_what_is_open();
    }
    viewer.set_settings(settings);
    plugin::install(viewer).await;
    apply_theme(&viewer.root(), &viewer.options());
    viewer.stay_in_place();
    viewer.redraw();
    // The plugins are new, and have not yet been told of a drawing.
    leptos::task::tick().await;
    viewer.call(slots::ON_COMPLETE, ());
}

fn apply_theme(root: &HtmlElement, options: &Options) {
    let _ = root.set_attribute("data-theme", options.theme.as_str());
    let _ = root.set_attribute("data-syntax-theme", options.syntax_highlight_theme.as_str());
}

fn set_page_state(state: &str) {
    if let Some(html) = document().document_element() {
        let _ = html.set_attribute("data-speclens", state);
    }
}
