//! The code panels that show a body's example, or the source of its schema.

use leptos::prelude::*;
use speclens_openapi::{Operation, highlight::Language, spec::Role};
use speclens_settings::ModelRendering;

use crate::{
    ui::{CopyButton, Select, Tabs, aria},
    viewer_core::{
        Selection, Viewer,
        parts::{CodeBlock, ExamplePicker},
        registry::Rendered,
    },
};

/// More statuses than this are a list rather than tabs.
const MAX_STATUS_TABS: usize = 6;

/// The selected response's example. A webhook or callback cannot be sent from here, so its payload is shown too.
pub fn examples(viewer: Viewer, operation: Operation) -> Rendered {
    let request = Selection::request(viewer, operation);
    let has_payload = operation.role != Role::Path && !request.media_types().is_empty();
    let payload = has_payload.then(|| panel(request, title("Payload"), "request-example"));
    let response = response_panel(viewer, operation);
    if payload.is_none() && response.is_none() {
        return Ok(().into_any());
    }
    Ok(view! { <div class="sl-examples">{payload} {response}</div> }.into_any())
}

/// `None` if no response has a body.
fn response_panel(viewer: Viewer, operation: Operation) -> Option<AnyView> {
    let selection = Selection::response(viewer, operation);
    let responses = operation.responses();
    if responses.iter().all(|response| response.content.is_empty()) {
        return None;
    }
    let choices: Vec<_> = responses.iter().map(|response| response.status.to_owned()).collect();
    let selected = Signal::derive(move || selection.response_index());
    let on_select = move |index| selection.select_response(index);
    let statuses = if choices.len() > MAX_STATUS_TABS {
        view! { <Select label="Response status" choices selected on_select /> }.into_any()
    } else {
        view! { <Tabs label="Response status" choices selected on_select /> }.into_any()
    };
    let heading = (title("Response"), statuses).into_any();
    Some(panel(selection, heading, "response-example"))
}

pub fn title(text: &'static str) -> AnyView {
    view! { <span class="sl-example-title">{text}</span> }.into_any()
}

/// `part` is the example's `data-part` hook.
pub fn panel(selection: Selection, heading: AnyView, part: &'static str) -> AnyView {
    let viewer = selection.viewer;
    let wants_source = RwSignal::new(viewer.options().default_model_rendering == ModelRendering::Model);
    let media_type = Memo::new(move |_| selection.media_type());
    let schema = Memo::new(move |_| media_type.with(|it| it.as_ref().and_then(|it| it.item_schema.or(it.schema))));
    let shows_source = move || wants_source.get() && schema.get().is_some();
    let shown = Memo::new(move |_| {
        if let Some(node) = schema.get()
            && wants_source.get()
        {
            return Some((viewer.spec().resolve(node).unwrap_or(node).to_value().to_pretty_json(), Language::Json));
        }
        let sample = selection.sample()?;
        let name = media_type.get()?.name;
        let looks_like_json =
            sample.value.as_ref().is_some_and(|value| value.as_str().is_none()) && sample.text.starts_with(['{', '[']);
        Some((sample.text, if looks_like_json { Language::Json } else { Language::named(name) }))
    });
    let code = move || match shown.get() {
        Some((code, language)) if shows_source() => {
            view! { <CodeBlock viewer code language label="Schema" part="schema-source" /> }.into_any()
        }
        Some((code, language)) => view! { <CodeBlock viewer code language label="Example" part /> }.into_any(),
        None => {
            let text = match media_type.get() {
                None => "No body".to_owned(),
                Some(_) if selection.example().is_some_and(|it| it.has_content()) => return ().into_any(),
                Some(media_type) => format!("No example of {}", media_type.name),
            };
            view! { <p class="sl-code sl-no-example">{text}</p> }.into_any()
        }
    };
    let text = move || shown.get_untracked().map(|(text, _)| text).unwrap_or_default();
    view! {
        <div class="sl-code-panel sl-example-panel">
            <div class="sl-code-bar">
                <div class="sl-example-heading">{heading}</div>
                <button
                    type="button"
                    class="sl-button sl-small sl-quiet"
                    data-action="show-schema"
                    hidden=move || schema.get().is_none()
                    aria-pressed=move || aria(wants_source.get())
                    on:click=move |_| wants_source.update(|wanted| *wanted = !*wanted)
                >
                    "Schema"
                </button>
                <CopyButton label="Copy" text attr:hidden=move || shown.with(Option::is_none) />
            </div>
            <ExamplePicker selection attr:hidden=shows_source />
            {code}
        </div>
    }
    .into_any()
}
