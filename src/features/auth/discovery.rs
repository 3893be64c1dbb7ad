//! Loading a provider's metadata.

use leptos::prelude::*;
use speclens_client::wire::{Failure, Purpose};
use speclens_openapi::{auth::Metadata, request::Request};
use url::Url;

use super::fields::small_button;
use crate::viewer_core::{Viewer, http};

#[derive(Clone, Copy)]
pub struct Discovery {
    /// `None` while it loads.
    outcome: RwSignal<Option<Result<Metadata, Failure>>>,
}

impl Discovery {
    /// Starts to load without prompting, and gives the view that tells how that goes.
    pub fn start(viewer: Viewer, url: Option<Result<Url, String>>) -> (Discovery, AnyView) {
        let discovery = Discovery { outcome: RwSignal::default() };
        let view = match url {
            None => ().into_any(),
            Some(Err(reason)) => view! { <p class="sl-notice sl-warning">{reason}</p> }.into_any(),
            Some(Ok(url)) => {
                discovery.load(viewer, url.clone(), Purpose::Document);
                (move || discovery.status(viewer, url.clone())).into_any()
            }
        };
        (discovery, view)
    }

    /// Reactive.
    pub fn metadata(self) -> Option<Metadata> {
        self.outcome.get()?.ok()
    }

    fn load(self, viewer: Viewer, url: Url, purpose: Purpose) {
        viewer.spawn(async move {
            self.outcome.try_set(Some(fetch_metadata(viewer, url, purpose).await));
        });
    }

    fn status(self, viewer: Viewer, url: Url) -> AnyView {
        let (tone, text, label) = match self.outcome.get() {
            None => return status_line("Asking the provider how to sign in…"),
            // A line of the same height, so that the form below stays where it is.
            Some(Ok(_)) => return status_line("The provider's metadata has loaded."),
            Some(Err(Failure::NotGranted(origin))) => {
                ("sl-accent", format!("The provider is at {origin}, which this spec may not reach yet."), "Connect")
            }
            Some(Err(cause)) => ("sl-warning", format!("The provider's metadata did not load. {cause}"), "Try again"),
        };
        let retry = move || {
            self.outcome.set(None);
            self.load(viewer, url.clone(), Purpose::Token);
        };
        view! {
            <div class=format!("sl-notice sl-auth-row {tone}") data-part="discovery">
                <span>{text}</span>
                {small_button(viewer, "discover", label, retry)}
            </div>
        }
        .into_any()
    }
}

fn status_line(text: &'static str) -> AnyView {
    view! {
        <p class="sl-auth-hint" role="status">
            {text}
        </p>
    }
    .into_any()
}

async fn fetch_metadata(viewer: Viewer, url: Url, purpose: Purpose) -> Result<Metadata, Failure> {
    let mut request = Request::new("GET", url.clone());
    request.set_header("Accept", "application/json");
    let response = http::fetch(viewer, request, purpose).await?;
    match response.head.status {
        200..300 => Metadata::read(&response.body, &response.head.url).map_err(Failure::Other),
        status => Err(Failure::Other(format!("{url} answered with status {status}."))),
    }
}
