//! The live response: its progress, status, differences from the spec, body and headers.

use leptos::prelude::*;
use speclens_client::wire::ResponseHead;
use speclens_openapi::{Operation, response::size_label};

use super::{
    answer::framing_of,
    console::ConsoleState,
    execute::focus_execute,
    response_body::response_body,
    run::{Phase, Run},
};
use crate::{
    ui::{Icon, afresh, afresh_if, aria, icons},
    viewer_core::{
        Viewer,
        registry::Rendered,
        session::Interruption,
        slots::{RESPONSE_OFFERS, ReceivedResponse},
    },
};

pub fn live_response(viewer: Viewer, operation: Operation) -> Rendered {
    let run = ConsoleState::of(viewer, operation).run;
    run.follow_session(operation);
    let has_head = Memo::new(move |_| run.answer.head.read().is_some());
    let answer = move |_| run.answer.head.get_untracked().map(|head| answer(viewer, operation, run, head)).into_any();
    let once_it_has_a_head = move |_| afresh_if(move || has_head.get(), answer);
    Ok(view! {
        <div class="sl-live" data-part="response" class:sl-visually-hidden=move || run.phase.get() == Phase::Idle>
            <div role="status">{move || progress(run)}</div>
            {afresh(move || run.answer.number.get(), once_it_has_a_head)}
        </div>
    }
    .into_any())
}

pub fn status_tone(status: u16) -> &'static str {
    match status {
        200..300 => "sl-success",
        400.. => "sl-danger",
        _ => "sl-warning",
    }
}

fn progress(run: Run) -> AnyView {
    let status = run.answer.head.with(|head| head.as_ref().map(|head| head.status));
    let (class, part, text) = match (run.phase.get(), status) {
        (Phase::Idle, _) | (Phase::Done, None) => return ().into_any(),
        (Phase::Interrupted(Interruption::Failed(cause)), _) => ("sl-notice sl-danger", "response-failure", cause),
        (Phase::Interrupted(Interruption::Cancelled), _) => {
            ("sl-notice", "response-progress", "The request was cancelled.".to_owned())
        }
        (Phase::AwaitingGrant(origin), _) => {
            let text =
                format!("{origin} is not this spec's own origin. Allow it in the window that Speclens has opened.");
            ("sl-notice sl-accent", "response-progress", text)
        }
        (_, Some(status)) => ("sl-visually-hidden", "response-progress", format!("The server answered {status}.")),
        (Phase::Waiting, None) => ("sl-notice sl-busy", "response-progress", "Waiting for the response…".to_owned()),
        (Phase::Receiving, None) => {
            ("sl-notice sl-busy", "response-progress", format!("Receiving… {}", size_label(run.answer.size.get())))
        }
    };
    view! {
        <p class=class data-part=part>
            {text}
        </p>
    }
    .into_any()
}

fn answer(viewer: Viewer, operation: Operation, run: Run, head: ResponseHead) -> AnyView {
    let duration = viewer.options().display_request_duration.then(|| {
        view! {
            <span data-part="response-duration">
                {move || run.answer.milliseconds.get().map(|it| format!("{it} ms"))}
            </span>
        }
    });
    let body = if run.lacks_body() {
        let text = "The body was too large to keep through the reload.";
        view! {
            <p class="sl-code-note" data-part="response-body-lost">
                {text}
            </p>
        }
        .into_any()
    } else {
        response_body(viewer, run, framing_of(&head).is_some())
    };
    let cookies = run.answer.cookies.get_untracked();
    let received =
        ReceivedResponse { operation, head: head.clone(), cookies: cookies.clone().unwrap_or_default(), text: None };
    let offers = move || {
        let text = run.answer.reading.get().and_then(|reading| reading.text.clone());
        untrack(|| viewer.call(RESPONSE_OFFERS, ReceivedResponse { text, ..received.clone() }))
    };
    let is_running = move || run.phase.with(Phase::is_running);
    let clear = move |event: web_sys::MouseEvent| {
        focus_execute(&event);
        run.clear();
    };
    view! {
        <div class="sl-card sl-reply" role="group" aria-label="Live response">
            <div class="sl-reply-head">
                <span class=format!("sl-badge {}", status_tone(head.status))>
                    <span data-part="response-status">{head.status}</span>
                    {format!(" {}", head.status_text)}
                </span>
                {duration}
                <span data-part="response-size">{move || size_label(run.answer.size.get())}</span>
                <span class="sl-busy" hidden=move || !is_running()>
                    "Streaming"
                </span>
                <span
                    class="sl-reply-verdict"
                    data-part="response-matches"
                    hidden=move || !run.answer.is_checked.get() || !run.answer.findings.with(Vec::is_empty)
                >
                    <Icon path=icons::CHECK />
                    "Matches the spec"
                </span>
                <button
                    type="button"
                    class="sl-icon-button"
                    data-action="clear-response"
                    title="Clear the response"
                    hidden=is_running
                    on:click=clear
                >
                    <Icon path=icons::CLOSE />
                </button>
            </div>
            {move || findings(run.answer.findings.get())}
            {journey(&head)}
            {offers}
            {body}
            {cookies.map(sent_cookies)}
            {headers(viewer, head.headers)}
        </div>
    }
    .into_any()
}

fn findings(findings: Vec<String>) -> Option<AnyView> {
    if findings.is_empty() {
        return None;
    }
    let items = findings.into_iter().map(|it| view! { <li>{it}</li> }).collect_view();
    let notice = view! {
        <div
            class="sl-notice sl-warning sl-reply-findings"
            data-part="response-findings"
            tabindex="0"
            role="group"
            aria-label="Differences from the spec"
        >
            <strong>"Differs from the spec"</strong>
            <ul>{items}</ul>
        </div>
    };
    Some(notice.into_any())
}

/// Redirects, and the headers that did not arrive.
fn journey(head: &ResponseHead) -> AnyView {
    let redirected = (!head.redirects.is_empty()).then(|| {
        let statuses: Vec<_> = head.redirects.iter().map(|(status, _)| status.to_string()).collect();
        let url = &head.url;
        view! {
            <p class="sl-notice" data-part="response-redirects">
                {format!("Redirected ({}) to {url}", statuses.join(", "))}
            </p>
        }
    });
    let unsent = (!head.unsent_headers.is_empty()).then(|| {
        let cause =
            if head.redirects.is_empty() { "The browser would not send" } else { "The browser or a redirect dropped" };
        let text = format!("{cause} these headers: {}.", head.unsent_headers.join(", "));
        view! {
            <p class="sl-notice sl-warning" data-part="unsent-headers">
                {text}
            </p>
        }
    });
    (redirected, unsent).into_any()
}

fn sent_cookies(names: Vec<String>) -> AnyView {
    let text = if names.is_empty() {
        "Sent without the browser's cookies".to_owned()
    } else {
        format!("Sent with the browser's cookies: {}", names.join(", "))
    };
    view! {
        <p class="sl-reply-cookies" data-part="sent-cookies">
            {text}
        </p>
    }
    .into_any()
}

fn headers(viewer: Viewer, headers: Vec<(String, String)>) -> AnyView {
    let preferences = RwSignal::from(viewer.session().preferences());
    let is_open = move || !preferences.read().hides_response_headers;
    let toggle = move |_| preferences.update(|it| it.hides_response_headers = !it.hides_response_headers);
    let count = headers.len();
    view! {
        <button type="button" class="sl-chevron sl-try-fold" aria-expanded=move || aria(is_open()) on:click=toggle>
            "Headers"
            <span class="sl-muted">{count}</span>
        </button>
        <div
            class="sl-reply-headers"
            data-part="response-headers"
            tabindex="0"
            role="group"
            aria-label="Response headers"
            hidden=move || !is_open()
        >
            <dl>
                {headers
                    .into_iter()
                    .map(|(name, value)| {
                        view! {
                            <dt>{name}</dt>
                            <dd>{value}</dd>
                        }
                    })
                    .collect_view()}
            </dl>
        </div>
    }
    .into_any()
}
