//! Says what the current tab is, and offers what fits.

use leptos::prelude::*;
use serde_json::json;
use speclens_browser::{Error, api, host_permission, tab, viewer_page::Address};
use speclens_settings::UrlPattern;
use url::Url;

use super::{
    Actions,
    tab::{State, Tab},
};
use crate::{
    permissions,
    store::Store,
    widgets::{Glyph, Icon},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Offer {
    Render,
    OpenInViewer,
    TurnOn,
    TurnOff,
    Reload,
    AllowSite,
    AllowFiles,
    SiteSettings,
}

#[component]
pub fn Status(
    tab: Tab,
    /// Called when an action has changed the tab.
    on_change: Callback<()>,
) -> impl IntoView {
    let (store, actions) = (expect_context::<Store>(), expect_context::<Actions>());
    let address = tab.url.as_ref().map_or("", Url::as_str);
    let has_site = UrlPattern::site_of(address).is_some();
    let is_off = has_site && !store.settings.read_untracked().resolve(address).options.auto_render;
    let switch = if is_off { Offer::TurnOn } else { Offer::TurnOff };
    let (name, glyph, title, text, offers) = match tab.state {
        State::Rendered => ("rendered", Glyph::Check, "This spec is rendered", "", vec![switch]),
        State::Failed => {
            ("failed", Glyph::Warning, "This spec cannot be shown", "The page says why.", vec![Offer::Reload])
        }
        State::SwitchedOff => (
            "off",
            Glyph::Document,
            "Switched off here",
            "This spec is left as text.",
            vec![Offer::Render, Offer::TurnOn],
        ),
        State::Raw => (
            "raw",
            Glyph::Document,
            "Raw text",
            "It does not look like an OpenAPI document.",
            vec![Offer::OpenInViewer],
        ),
        // With no change of content type, Firefox's own JSON viewer takes the page.
        State::Untouchable if is_off => (
            "off",
            Glyph::Document,
            "Switched off here",
            "Specs on this site are left alone.",
            vec![Offer::OpenInViewer, Offer::TurnOn],
        ),
        State::WebPage if is_off => {
            ("off", Glyph::Globe, "Switched off here", "Specs on this site are left alone.", vec![Offer::TurnOn])
        }
        State::WebPage => ("page", Glyph::Globe, "A web page, not a spec", "", vec![]),
        State::NeedsReload => (
            "stale",
            Glyph::Warning,
            "Not checked yet",
            "This tab loaded before Speclens could see it.",
            vec![Offer::Reload],
        ),
        State::NeedsHostPermission => (
            "no-permission",
            Glyph::Warning,
            "No access to this site",
            "Speclens needs your permission to render specs here.",
            vec![Offer::AllowSite],
        ),
        State::NeedsFileAccess => {
            let offers = if api::is_firefox() { vec![] } else { vec![Offer::AllowFiles] };
            ("no-file-access", Glyph::Warning, "No access to local files", permissions::file_access_steps(), offers)
        }
        State::Untouchable => (
            "untouchable",
            Glyph::Shield,
            "Extensions cannot read this page",
            "The browser keeps it to itself.",
            vec![Offer::OpenInViewer],
        ),
    };
    let (id, url) = (tab.id, tab.url.filter(|_| has_site));
    let button = |offer: Offer| {
        let (url, (action, label)) = (url.clone()?, offer.names());
        let accept = move |_| offer.accept(id, url.clone(), store, actions, on_change);
        let class = match offer {
            Offer::SiteSettings => "sl-text-button",
            Offer::Render | Offer::Reload | Offer::AllowSite | Offer::AllowFiles => "sl-button sl-primary",
            Offer::OpenInViewer | Offer::TurnOn | Offer::TurnOff => "sl-button",
        };
        Some(view! {
            <button class=class data-action=action on:click=accept>
                {label}
            </button>
        })
    };
    let (settings_link, buttons) = (button(Offer::SiteSettings), offers.into_iter().filter_map(button).collect_view());
    view! {
        <section class="sl-tab-status" data-part="tab-state" data-state=name aria-labelledby="tab-state">
            <span class="sl-tile">
                <Icon glyph />
            </span>
            <div>
                <h2 id="tab-state">{title}</h2>
                {(!text.is_empty()).then(|| view! { <p class="sl-hint">{text}</p> })}
                {settings_link}
            </div>
            {(!buttons.is_empty()).then(|| view! { <div class="sl-actions">{buttons}</div> })}
        </section>
    }
}

impl Offer {
    /// The button's `data-action` and text.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Render => ("render", "Render once"),
            Self::OpenInViewer => ("open-in-viewer", "Open as a spec"),
            Self::TurnOn => ("turn-on", "Turn on here"),
            Self::TurnOff => ("turn-off", "Turn off here"),
            Self::Reload => ("reload", "Reload the tab"),
            Self::AllowSite => ("allow-site", "Allow on this site"),
            Self::AllowFiles => ("allow-files", "Open the details"),
            Self::SiteSettings => ("site-settings", "Site settings"),
        }
    }

    fn accept(self, id: i32, url: Url, store: Store, actions: Actions, on_change: Callback<()>) {
        match self {
            Self::Render => actions.run_and_close(tab::render(id)),
            Self::OpenInViewer => actions.open_spec(url),
            Self::Reload => actions.run_and_close(reload(id)),
            Self::AllowFiles => actions.run_and_close(permissions::open_extension_details()),
            Self::SiteSettings => {
                let spec = speclens_browser::SpecId::of(&url);
                actions.open_page(&format!("options.html#site={}", js_sys::encode_uri_component(spec.as_str())));
            }
            Self::AllowSite => {
                let asked = permissions::request_hosts(&[&host_permission(&url)]);
                actions.run(async move {
                    if asked.await? {
                        on_change.try_run(());
                    }
                    Ok(())
                });
            }
            Self::TurnOn | Self::TurnOff => {
                let written = store.write(move |settings| settings.set_auto_render(url.as_str(), self == Self::TurnOn));
                actions.run_and_close(async move {
                    written.await?;
                    // The viewer page shows a spec whatever the setting says.
                    let shown = api::call("tabs.get", &[json!(id)]).await?;
                    match shown["url"].as_str().and_then(Address::parse) {
                        Some(Address { spec, .. }) => {
                            api::call("tabs.update", &[json!(id), json!({ "url": spec })]).await.map(drop)
                        }
                        None => reload(id).await,
                    }
                });
            }
        }
    }
}

async fn reload(id: i32) -> Result<(), Error> {
    api::call("tabs.reload", &[json!(id)]).await.map(drop)
}
