//! From a parsed document to a reference on the page.

use leptos::prelude::*;
use speclens_client::{Subscription, host::Host};
use speclens_openapi::{Document, Spec};
use speclens_settings::{Options, Resolved};
use web_sys::HtmlElement;

use super::{
    Files, Handover, Restart, Viewer,
    parts::FilesProgress,
    raw::RawView,
    registry::{self, Preset},
    set_aside::set_aside_dialog,
    slots,
    unreadable::Unreadable,
};
use crate::ui::{
    MountedView, afresh,
    notices::{NoticePanel, Notices},
};

/// All that a viewer is made from.
pub struct Setup {
    pub parent: HtmlElement,
    pub host: Host,
    pub document: &'static Document,
    pub settings: Resolved,
    pub preset: Preset,
    /// Shared with the host, which adds its own.
    pub notices: Notices,
    /// Without it, a replaced spec's memory does not come back.
    pub restart: Option<Restart>,
    /// From the viewer that this one continues.
    pub handover: Option<Handover>,
}

/// A viewer on the page. Dropping it takes the viewer away, and ends its tasks.
#[must_use]
pub struct Mounted {
    viewer: Option<Viewer>,
    view: Option<MountedView>,
    subscriptions: Vec<Subscription>,
}

/// Draws the reference, or the reason why there is none, and sets the `data-speclens` hook.
pub async fn mount(mut setup: Setup) -> Mounted {
    let (root, document, notices) = (setup.parent.clone(), setup.document, setup.notices.clone());
    // Mounting anything starts the executor that signals need.
    drop(MountedView::new(root.clone(), || ()));
    let _ = root.class_list().add_1("sl-root");
    apply_theme(&root, &setup.settings.options);
    let Some(spec) = Spec::new(document).filter(|_| document.error().is_none()) else {
        let view = MountedView::new(root, move || {
            view! {
                <Unreadable document />
                <NoticePanel notices />
            }
        });
        set_page_state(&setup.host, "error");
        return Mounted { viewer: None, view: Some(view), subscriptions: Vec::new() };
    };

    let viewer = Viewer::new(&setup, Files::new(spec, setup.host.http.clone()));
    let mut mounted = Mounted { viewer: Some(viewer), view: None, subscriptions: vec![viewer.keep_session_saved()] };
    let is_new = setup.handover.is_none();
    match setup.handover.take() {
        Some(handover) => {
            registry::install_again(viewer).await;
            viewer.take_over(handover);
        }
        None => {
            futures::join!(viewer.load_session(), registry::install(viewer));
            viewer.restore_filter();
        }
    }
    apply_theme(&root, &viewer.options());
    // A plugin may put another spec in its place meanwhile.
    while viewer.revision().lacks_outline_files() {
        let _progress = MountedView::new(root.clone(), move || loading_page(viewer));
        viewer.revision().load_outline_files().await;
    }
    viewer.follow_moved_operations();
    viewer.return_to_position();
    if is_new {
        viewer.follow_fragment(&setup.host.page.fragment());
    }
    viewer.redraw();
    let view = move || {
        (afresh(move || viewer.0.drawings.get(), move |_| root_view(viewer)), view! { <NoticePanel notices /> })
    };
    mounted.view = Some(MountedView::new(root, view));
    viewer.scroll_to_destination();
    viewer.review_drafts();
    mounted.subscriptions.extend(watch_host(viewer));
    set_page_state(&setup.host, "ready");
    if is_new {
        viewer.call(slots::ON_COMPLETE, ());
    }
    mounted
}

impl Mounted {
    /// `None` if the document could not be read.
    pub fn viewer(&self) -> Option<Viewer> {
        self.viewer
    }

    /// Leaves the viewer on the page for good.
    pub fn forget(self) {
        std::mem::forget(self);
    }
}

impl Drop for Mounted {
    fn drop(&mut self) {
        // The view reads the viewer's signals, so it goes first.
        self.view = None;
        if let Some(viewer) = self.viewer {
            viewer.close();
        }
    }
}

impl Viewer {
    pub(super) fn is_drawn(self) -> bool {
        self.0.drawings.get_untracked() > 0
    }

    /// Draws the Revision in place of the one before, and brings the reader back to where they were.
    pub(super) async fn draw_revision(self) {
        let revision = self.revision();
        if revision.lacks_outline_files() {
            self.redraw();
            revision.load_outline_files().await;
        }
        self.follow_moved_operations();
        self.return_to_position();
        self.redraw();
        self.review_drafts();
    }

    async fn change_settings(self, settings: Resolved) {
        let before = self.settings();
        if *before == settings {
            return;
        }
        if before.options.doc_expansion != settings.options.doc_expansion {
            self.session().open_places().set(Default::default());
        }
        self.set_settings(settings);
        registry::install(self).await;
        apply_theme(&self.root(), &self.options());
        self.hold_position();
        self.forget_default_openness();
        self.draw_revision().await;
        // The plugins are new, and have not yet been told of a drawing.
        leptos::task::tick().await;
        self.call(slots::ON_COMPLETE, ());
    }

    fn retry_refused_files(self) {
        let files = self.files();
        if !untrack(|| files.refused_origins()).is_empty() {
            files.forget_failures();
            self.replace_revision(files);
        }
    }
}

fn watch_host(viewer: Viewer) -> Vec<Subscription> {
    let host = viewer.client();
    let mut subscriptions = vec![host.page.watch_fragment(Box::new(move |fragment| viewer.follow_fragment(&fragment)))];
    if let Some(settings) = &host.settings {
        subscriptions.push(settings.watch(Box::new(move |settings| viewer.spawn(viewer.change_settings(settings)))));
    }
    if let Some(grants) = &host.grants {
        subscriptions.push(grants.watch(Box::new(move || viewer.retry_refused_files())));
    }
    subscriptions
}

fn root_view(viewer: Viewer) -> AnyView {
    if viewer.revision().is_loading_outline.get() {
        return loading_page(viewer);
    }
    let raw = move || viewer.source().map(|place| view! { <RawView place on_close=move || viewer.hide_source() /> });
    view! {
        <div class="sl-app" class:sl-showing-source=move || viewer.source().is_some()>
            {viewer.render(slots::APP, ())}
            {raw}
            {viewer.render(slots::OVERLAYS, ())}
            {set_aside_dialog(viewer)}
        </div>
    }
    .into_any()
}

fn loading_page(viewer: Viewer) -> AnyView {
    view! {
        <main class="sl-loading-page">
            <FilesProgress files=viewer.files() />
        </main>
    }
    .into_any()
}

fn apply_theme(root: &HtmlElement, options: &Options) {
    let _ = root.set_attribute("data-theme", options.theme.as_str());
    let _ = root.set_attribute("data-syntax-theme", options.syntax_highlight_theme.as_str());
}

fn set_page_state(host: &Host, state: &str) {
    if host.page.is_whole_page()
        && let Some(html) = document().document_element()
    {
        let _ = html.set_attribute("data-speclens", state);
    }
}
