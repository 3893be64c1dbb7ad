//! Examples in other files (`externalValue`), fetched once each, when first shown, under the spec's grants.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use leptos::prelude::*;
use speclens_client::{
    text,
    wire::{Failure, Purpose, WireResponse},
};
use speclens_openapi::{Document, Format, example::Sample, spec::Link};
use url::Url;

use crate::viewer_core::{Viewer, parts::ExternalLink};

const MAX_SHOWN_BYTES: usize = 1024 * 1024;

/// `None` while it loads.
type Outcome = ArcRwSignal<Option<Result<Sample, Failure>>>;

#[derive(Clone, Default)]
struct Outcomes(Rc<RefCell<HashMap<Url, Outcome>>>);

/// The example at `url`, once it has loaded. Reactive.
pub fn sample(viewer: Viewer, url: &Url) -> Option<Sample> {
    outcome(viewer, url).get()?.ok()
}

/// Says why the example at `url` is not shown, and offers what can be done about it. Reactive.
pub fn status(viewer: Viewer, url: Url) -> AnyView {
    let failure = match outcome(viewer, &url).get() {
        None => {
            return view! {
                <p class="sl-muted" role="status">
                    "Loading the example…"
                </p>
            }
            .into_any();
        }
        Some(Ok(_)) => return ().into_any(),
        Some(Err(failure)) => failure,
    };
    let link = Link { label: "Open the example".to_owned(), address: Some(url.to_string()) };
    let refused = match &failure {
        Failure::NotGranted(origin) if viewer.client().grants.is_some() => Some(origin.clone()),
        _ => None,
    };
    let (action, label) =
        if refused.is_some() { ("allow-example", "Allow…") } else { ("reload-example", "Try again") };
    let retry = move |event: web_sys::MouseEvent| {
        if !viewer.is_user_gesture(&event) {
            return;
        }
        let grants = viewer.client().grants.as_ref();
        let answer = refused.as_ref().zip(grants).map(|(origin, grants)| grants.request(origin, Purpose::Document));
        let outcome = outcome(viewer, &url);
        let url = url.clone();
        viewer.spawn_for_revision(async move {
            let is_allowed = if let Some(answer) = answer { answer.await } else { Ok(true) };
            match is_allowed {
                Ok(true) => load(viewer, url, outcome).await,
                Ok(false) => {}
                Err(error) => outcome.set(Some(Err(Failure::Other(error.to_string())))),
            }
        });
    };
    view! {
        <div class="sl-example-status" role="status">
            <p>"This example is in another file. " {failure.to_string()}</p>
            <button type="button" class="sl-button sl-small" data-action=action on:click=retry>
                {label}
            </button>
            <ExternalLink viewer link />
        </div>
    }
    .into_any()
}

fn outcome(viewer: Viewer, url: &Url) -> Outcome {
    let start = || {
        let outcome = Outcome::default();
        viewer.spawn_for_revision(load(viewer, url.clone(), outcome.clone()));
        outcome
    };
    viewer.state(Outcomes::default).0.borrow_mut().entry(url.clone()).or_insert_with(start).clone()
}

async fn load(viewer: Viewer, url: Url, outcome: Outcome) {
    let response = viewer.client().http.fetch_document(&url).await;
    outcome.set(Some(response.and_then(read)));
}

fn read(WireResponse { head, body }: WireResponse) -> Result<Sample, Failure> {
    if body.len() > MAX_SHOWN_BYTES {
        return Err(Failure::Other(format!("It is larger than the {} MB that are shown.", MAX_SHOWN_BYTES >> 20)));
    }
    let text = text::decode(body, head.charset());
    if text.contains('\0') {
        return Err(Failure::Other("It is not text.".to_owned()));
    }
    let json = Document::parse_as(text.clone(), Format::Json);
    let value = if json.error().is_none() { Some(json.root().to_value()) } else { None };
    Ok(Sample { value, text, ..Sample::default() })
}
