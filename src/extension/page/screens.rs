//! What the viewer page shows while it has no reference.

use std::{cell::RefCell, rc::Rc};

use js_sys::Array;
use leptos::{html::Input, prelude::*};
use speclens_browser::{api, viewer_page::Address};
use speclens_client::{
    Error, LOCAL_SCHEME,
    wire::{Failure, WireHeader},
};
use url::Url;
use web_sys::{Event, SubmitEvent};

use super::files;
use crate::{
    extension::instance,
    ui::{
        MountedView,
        notices::{Notice, NoticePanel, Topic},
    },
};

pub enum Screen {
    Empty,
    Loading(Url),
    Failed { url: Url, failure: Failure, retry: Retry },
}

/// Loads the spec again, perhaps with a header.
pub type Retry = Rc<dyn Fn(Option<WireHeader>)>;

/// Replaces the last screen.
pub fn show(screen: Screen) {
    clear();
    let Some((root, body)) = document().document_element().zip(document().body()) else { return };
    let has_failed = matches!(screen, Screen::Failed { .. });
    let mounted = MountedView::new(body, move || {
        let content = match screen {
            Screen::Empty => view! {
                <h1>"Open an API description"</h1>
                <Choices />
            }
            .into_any(),
            Screen::Loading(url) => view! {
                <h1 class="sl-host-loading" role="status">
                    "Loading…"
                </h1>
                <Source url />
            }
            .into_any(),
            Screen::Failed { url, failure, retry } => view! { <Failed url failure retry /> }.into_any(),
        };
        view! {
            <div class="sl-root sl-host">
                <main class="sl-host-card">{content}</main>
                <NoticePanel notices=instance::notices() />
            </div>
        }
    });
    SHOWN.set(Some(mounted));
    if has_failed {
        let _ = root.set_attribute("data-speclens", "error");
    }
}

pub fn clear() {
    SHOWN.take();
    if let Some(root) = document().document_element() {
        let _ = root.remove_attribute("data-speclens");
    }
}

/// Runs something that the user started, and tells them if it fails.
pub fn spawn(action: impl Future<Output = Result<(), Error>> + 'static) {
    wasm_bindgen_futures::spawn_local(async move {
        if let Err(error) = action.await {
            instance::notices().set_action(Topic::Loading, None);
            instance::notices().replace(Topic::Loading, Vec::new());
            instance::notices().add(Topic::Loading, Notice::warning(&error.0));
        }
    });
}

thread_local! {
    static SHOWN: RefCell<Option<MountedView>> = RefCell::default();
}

#[component]
fn Failed(url: Url, failure: Failure, retry: Retry) -> impl IntoView {
    let action = match &failure {
        _ if url.scheme() == LOCAL_SCHEME => view! { <Choices /> }.into_any(),
        Failure::Status(401 | 403) => view! { <HeaderForm retry /> }.into_any(),
        _ => view! {
            <div class="sl-host-actions">
                <button class="sl-button sl-primary" data-action="retry" on:click=move |_| retry(None)>
                    "Try again"
                </button>
            </div>
        }
        .into_any(),
    };
    view! {
        <h1>"This could not be opened"</h1>
        <Source url />
        <p class="sl-notice sl-danger" role="alert" data-part="load-error">
            {failure.to_string()}
        </p>
        {action}
    }
}

#[component]
fn Source(url: Url) -> impl IntoView {
    let name = match url.scheme() {
        LOCAL_SCHEME => url.path().trim_start_matches('/').to_owned(),
        _ => speclens_browser::SpecId::of(&url).to_string(),
    };
    view! { <p class="sl-host-source">{name}</p> }
}

#[component]
fn HeaderForm(retry: Retry) -> impl IntoView {
    let (name, value) = (NodeRef::<Input>::new(), NodeRef::<Input>::new());
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        retry(Some(WireHeader { name: text_of(name), value: text_of(value), credential: true }));
    };
    view! {
        <form class="sl-host-form" on:submit=submit>
            <label>
                "Header"
                <input class="sl-input" data-part="retry-header-name" node_ref=name value="Authorization" required />
            </label>
            <label class="sl-host-wide">
                "Value"
                <input
                    class="sl-input"
                    data-part="retry-header-value"
                    node_ref=value
                    type="password"
                    placeholder="Bearer …"
                    autocomplete="off"
                    required
                />
            </label>
            <button class="sl-button sl-primary" data-action="retry">
                "Try again"
            </button>
        </form>
        <p class="sl-host-hint">
            "The header goes to this site only, for the description and its files. It is not saved."
        </p>
    }
}

/// The ways to open something.
#[component]
fn Choices() -> impl IntoView {
    let address = NodeRef::<Input>::new();
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        let spec = Url::parse(&text_of(address));
        spawn(async move {
            let spec = spec.map_err(|error| Error(format!("That is not a URL: {error}.")))?;
            Ok(window().location().assign(&Address { spec, kept: None }.page())?)
        });
    };
    let picked = |event: Event| {
        let input = api::property(&event, "target");
        files::open_picked(&Array::from(&api::property(&input, "files")));
    };
    let folder = NodeRef::<Input>::new();
    folder.on_load(|input| input.set_webkitdirectory(true));
    view! {
        <div class="sl-host-drop">
            <p>
                <strong>"Drop a file or a folder here"</strong>
            </p>
            <p class="sl-host-hint">"OpenAPI 3 or Swagger 2.0, as JSON or YAML. Files stay on this computer."</p>
            <div class="sl-host-actions">
                <label class="sl-button">
                    "Choose files"
                    <input class="sl-visually-hidden" type="file" data-part="open-files" multiple on:change=picked />
                </label>
                <label class="sl-button">
                    "Choose a folder"
                    <input
                        class="sl-visually-hidden"
                        type="file"
                        data-part="open-folder"
                        node_ref=folder
                        on:change=picked
                    />
                </label>
            </div>
        </div>
        <form class="sl-host-form" on:submit=submit>
            <label class="sl-host-wide">
                "Or enter a URL"
                <input
                    class="sl-input"
                    type="url"
                    data-part="open-url"
                    node_ref=address
                    placeholder="https://api.example.com/openapi.json"
                    required
                />
            </label>
            <button class="sl-button sl-primary">"Open"</button>
        </form>
    }
}

fn text_of(input: NodeRef<Input>) -> String {
    input.try_get_untracked().flatten().map(|input| input.value().trim().to_owned()).unwrap_or_default()
}
