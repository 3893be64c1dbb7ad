//! The top of an operation's right column: the request, its response, the snippet and the history.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    highlight::Language,
    request::{Draft, Form},
    spec::Role,
};

use super::{
    console::{Console, Kept},
    execute::{focus_in, on_key, panel_of, stop_notice},
    headers::{add_header_button, added_headers},
    row::breakable,
    sections::{body_section, parameter_sections},
    slots::*,
};
use crate::{
    plugin::Rendered,
    schemas::{ExamplePicker, Selection},
    viewer::Viewer,
    widgets::{CodeBlock, CopyButton, MethodBadge, afresh, next_task},
};

pub fn try_it_out(viewer: Viewer, operation: Operation) -> Rendered {
    if operation.role != Role::Path {
        return Ok(().into_any());
    }
    let console = Console::of(viewer, operation);
    let is_editable = Memo::new(move |_| console.is_editable());
    let request = move |is_editable| if is_editable == 1 { editable_request(console) } else { shown_request(console) };
    Ok(view! {
        <div class="sl-try">
            {afresh(move || usize::from(is_editable.get()), request)}
            {viewer.render(LIVE_RESPONSE, operation)}
            {viewer.render(REQUEST_SNIPPETS, operation)}
            {console.can_submit().then(|| viewer.render(REQUEST_HISTORY, operation))}
        </div>
    }
    .into_any())
}

pub fn try_it_out_button(viewer: Viewer, operation: Operation) -> Rendered {
    let kept = Kept::of(viewer, operation);
    let start = move |event: web_sys::MouseEvent| {
        let panel = panel_of(&event);
        kept.is_started.set(true);
        leptos::task::spawn_local(async move {
            next_task().await;
            focus_in(panel, "input, select, textarea, [data-action=execute]");
        });
    };
    Ok(view! { <button type="button" class="sl-button" data-action="try-it-out" on:click=start>"Try it out"</button> }
        .into_any())
}

fn editable_request(console: Console) -> AnyView {
    let Console { viewer, operation, kept, form } = console;
    let reset = move |_| {
        kept.draft.set(Draft::default());
        kept.missing.set(Vec::new());
    };
    // The body's inputs are drawn anew when the media type, the example or a variant changes them.
    let body_version = Memo::new(move |before: Option<&(usize, Arc<Form>)>| {
        let form = form.get();
        (before.map_or(0, |(version, old)| version + usize::from(old.body != form.body)), form)
    });
    view! {
        <div class="sl-card sl-try-request" role="group" aria-label="Request" on:keydown=move |event| on_key(console, &event)>
            <div class="sl-try-head">
                <h4>"Request"</h4>
                {add_header_button(kept)}
                <button type="button" class="sl-button sl-quiet sl-small" data-action="reset-request" on:click=reset>"Reset"</button>
            </div>
            <div class="sl-try-inputs">
                {viewer.render(OPERATION_SERVERS, operation)}
                {parameter_sections(console)}
                {added_headers(kept)}
                {body_section(console, Signal::derive(move || body_version.with(|it| it.0)))}
            </div>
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
                {address(console)}
                {console.can_submit().then(|| viewer.render(TRY_IT_OUT_BUTTON, operation))}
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
        <code class="sl-try-url" data-part="request-url" tabindex="0" role="group" aria-label="Request URL">{url}</code>
    }
    .into_any()
}

fn example_body(viewer: Viewer, operation: Operation) -> AnyView {
    let selection = Selection::request(viewer, operation);
    let text = Memo::new(move |_| selection.sample().map(|sample| sample.text));
    let code = move || {
        let language = Language::named(selection.media_type()?.name);
        Some(
            view! { <CodeBlock viewer code=text.get()? language label="Example request body" part="request-example" /> },
        )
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
