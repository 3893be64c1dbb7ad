//! From a spec's text to its reference, the same in the spec's own page and on the viewer page.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use futures::FutureExt;
use leptos::prelude::document;
use speclens_browser::{api, library::settings_record};
use speclens_client::{
    Error, Subscription,
    host::{Grants, Page},
    text::{self, Recovered},
    wire::{Purpose, WireResponse},
};
use speclens_openapi::{Document, detect};
use speclens_settings::Settings;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlElement;

use super::{
    configure::{Configuration, fetch_without_long_wait},
    crash,
    host::{ExtensionHost, listen, on_window},
    instance, restart,
};
use crate::{
    preset,
    scripting::RunningScripts,
    ui::{
        next_task,
        notices::{Action, Notice, Topic},
        parse_decoded,
    },
    viewer_core::{self, Handover, Restart, Setup, Viewer},
};

const LARGE_TEXT_BYTES: usize = 1024 * 1024;
const MAX_SHOWN_NOTES: usize = 6;
const MAX_TITLE_CHARACTERS: usize = 200;

/// A tab that shows a spec.
pub struct Tab {
    pub host: Rc<ExtensionHost>,
    pub title: String,
    pub configuration: RefCell<Configuration>,
    /// Set once it is mounted.
    pub viewer: Cell<Option<Viewer>>,
    /// Counts the readings of the settings.
    readings: Cell<u32>,
}

/// What the instance before this one passed on.
pub struct Continuation {
    pub handover: Handover,
    pub scripts: RunningScripts,
}

/// Parses text that the browser decoded for a page. Only a spec whose characters were lost is fetched again, and if
/// that fails, it is shown as it is.
pub async fn read_received(host: &ExtensionHost, text: String, decoded_as: &str) -> Document {
    let url = host.spec_url();
    let Recovered { decoded, is_doubtful } = text::recover(text, decoded_as);
    pause_if_large(&decoded.text).await;
    let received = parse_decoded(decoded, url.clone()).await;
    if is_doubtful
        && detect::is_spec(&received)
        && let Ok(WireResponse { head, body }) = fetch_without_long_wait(host, &url).await
        && let again = parse_decoded(text::decode_file(body, head.charset().or(Some(decoded_as))), url).await
        && detect::is_spec(&again)
    {
        return again;
    }
    received
}

/// Replaces the page's content with the viewer, for as long as the page lives. `notes` go with the configuration's.
pub async fn show(
    host: Rc<ExtensionHost>,
    spec: Document,
    settings: Result<Settings, Error>,
    notes: Vec<String>,
) -> Result<(), Error> {
    let spec = spec.keep();
    crash::offer_source(spec.source());
    let mut configuration = Configuration::read(&host, settings).await;
    configuration.notes.extend(notes);
    pause_if_large(spec.source()).await;
    host.records.wait_for_early_reads().await;
    let tab = Tab::new(host.clone(), title(spec, &host), configuration);
    document().set_title(&tab.title);
    tab.show_notes();
    mount(tab.clone(), spec, None).await?;
    // Chromium may load a page on a guess, before the user has asked for it.
    if !api::property(&document(), "prerendering").is_truthy() {
        tab.announce();
    }
    Ok(())
}

pub async fn mount(tab: Rc<Tab>, spec: &'static Document, continuation: Option<Continuation>) -> Result<(), Error> {
    let body = document().body().ok_or_else(|| Error::new("The page has no body."))?;
    let parent: HtmlElement = document().create_element("div")?.unchecked_into();
    // `extension/formatters.js` knows the viewer by this class from the moment that it is added.
    parent.set_class_name("sl-root");
    body.replace_children_with_node_1(&parent);
    body.set_hidden(false);
    let (handover, scripts) = continuation.map(|it| (it.handover, it.scripts)).unzip();
    let settings = tab.configuration.borrow().resolve(&tab.host.spec_url());
    let restarted = tab.clone();
    let restart: Restart = Rc::new(move || {
        let tab = restarted.clone();
        Box::pin(async move { restart::restart(&tab).await })
    });
    let setup = Setup {
        parent: parent.clone(),
        host: tab.host.client(),
        document: spec,
        settings,
        preset: preset::standard(scripts),
        notices: instance::notices(),
        restart: Some(restart),
        handover,
    };
    let mounted = viewer_core::mount(setup).await;
    tab.viewer.set(mounted.viewer());
    instance::keep(mounted);
    instance::keep(Subscription::new(move || parent.remove()));
    tab.offer_grant();
    tab.follow_settings();
    tab.announce_when_shown();
    Ok(())
}

impl Tab {
    pub fn new(host: Rc<ExtensionHost>, title: String, configuration: Configuration) -> Rc<Tab> {
        // After a restart the host is new, and the configuration is not read again.
        host.sends_cookies.set(configuration.resolve(&host.spec_url()).options.send_cookies);
        let configuration = RefCell::new(configuration);
        Rc::new(Tab { host, title, configuration, viewer: Cell::new(None), readings: Cell::new(0) })
    }

    fn announce(&self) {
        self.host.announce(&self.title);
    }

    fn announce_when_shown(self: &Rc<Self>) {
        let tab = self.clone();
        instance::keep(listen(document().into(), "prerenderingchange", move |_| tab.announce()));
        // Back or Forward can revive the page, after the tab has shown something else.
        let tab = self.clone();
        instance::keep(on_window("pageshow", move |event| {
            if api::property(&event, "persisted").is_truthy() {
                tab.announce();
            }
        }));
    }

    fn follow_settings(self: &Rc<Self>) {
        let tab = self.clone();
        instance::keep(settings_record().watch(move |_| tab.reconfigure()).unwrap_or_default());
        let tab = self.clone();
        let on_grants_changed = move || {
            if tab.configuration.borrow().ungranted.is_some() {
                tab.reconfigure();
            }
        };
        instance::keep(Grants::watch(&*self.host.background, Box::new(on_grants_changed)));
    }

    fn reconfigure(self: &Rc<Self>) {
        let Some(viewer) = self.viewer.get() else { return };
        let (tab, reading) = (self.clone(), self.readings.get() + 1);
        self.readings.set(reading);
        viewer.spawn(async move {
            let configuration = Configuration::read(&tab.host, settings_record().read().await).await;
            // A slow `configUrl` must not undo a later change.
            if tab.readings.get() == reading {
                tab.host.settings_watchers.call(&configuration.resolve(&tab.host.spec_url()));
                tab.configuration.replace(configuration);
                tab.show_notes();
                tab.offer_grant();
            }
        });
    }

    fn show_notes(&self) {
        let mut notes = self.configuration.borrow().notes.clone();
        if notes.len() > MAX_SHOWN_NOTES {
            let more = notes.split_off(MAX_SHOWN_NOTES - 1).len();
            notes.push(format!("There are {more} more."));
        }
        instance::notices().replace(Topic::Loading, notes.iter().map(|note| Notice::warning(note)).collect());
    }

    /// Adds a button to the notes if `configUrl` needs a grant.
    fn offer_grant(&self) {
        let (grants, origin) = (self.host.background.clone(), self.configuration.borrow().ungranted.clone());
        let action = origin.map(|origin| {
            Action::new("Allow…", "allow-config", move |event| {
                if event.is_trusted() {
                    // A grant comes back as a change of grants.
                    spawn_local(grants.request(&origin, Purpose::Document).map(drop));
                }
            })
        });
        instance::notices().set_action(Topic::Loading, action);
    }
}

/// Makes copying, parsing and drawing a task each, so that no one of them holds the tab for long.
async fn pause_if_large(text: &str) {
    if text.len() > LARGE_TEXT_BYTES {
        next_task().await;
    }
}

fn title(spec: &Document, host: &ExtensionHost) -> String {
    let url = host.spec_url();
    let own = spec.root().get("info").and_then(|info| info.text("title")).map(str::trim);
    let title = own.filter(|title| !title.is_empty()).or(url.path().rsplit('/').next()).unwrap_or_default();
    title.chars().take(MAX_TITLE_CHARACTERS).collect()
}
