//! The top of an operation's right column: the request, its response, the snippet and the history.

use leptos::prelude::*;
use speclens_openapi::{Operation, highlight::Language, request::Draft, spec::Role};

use super::{
    console::{Console, ConsoleState},
    execute::{focus_in, on_key, panel_of, stop_notice},
    headers::{add_header_button, added_headers},
    row::breakable,
    sections::{body_section, parameter_sections},
};
use crate::{
    ui::{CopyButton, MethodBadge, afresh_if, next_task},
    viewer_core::{
        Selection, Viewer,
        parts::{CodeBlock, ExamplePicker},
        registry::Rendered,
        set_aside_note,
        slots::*,
    },
};

pub fn try_it_out(viewer: Viewer, operation: Operation) -> Rendered {
    if operation.role != Role::Path {
        return Ok(().into_any());
    }
    let console = Console::of(viewer, operation);
    let is_editable = Memo::new(move |_| console.is_editable());
    let request = move |is_editable| if is_editable { editable_request(console) } else { shown_request(console) };
    Ok(view! {
        <div class="sl-try">
            {afresh_if(move || is_editable.get(), request)} {viewer.render(LIVE_RESPONSE, operation)}
            {viewer.render(REQUEST_SNIPPETS, operation)}
            {console.can_submit().then(|| viewer.render(REQUEST_HISTORY, operation))}
        </div>
    }
    .into_any())
}

pub fn try_it_out_button(viewer: Viewer, operation: Operation) -> Rendered {
    let state = ConsoleState::of(viewer, operation);
    let start = move |event: web_sys::MouseEvent| {
        let panel = panel_of(&event);
        state.draft.write().is_started = true;
        leptos::task::spawn_local(async move {
            next_task().await;
            focus_in(panel, "input, select, textarea, [data-action=execute]");
        });
    };
    Ok(view! {
        <button type="button" class="sl-button" data-action="try-it-out" on:click=start>
            "Try it out"
        </button>
    }
    .into_any())
}

fn editable_request(console: Console) -> AnyView {
    let Console { viewer, operation, state, form } = console;
    let reset = move |_| {
        state.change_values(Draft::clear);
        viewer.review_drafts();
        state.missing.set(Vec::new());
    };
    // The body's inputs are drawn anew when the media type, the example or a variant changes them.
    let body_form = Memo::new(move |_| form.read().body.clone());
    view! {
        <div
            class="sl-card sl-try-request"
            role="group"
            aria-label="Request"
            on:keydown=move |event| on_key(console, &event)
        >
            <div class="sl-try-head">
                <h4>"Request"</h4>
                {add_header_button(state)}
                <button type="button" class="sl-button sl-quiet sl-small" data-action="reset-request" on:click=reset>
                    "Reset"
                </button>
            </div>
            <div class="sl-try-inputs">
                {viewer.render(OPERATION_SERVERS, operation)} {parameter_sections(console)} {added_headers(state)}
                {body_section(console, body_form)}
            </div>
            {set_aside_note(viewer, operation)}
            {stop_notice(console)}
            <div class="sl-try-send">{address(console)}{viewer.render(EXECUTE, operation)}</div>
        </div>
    }
    .into_any()
}

fn shown_request(console: Console) -> AnyView {
    let Console { viewer, operation, .. } = console;
    view! {
        <div class="sl-card sl-try-request">
            <div class="sl-try-send">
                {address(console)} {console.can_submit().then(|| viewer.render(TRY_IT_OUT_BUTTON, operation))}
            </div>
        </div>
        {example_body(viewer, operation)}
    }
    .into_any()
}

fn address(console: Console) -> AnyView {
    let text = Memo::new(move |_| match console.request() {
        Ok(request) => console.with_placeholders(request.masked().url.into()),
        Err(cause) => cause,
    });
    let url = move || breakable(&text.get(), &['/', '?', '&']);
    view! {
        <MethodBadge method=console.operation.method />
        <code class="sl-try-url" data-part="request-url" tabindex="0" role="group" aria-label="Request URL">
            {url}
        </code>
    }
    .into_any()
}

fn example_body(viewer: Viewer, operation: Operation) -> AnyView {
    let selection = Selection::request(viewer, operation);
    let text = Memo::new(move |_| selection.sample().map(|sample| sample.text));
    let code = move || {
        let language = Language::named(selection.media_type()?.name);
        let code = text.get()?;
        Some(view! { <CodeBlock viewer code language label="Example request body" part="request-example" /> })
    };
    view! {
        <ExamplePicker selection />
        <div class="sl-code-panel" hidden=move || text.with(Option::is_none)>
            <div class="sl-code-bar">
                <span>"Request body"</span>
                <CopyButton label="Copy the example" text=move || text.get_untracked().unwrap_or_default() />
            </div>
            {code}
        </div>
    }
    .into_any()
}
