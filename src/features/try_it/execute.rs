//! The send button, and what may stop it.

use leptos::{prelude::*, task::spawn_local};
use speclens_openapi::{Operation, request::Complaint};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent, MouseEvent};

use super::{
    console::{Console, Stop, Stopped},
    run::{Phase, Submission},
};
use crate::{
    ui::{next_task, sleep},
    viewer_core::{Viewer, registry::Rendered},
};

/// A request waits for files that were chosen just before the click.
const FILE_POLL_MILLISECONDS: u64 = 20;

/// The objection that the user has overruled.
#[derive(Clone, Copy, PartialEq)]
pub enum Overrule {
    Nothing,
    /// Values that break their schemas are sent as they are.
    Validation,
    /// A body that the browser cannot send is left out.
    Body,
}

pub fn execute_button(viewer: Viewer, operation: Operation) -> Rendered {
    let console = Console::of(viewer, operation);
    let run = console.state.run;
    let cancel = move |event: MouseEvent| {
        run.cancel();
        focus_execute(&event);
    };
    Ok(view! {
        <button
            type="button"
            class="sl-button"
            data-action="cancel"
            hidden=move || !run.phase.with(Phase::is_running)
            on:click=cancel
        >
            "Cancel"
        </button>
        <button
            type="button"
            class="sl-button sl-primary"
            data-action="execute"
            title="Send the request (Ctrl+Enter)"
            on:click=move |event| attempt(console, &event, Overrule::Nothing)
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
        attempt(console, event, Overrule::Nothing);
    }
}

/// Sends the request if the user really asked for it and nothing stands in the way. Every request starts here.
pub fn attempt(console: Console, event: &Event, overrule: Overrule) {
    if !console.viewer.is_user_gesture(event) || !untrack(|| console.is_editable()) {
        return;
    }
    let panel = panel_of(event);
    console.viewer.spawn(async move {
        while console.state.file_readings.get_untracked() > 0 {
            sleep(FILE_POLL_MILLISECONDS).await;
        }
        send_unless_stopped(console, panel, overrule);
    });
}

fn send_unless_stopped(console: Console, panel: Option<Element>, overrule: Overrule) {
    let state = console.state;
    let form = console.form.get_untracked();
    let draft = state.values();
    let stop = |reason| state.stopped.set(Some(Stopped { reason, draft: draft.clone() }));
    state.stopped.set(None);
    let context = match untrack(|| console.context()) {
        Ok(context) => context,
        Err(cause) => return stop(Stop::Impossible(cause)),
    };
    state.missing.set(form.missing(&draft, &context));
    match form.complaint(&draft, &context) {
        Some(Complaint::Missing(key)) => return focus_field(panel, key),
        Some(Complaint::Invalid(_)) if overrule == Overrule::Nothing => return stop(Stop::Invalid),
        _ => {}
    }
    let leaves_out_body = overrule == Overrule::Body;
    let request = match form.request(&draft, &context) {
        Ok(request) => request,
        Err(cause) => return stop(Stop::Impossible(cause)),
    };
    if !console.viewer.options().can_submit(&request.method) {
        return stop(Stop::Impossible(format!("supportedSubmitMethods leaves out {}.", request.method)));
    }
    if let Err(cause) = request.check() {
        return stop(Stop::Impossible(cause));
    }
    if !leaves_out_body && let Some(reason) = request.why_browsers_refuse() {
        let is_about_body = request.body.is_some() && request.method != "TRACE";
        return stop(if is_about_body { Stop::HasBody(reason) } else { Stop::Impossible(reason) });
    }
    state.run.start(Submission { form, draft, context, leaves_out_body });
}

/// Says why the last attempt was stopped, until the inputs change.
pub fn stop_notice(console: Console) -> AnyView {
    let state = console.state;
    let stop = Memo::new(move |_| {
        let Stopped { reason, draft } = state.stopped.get()?;
        if state.with_values(|values| *values == draft) { Some(reason) } else { None }
    });
    let notice = move || {
        let (message, overruling) = match stop.get()? {
            Stop::Invalid => {
                ("A value does not match the spec.".to_owned(), Some((Overrule::Validation, "Send anyway")))
            }
            Stop::HasBody(reason) => (reason, Some((Overrule::Body, "Send without it"))),
            Stop::Impossible(reason) => (reason, None),
        };
        let button = overruling.map(|(overrule, label)| {
            let send_anyway = move |event: MouseEvent| {
                focus_execute(&event);
                attempt(console, &event, overrule);
            };
            view! {
                <button type="button" class="sl-button sl-small" data-action="send-anyway" on:click=send_anyway>
                    {label}
                </button>
            }
        });
        Some(view! {
            <p class="sl-notice sl-warning sl-try-stop" data-part="request-stopped">
                <span>{message}</span>
                {button}
            </p>
        })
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
