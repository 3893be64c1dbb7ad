//! The send button, and what may stop it.

use leptos::{prelude::*, task::spawn_local};
use speclens_openapi::{Operation, request::Complaint};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent, MouseEvent};

use super::{
    console::{Console, Stop},
    run::{Order, Phase},
};
use crate::{
    plugin::Rendered,
    viewer::Viewer,
    widgets::{next_task, sleep},
};

/// A request waits for files that were chosen just before the click.
const FILE_POLL_MILLISECONDS: u64 = 20;

/// What the user has overruled.
#[derive(Clone, Copy, PartialEq)]
pub enum Insisting {
    No,
    OnValues,
    WithoutBody,
}

pub fn execute_button(viewer: Viewer, operation: Operation) -> Rendered {
    let console = Console::of(viewer, operation);
    let run = console.kept.run;
    Ok(view! {
        <button
            type="button"
            class="sl-button"
            data-action="cancel"
            hidden=move || !run.phase.with(Phase::is_running)
            on:click=move |event| {
                run.cancel(viewer, operation);
                focus_execute(&event);
            }
        >
            "Cancel"
        </button>
        <button
            type="button"
            class="sl-button sl-primary"
            data-action="execute"
            title="Send the request (Ctrl+Enter)"
            on:click=move |event| attempt(console, &event, Insisting::No)
        >
            "Execute"
        </button>
    }
    .into_any())
}

/// Enter in a one-line input sends, as does Ctrl+Enter or Cmd+Enter anywhere.
pub fn on_key(console: Console, event: &KeyboardEvent) {
    let is_in_line = || event_target::<Element>(event).matches("input.sl-input:not([type=search])") == Ok(true);
    let is_enter = event.key() == "Enter" && !event.is_composing() && !event.repeat();
    if is_enter && (event.ctrl_key() || event.meta_key() || is_in_line()) {
        event.prevent_default();
        attempt(console, event, Insisting::No);
    }
}

/// Sends the request if the user really asked for it and nothing stands in the way. Every request starts here.
pub fn attempt(console: Console, event: &Event, insisting: Insisting) {
    if !event.is_trusted() || !untrack(|| console.is_editable()) {
        return;
    }
    let panel = panel_of(event);
    spawn_local(async move {
        while console.kept.file_readings.get_untracked() > 0 {
            sleep(FILE_POLL_MILLISECONDS).await;
        }
        send_unless_stopped(console, panel, insisting);
    });
}

fn send_unless_stopped(console: Console, panel: Option<Element>, insisting: Insisting) {
    let (kept, form, draft) = (console.kept, console.form.get_untracked(), console.kept.draft.get_untracked());
    let stop = |stop| kept.stop.set(Some((stop, draft.clone())));
    kept.stop.set(None);
    let context = match untrack(|| console.context()) {
        Ok(context) => context,
        Err(cause) => return stop(Stop::Impossible(cause)),
    };
    kept.missing.set(form.missing(&draft, &context));
    match form.complaint(&draft, &context) {
        Some(Complaint::Missing(key)) => return focus_field(panel, key),
        Some(Complaint::Invalid(_)) if insisting == Insisting::No => return stop(Stop::Invalid),
        _ => {}
    }
    let leaves_out_body = insisting == Insisting::WithoutBody;
    match form.request(&draft, &context).and_then(|request| request.check().map(|()| request)) {
        Err(cause) => stop(Stop::Impossible(cause)),
        Ok(request) => match request.why_browsers_refuse().filter(|_| !leaves_out_body) {
            Some(reason) if request.body.is_some() && request.method != "TRACE" => stop(Stop::HasBody(reason)),
            Some(reason) => stop(Stop::Impossible(reason)),
            None => kept.run.start(console.viewer, Order { form, draft: draft.clone(), context, leaves_out_body }),
        },
    }
}

/// Says why the last attempt was stopped, until the inputs change.
pub fn stop_notice(console: Console) -> AnyView {
    let kept = console.kept;
    let stop =
        Memo::new(move |_| kept.stop.get().filter(|(_, about)| kept.draft.with(|it| it == about)).map(|it| it.0));
    let notice = move || {
        let (message, way_out) = match stop.get()? {
            Stop::Invalid => {
                ("A value does not match the spec.".to_owned(), Some((Insisting::OnValues, "Send anyway")))
            }
            Stop::HasBody(reason) => (reason, Some((Insisting::WithoutBody, "Send without it"))),
            Stop::Impossible(reason) => (reason, None),
        };
        let button = way_out.map(|(insisting, label)| {
            let insist = move |event: MouseEvent| {
                focus_execute(&event);
                attempt(console, &event, insisting);
            };
            view! { <button type="button" class="sl-button sl-small" data-action="send-anyway" on:click=insist>{label}</button> }
        });
        Some(
            view! { <p class="sl-notice sl-warning sl-try-stop" data-part="request-stopped"><span>{message}</span>{button}</p> },
        )
    };
    view! { <div role="alert">{notice}</div> }.into_any()
}

/// For a button that is about to vanish.
pub fn focus_execute(event: &Event) {
    focus_in(panel_of(event), "[data-action=execute]");
}

pub fn panel_of(event: &Event) -> Option<Element> {
    event_target::<Element>(event).closest(".sl-try").ok()?
}

pub fn focus_in(holder: Option<Element>, selector: &str) {
    if let Some(element) = holder.and_then(|holder| holder.query_selector(selector).ok()?) {
        let _ = element.unchecked_into::<HtmlElement>().focus();
    }
}

fn focus_field(panel: Option<Element>, key: String) {
    let Some(rows) = panel.and_then(|panel| panel.query_selector_all("[data-field]").ok()) else { return };
    let mut rows = (0..rows.length()).filter_map(|index| Some(rows.item(index)?.unchecked_into::<Element>()));
    let row = rows.find(|row| row.get_attribute("data-field").as_ref() == Some(&key));
    let focus = move || focus_in(row.clone(), "input, select, textarea");
    focus();
    // A row that the filter hides comes back only once its message is drawn.
    spawn_local(async move {
        next_task().await;
        focus();
    });
}
