//! The first-run page: how to start, what the permissions are for, and help with those that are missing.

use leptos::{ev, prelude::*, task::spawn_local};
use speclens_browser::{Error, api};

use crate::{
    first_screen,
    permissions::{self, ALL_SITES},
    widgets::{ErrorText, Glyph, Icon, Logo, Prose},
};

#[component]
pub fn Welcome() -> impl IntoView {
    let has_hosts = LocalResource::new(|| first_screen::wait_for(permissions::has_hosts(ALL_SITES)));
    let has_files = LocalResource::new(|| first_screen::wait_for(permissions::has_files()));
    // The user changes these in another tab.
    window_event_listener(ev::focus, move |_| {
        has_hosts.refetch();
        has_files.refetch();
    });
    let error = RwSignal::new(None);
    let report = move |failure: Option<Error>| error.set(failure.map(|failure| failure.to_string()));
    let request_hosts = move |_| {
        let asked = permissions::request_hosts(ALL_SITES);
        spawn_local(async move {
            report(asked.await.err());
            has_hosts.refetch();
        });
    };
    let open_details = move |_| spawn_local(async move { report(permissions::open_extension_details().await.err()) });

    view! {
        <main class="sl-welcome">
            <header>
                <Logo />
                <h1>"Speclens is installed"</h1>
                <p>
                    "Go to the address of any OpenAPI or Swagger document, in JSON or YAML, and it becomes a reference \
                     that you can search and send requests from. The toolbar button finds the specs behind other pages."
                </p>
                <div class="sl-actions">
                    <a class="sl-button sl-primary" href="viewer.html">
                        "Open a spec"
                    </a>
                    <a class="sl-button" href="options.html">
                        "Settings"
                    </a>
                </div>
            </header>
            <h2>"What it has access to, and why"</h2>
            <ul class="sl-card sl-permissions">
                <Permission glyph=Glyph::Globe title="Websites" allowed=Signal::derive(move || has_hosts.get())>
                    <p>
                        "A spec can be at any address, so Speclens checks whether a JSON, YAML or text page is one. It \
                         reads other pages only when you open its popup on them."
                    </p>
                    <Show when=move || has_hosts.get() == Some(false)>
                        <button class="sl-button sl-primary" data-action="request-hosts" on:click=request_hosts>
                            "Allow on all sites"
                        </button>
                    </Show>
                </Permission>
                <Permission glyph=Glyph::Document title="Local files" allowed=Signal::derive(move || has_files.get())>
                    <p>
                        <Prose text="Needed only for `file://` addresses. Picking or dropping a file always works." />
                    </p>
                    <Show when=move || has_files.get() == Some(false)>
                        <p>{permissions::file_access_steps()}</p>
                        <Show when=|| !api::is_firefox()>
                            <button class="sl-button" on:click=open_details>
                                "Open the details"
                            </button>
                        </Show>
                    </Show>
                </Permission>
                <Permission glyph=Glyph::Shield title="Requests">
                    <p>
                        "Speclens changes a spec's content type so that it is shown, not downloaded, and sends the \
                         requests that you ask for. A spec must ask you before it reaches any origin but its own."
                    </p>
                </Permission>
                <Permission glyph=Glyph::Key title="Storage">
                    <p>
                        "Settings and credentials stay in this browser, out of the reach of websites. There is no \
                         account and no telemetry."
                    </p>
                </Permission>
            </ul>
            <ErrorText message=error />
        </main>
    }
}

#[component]
fn Permission(
    glyph: Glyph,
    title: &'static str,
    /// For access that can be withheld, once it is known.
    #[prop(optional)]
    allowed: Signal<Option<bool>>,
    children: Children,
) -> impl IntoView {
    let state = |allowed: bool| {
        let (class, text) =
            if allowed { ("sl-badge sl-success", "Allowed") } else { ("sl-badge sl-warning", "Not allowed") };
        view! { <span class=class>{text}</span> }
    };
    view! {
        <li>
            <span class="sl-tile">
                <Icon glyph />
            </span>
            <div>
                <h3>{title} {move || allowed.get().map(state)}</h3>
                {children()}
            </div>
        </li>
    }
}
