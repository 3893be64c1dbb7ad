//! Settings, pinned and recent specs, and the first-run page.

use serde_json::Value;
use speclens_browser::{
    Error, api,
    calls::{self, Call},
    library::{LibraryMessage, library_record, settings_record},
    message::Refusal,
    tab,
};
use speclens_settings::{Options, Settings};

use crate::{
    detection,
    lifetime::Event,
    sender::{Sender, Viewer},
};

pub async fn handle(message: LibraryMessage, sender: &Sender) -> Result<Value, Refusal> {
    sender.require_extension_page()?;
    match message {
        LibraryMessage::SwapSettings { before, after } => {
            let swap = |stored: &mut _| (*stored == *before).then(|| *stored = *after).is_some();
            let is_swapped = settings_record().update(swap).await?;
            // Before the reply, so that a tab which is reloaded next already meets the new `autoRender`.
            detection::update_rules().await?;
            calls::SwapSettings::reply(is_swapped)
        }
        LibraryMessage::Change(change) => {
            calls::ChangeLibrary::reply(library_record().update(|library| library.apply(change)).await?)
        }
    }
}

/// The stored options for a viewer's spec, or the built-in ones if the settings cannot be read. A viewer's own copy
/// is not trusted.
pub async fn options_for(viewer: &Viewer) -> Options {
    settings_record().read().await.unwrap_or_default().resolve(viewer.url.as_str()).options
}

/// Sets an option in the rule for a viewer's site.
pub async fn set_for_site(viewer: &Viewer, option: &str, value: Value) -> Result<(), Error> {
    let set = |settings: &mut Settings| {
        let pattern = settings.pattern_for(viewer.url.as_str()).ok_or_else(|| Error::new("This spec has no site."))?;
        settings.site_mut(&pattern).values.set(option, &value).map_err(|note| Error(format!("{note}.")))
    };
    settings_record().update(set).await?
}

pub async fn on_event(event: Event) {
    if event == Event::Installed && !api::is_private() {
        // This fails if the browser has no window open, and the popup gives the same help.
        let _ = tab::open(&api::extension_url("welcome.html")).await;
    }
}

/// A viewer has put its spec on screen.
pub async fn on_spec_opened(viewer: &Viewer, title: &str) {
    if !viewer.private {
        // The user asked for the spec and not for this, so a full disk is no reason to interrupt.
        let _ = library_record().update(|library| library.note_opened(&viewer.url, title)).await;
    }
}
