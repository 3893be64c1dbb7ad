//! From a spec's text to its reference, the same in the spec's own page and on the viewer page.

use std::{cell::Cell, rc::Rc};

use leptos::prelude::document;
use speclens_browser::{
    Error, Notice, ToBackground, api,
    library::settings_record,
    message::ViewerMessage,
    text::{self, Reading},
};
use speclens_openapi::{Document, detect};
use speclens_settings::Settings;
use wasm_bindgen::{JsCast, closure::Closure};
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlElement;

use super::{
    Host,
    configure::{Configuration, configure, fetch_without_long_wait},
    crash,
    extension::{ExtensionHost, on_window},
    toast,
};
use crate::{
    viewer,
    widgets::{next_task, parse_in_slices},
};

const LARGE_TEXT_BYTES: usize = 1024 * 1024;
const MAX_TITLE_CHARACTERS: usize = 200;

/// Parses text that the browser decoded for a page. Only a spec whose characters were lost is fetched again, and if
/// that fails, it is shown as it is.
pub async fn read_received(host: &dyn Host, text: String, decoded_as: &str) -> Document {
    let url = host.spec_url();
    let reading = text::undo_decoding(text, decoded_as);
    let (Reading::Whole(text) | Reading::Doubtful(text)) = &reading;
    pause_if_large(text).await;
    let doubtful = match reading {
        Reading::Whole(text) => return parse_in_slices(text, url).await,
        Reading::Doubtful(text) => parse_in_slices(text, url.clone()).await,
    };
    if detect::is_spec(&doubtful)
        && let Ok(response) = fetch_without_long_wait(host, &url).await
        && let again = parse_in_slices(text::decode(response.body, Some(decoded_as)), url).await
        && detect::is_spec(&again)
    {
        return again;
    }
    doubtful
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
    let mut configuration = configure(&*host, settings).await;
    configuration.notes.extend(notes);
    pause_if_large(spec.source()).await;

    let body = document().body().ok_or_else(|| Error::new("The page has no body."))?;
    let parent: HtmlElement = document().create_element("div")?.unchecked_into();
    body.replace_children_with_node_1(&parent);
    body.set_hidden(false);
    let title = title(spec, &*host);
    document().set_title(&title);
    viewer::mount(parent, host.clone(), spec, configuration.resolved.clone()).await.forget();

    follow_settings(&host, &configuration);
    // Chromium may load a page on a guess, before the user has asked for it.
    if api::property(&document(), "prerendering").is_truthy() {
        let (host, title) = (host.clone(), title.clone());
        let on_shown = Closure::once_into_js(move || announce(host, title));
        document().add_event_listener_with_callback("prerenderingchange", on_shown.unchecked_ref())?;
    } else {
        announce(host.clone(), title.clone());
    }
    // Back or Forward can revive the page, after the tab has shown something else.
    let on_show = move |event| {
        if api::property(&event, "persisted").is_truthy() {
            announce(host.clone(), title.clone());
        }
    };
    on_window("pageshow", on_show).forever();
    Ok(())
}

/// Makes copying, parsing and drawing a task each, so that no one of them holds the tab for long.
async fn pause_if_large(text: &str) {
    if text.len() > LARGE_TEXT_BYTES {
        next_task().await;
    }
}

fn title(spec: &Document, host: &dyn Host) -> String {
    let url = host.spec_url();
    let own = spec.root().get("info").and_then(|info| info.text("title")).map(str::trim);
    let title = own.filter(|title| !title.is_empty()).or(url.path().rsplit('/').next()).unwrap_or_default();
    title.chars().take(MAX_TITLE_CHARACTERS).collect()
}

/// Sets the toolbar icon, and registers the tab for notices. The reference works without either.
fn announce(host: Rc<dyn Host>, title: String) {
    spawn_local(async move { drop(host.ask_value(ToBackground::Viewer(ViewerMessage::Opened { title })).await) });
}

fn follow_settings(host: &Rc<ExtensionHost>, first: &Configuration) {
    show_notes(host.clone(), first);
    let (latest, is_blocked) = (Rc::new(Cell::new(0_u32)), Rc::new(Cell::new(first.ungranted.is_some())));
    let (own_host, own_is_blocked) = (host.clone(), is_blocked.clone());
    let reconfigure = move || {
        let (host, latest, is_blocked) = (own_host.clone(), latest.clone(), own_is_blocked.clone());
        let turn = latest.get() + 1;
        latest.set(turn);
        spawn_local(async move {
            let configuration = configure(&*host, settings_record().read().await).await;
            // A slow `configUrl` must not undo a later change.
            if latest.get() == turn {
                is_blocked.set(configuration.ungranted.is_some());
                host.settings_watchers.call(&configuration.resolved);
                show_notes(host, &configuration);
            }
        });
    };
    let on_change = reconfigure.clone();
    settings_record().watch(move |_| on_change()).unwrap_or_default().forever();
    let on_notice = move |notice| {
        if notice == Notice::GrantsChanged && is_blocked.get() {
            reconfigure();
        }
    };
    host.watch_notices(Box::new(on_notice)).forever();
}

fn show_notes(host: Rc<dyn Host>, configuration: &Configuration) {
    toast::show(configuration.notes.clone(), configuration.ungranted.clone().map(|origin| (host, origin)));
}
