//! An operation's responses: a row each, with the selected one open.

use leptos::prelude::*;
use speclens_openapi::{Operation, spec::Response};

use super::{
    body::{content, media_type_picker},
    links::link_row,
    parameters::parameter_rows,
};
use crate::{
    ui::aria,
    viewer_core::{
        Selection, Viewer,
        parts::{Extensions, Markdown, failure_notice, in_parts},
        registry::Rendered,
    },
};

const ROW_HEIGHT: f64 = 38.0;
/// A longer description is cut in its row, and shown whole when the row is open.
const MAX_ROW_CHARACTERS: usize = 140;

pub fn responses(viewer: Viewer, operation: Operation) -> Rendered {
    let responses = operation.responses();
    if responses.is_empty() {
        return Ok(().into_any());
    }
    let selection = Selection::response(viewer, operation);
    let folded = RwSignal::new(None);
    let count = responses.len();
    let row = move |index: usize| responses.get(index).map(|it| response_row(selection, index, it, folded)).into_any();
    let is_needed =
        move |range: std::ops::Range<usize>| range.start == 0 || range.contains(&selection.response_index());
    Ok(view! {
        <div data-part="responses">
            <h4 class="sl-section-title">"Responses"</h4>
            {in_parts(viewer, count, ROW_HEIGHT, is_needed, row)}
        </div>
    }
    .into_any())
}

/// `folded` is the response that the reader has closed though it is selected.
fn response_row(selection: Selection, index: usize, response: &Response, folded: RwSignal<Option<usize>>) -> AnyView {
    let description = response.description.unwrap_or_default().trim();
    let line = response.summary.map_or_else(|| first_line(description), str::to_owned);
    let may_have_markup = description.contains(['<', '&']) || description.contains("://");
    let adds_to_line = !description.is_empty() && (description != line || may_have_markup);
    let description = if adds_to_line { Some(description) } else { None };
    let tone = match response.status.as_bytes().first() {
        Some(b'2') => "sl-badge sl-success",
        Some(b'1' | b'3') => "sl-badge sl-accent",
        Some(b'4') => "sl-badge sl-warning",
        Some(b'5') => "sl-badge sl-danger",
        _ => "sl-badge",
    };
    let is_open = Memo::new(move |_| selection.response_index() == index && folded.get() != Some(index));
    let toggle = move |_| {
        folded.set(is_open.get_untracked().then_some(index));
        selection.select_response(index);
    };
    let status = response.status;
    let is_repeated = description.is_some() && response.summary.is_none();
    let response = response.clone();
    let body = move || is_open.get().then(|| untrack(|| response_body(selection, &response, description)));
    view! {
        <div class="sl-response" data-response=status>
            <button
                type="button"
                class="sl-response-head sl-chevron"
                aria-expanded=move || aria(is_open.get())
                on:click=toggle
            >
                <span class=tone>{status}</span>
                " "
                <span hidden=move || is_repeated && is_open.get()>
                    <bdi>{line}</bdi>
                </span>
            </button>
            {body}
        </div>
    }
    .into_any()
}

fn response_body(selection: Selection, response: &Response, description: Option<&'static str>) -> AnyView {
    let viewer = selection.viewer;
    let section = |title: &'static str, aside: AnyView, rows: AnyView| {
        view! {
            <div class="sl-body">
                <div class="sl-body-title">
                    <p class="sl-label">{title}</p>
                    {aside}
                </div>
                {rows}
            </div>
        }
    };
    let headers = (!response.headers.is_empty()).then(|| {
        let rows = parameter_rows(viewer, response.headers.iter().flatten().cloned().collect());
        let broken = response.headers.iter().filter_map(|it| it.as_ref().err()).map(failure_notice).collect_view();
        section("Headers", ().into_any(), (rows, broken).into_any())
    });
    let body = (!response.content.is_empty())
        .then(|| section("Body", media_type_picker(selection, "Response media type"), content(selection)));
    let links = (!response.links.is_empty()).then(|| {
        let rows = response.links.iter().map(|it| it.as_ref().map_or_else(failure_notice, |it| link_row(viewer, it)));
        section("Links", ().into_any(), rows.collect_view().into_any())
    });
    let is_bare = response.content.is_empty() && response.failure.is_none();
    let failure = response.failure.as_ref().map(failure_notice);
    let description = description.map(|text| view! { <Markdown viewer text /> });
    let extensions = response.node.map(|node| view! { <Extensions viewer node /> });
    let no_body = is_bare.then(|| view! { <p class="sl-muted">"No body is described."</p> });
    view! { <div class="sl-response-body">{failure} {description} {extensions} {no_body} {body} {headers} {links}</div> }
    .into_any()
}

/// The start of a description, without the commonest Markdown marks.
fn first_line(description: &str) -> String {
    let mut line =
        description.lines().next().unwrap_or_default().trim_start_matches(['#', ' ']).replace(['`', '*'], "");
    let link_start = line.find("](").map(|at| line.get(..at).and_then(|it| it.rfind('[')).unwrap_or(at));
    let too_long = line.char_indices().nth(MAX_ROW_CHARACTERS).map(|(at, _)| at);
    if let Some(cut) = link_start.into_iter().chain(too_long).min() {
        line.replace_range(cut.., "…");
    }
    line
}
