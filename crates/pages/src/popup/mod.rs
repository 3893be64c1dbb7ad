//! The toolbar popup: the state of the current tab, and ways to open a spec.

mod found;
mod open;
mod probe;
mod saved;
mod status;
mod tab;

use leptos::{prelude::*, task::spawn_local};
use speclens_browser::{Error, api, viewer_page};
use url::Url;

use self::{found::Found, open::OpenForm, saved::Saved, status::Status, tab::Tab};
use crate::{
    first_screen,
    widgets::{ErrorText, Glyph, Icon, IconButton, Logo},
};

/// Runs what the user asked for, and shows why if it fails.
#[derive(Clone, Copy)]
struct Actions {
    error: RwSignal<Option<String>>,
}

#[component]
pub fn Popup() -> impl IntoView {
    let actions = Actions { error: RwSignal::new(None) };
    provide_context(actions);
    let tab = LocalResource::new(|| first_screen::wait_for(Tab::current()));
    let about_tab = move || match tab.get() {
        None => view! { <p class="sl-tab-status sl-hint">"Looking at this tab…"</p> }.into_any(),
        Some(current) => view! {
            <Status tab=current.clone() on_change=Callback::new(move |()| tab.refetch()) />
            <Found tab=current />
        }
        .into_any(),
    };
    view! {
        <header class="sl-popup-header">
            <h1 class="sl-brand">
                <Logo />
                "Speclens"
            </h1>
            <IconButton
                glyph=Glyph::Sliders
                label="Settings"
                attr:data-action="open-settings"
                on:click=move |_| actions.open_page("options.html")
            />
        </header>
        <main class="sl-popup-main">
            <ErrorText message=actions.error />
            {about_tab}
            <Saved />
        </main>
        <OpenForm />
    }
}

impl Actions {
    fn run(self, action: impl Future<Output = Result<(), Error>> + 'static) {
        spawn_local(async move { self.error.set(action.await.err().map(|error| error.to_string())) });
    }

    /// Firefox leaves a popup open over a new tab.
    fn run_and_close(self, action: impl Future<Output = Result<(), Error>> + 'static) {
        self.run(async move { action.await.and_then(|()| Ok(window().close()?)) });
    }

    fn open_spec(self, url: Url) {
        self.run_and_close(viewer_page::open_url(url));
    }

    /// Opens one of the extension's own pages.
    fn open_page(self, path: &str) {
        let url = api::extension_url(path);
        self.run_and_close(async move { speclens_browser::tab::open(&url).await });
    }
}

/// A button that opens a spec.
#[component]
fn SpecLink(url: Url, title: String, #[prop(optional)] badge: Option<&'static str>) -> impl IntoView {
    let actions = expect_context::<Actions>();
    let address = url[url::Position::BeforeHost..].to_owned();
    view! {
        <button
            class="sl-spec-link"
            data-spec=url.to_string()
            title=url.to_string()
            on:click={
                let url = url.clone();
                move |_| actions.open_spec(url.clone())
            }
        >
            <span class="sl-tile">
                <Icon glyph=Glyph::Document />
            </span>
            <span class="sl-spec-link-text">
                <span class="sl-ellipsis">{title}</span>
                <span class="sl-ellipsis sl-hint">{address}</span>
            </span>
            {badge.map(|badge| view! { <span class="sl-badge">{badge}</span> })}
        </button>
    }
}
