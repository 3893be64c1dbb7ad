//! An operation's recent requests, which can be loaded into the inputs or sent again.

use leptos::prelude::*;
use speclens_openapi::{Operation, request::Snapshot};
use web_sys::MouseEvent;

use super::{
    console::{Console, Stop, Stopped},
    execute::{Overrule, attempt, focus_execute},
    history::{History, Sent},
    response::status_tone,
};
use crate::{
    ui::FoldButton,
    viewer_core::{Selection, Viewer, registry::Rendered},
};

const INCOMPLETE: &str = "The history keeps no secrets, files or very long values. Fill those in, then press Execute.";

pub fn request_history(viewer: Viewer, operation: Operation) -> Rendered {
    let console = Console::of(viewer, operation);
    let history = History::of(viewer);
    let sent = Memo::new(move |_| history.of_operation(operation));
    let is_open = RwSignal::new(false);
    let clear = move |event: MouseEvent| {
        focus_execute(&event);
        history.clear(operation);
    };
    let failure = move || {
        let cause = history.failure.get()?;
        Some(view! { <p class="sl-notice sl-warning">{format!("The history was not saved. {cause}")}</p> })
    };
    Ok(view! {
        <div class="sl-card sl-history" data-part="history" hidden=move || sent.with(Vec::is_empty)>
            <div class="sl-history-head">
                <FoldButton is_open class="sl-chevron sl-try-fold" action="toggle-history">
                    "History"
                    <span class="sl-muted">{move || sent.with(Vec::len)}</span>
                </FoldButton>
                <button
                    type="button"
                    class="sl-button sl-quiet sl-small"
                    data-action="clear-history"
                    hidden=move || !is_open.get()
                    on:click=clear
                >
                    "Clear"
                </button>
            </div>
            {failure}
            <ul hidden=move || !is_open.get()>
                <For each=move || sent.get() key=|sent| sent.at children=move |sent| entry(console, sent) />
            </ul>
        </div>
    }
    .into_any())
}

fn entry(console: Console, Sent { at, status, request, .. }: Sent) -> AnyView {
    let target = request.target.clone();
    let request = StoredValue::new(request);
    let send_again = move |event: MouseEvent| {
        focus_execute(&event);
        if restore(console, &request.get_value()) {
            attempt(console, &event, Overrule::Validation);
        }
    };
    let load = move |event: MouseEvent| {
        focus_execute(&event);
        restore(console, &request.get_value());
    };
    let status_class = format!("sl-badge {}", status.map_or("", status_tone));
    let status_text = status.map_or("none".to_owned(), |status| status.to_string());
    view! {
        <li>
            <button type="button" data-action="load-request" title="Put these values in the inputs" on:click=load>
                <span class=status_class>{status_text}</span>
                <code>{target}</code>
                <time class="sl-muted">{time_label(at)}</time>
            </button>
            <button type="button" class="sl-button sl-small" data-action="send-again" on:click=send_again>
                "Send again"
            </button>
        </li>
    }
    .into_any()
}

/// Says whether the inputs now hold the whole request.
fn restore(console: Console, snapshot: &Snapshot) -> bool {
    let content = console.operation.request_body().and_then(Result::ok).map(|body| body.content).unwrap_or_default();
    if let Some(index) = content.iter().position(|it| Some(it.name) == snapshot.media_type.as_deref()) {
        Selection::request(console.viewer, console.operation).select_media_type(index);
    }
    let mut draft = console.state.values();
    let is_whole = snapshot.restore(&console.form.get_untracked(), &mut draft);
    let incomplete = Stopped { reason: Stop::Impossible(INCOMPLETE.to_owned()), draft: draft.clone() };
    console.state.stopped.set(if is_whole { None } else { Some(incomplete) });
    console.state.draft.update(|saved| {
        saved.values = draft;
        saved.is_started = true;
    });
    is_whole
}

/// The time for today, else the date.
fn time_label(at: u64) -> String {
    let then = js_sys::Date::new(&(at as f64).into());
    if then.to_date_string() == js_sys::Date::new_0().to_date_string() {
        return format!("{:02}:{:02}:{:02}", then.get_hours(), then.get_minutes(), then.get_seconds());
    }
    format!("{}-{:02}-{:02}", then.get_full_year(), then.get_month() + 1, then.get_date())
}
