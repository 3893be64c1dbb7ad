//! The list of problems, each of which leads to its line.

use std::sync::Arc;

use leptos::{html::Div, prelude::*, task::spawn_local};
use speclens_openapi::problems::{MAX_PROBLEMS, Problem, Report};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::{
    checking::Checking,
    summary::{ERROR_ICON, has_details, headline},
};
use crate::{
    ui::{Icon, afresh_on, aria, focus_in_place, icons, next_frame},
    viewer_core::{Viewer, parts::FilesProgress, registry::Rendered},
};

const PAGE_LENGTH: usize = 100;

pub fn problems(viewer: Viewer, (): ()) -> Rendered {
    let Some(checking) = Checking::of(viewer) else { return Ok(().into_any()) };
    let report = move || checking.outcome.get().and_then(Result::ok);
    let has = move |test: fn(&Report) -> bool| report().is_some_and(|report| test(&report));
    let is_open = move || checking.is_list_open.get();
    let head = NodeRef::<Div>::new();
    Effect::watch(move || checking.visits.get(), move |_, _, _| spawn_local(bring_into_view(head)), false);
    let last_chosen = StoredValue::new_local(None);
    Effect::watch(
        move || viewer.source().is_some(),
        move |&is_raw, _, _| {
            if !is_raw {
                spawn_local(return_focus(last_chosen));
            }
        },
        false,
    );
    let list =
        afresh_on(checking.outcome, move || report().map(|report| pages(viewer, report, last_chosen)).into_any());
    Ok(view! {
        <div class="sl-problems" hidden=move || !has(has_details)>
            <div class="sl-problems-head" node_ref=head>
                <button
                    type="button"
                    class="sl-chevron"
                    data-action="toggle-problems"
                    hidden=move || !has(|it| !it.problems.is_empty())
                    aria-expanded=move || aria(is_open())
                    on:click=move |_| checking.is_list_open.set(!untrack(is_open))
                >
                    {move || report().map(|report| headline(&report))}
                    <span class="sl-muted">"in this spec"</span>
                </button>
                {move || report().filter(|it| it.problems.is_empty()).map(|it| view! { <p>{headline(&it)}</p> })}
                {move || report().and_then(|report| unchecked_note(&report))}
                {other_files(viewer, checking, Signal::derive(move || has(|it| !it.unloaded.is_empty())))}
            </div>
            <div class="sl-card sl-problems-body" hidden=move || !is_open() || !has(|it| !it.problems.is_empty())>
                {list}
            </div>
        </div>
    }
    .into_any())
}

fn unchecked_note(report: &Report) -> Option<AnyView> {
    let place = report.first_unchecked.as_deref()?;
    let place = if place.is_empty() { "the top level" } else { place };
    let others = if report.unchecked > 1 { format!(" and {} more", report.unchecked - 1) } else { String::new() };
    let words = format!("Not fully checked: {place}{others}");
    let title = format!("{words}. The cause is a pattern that cannot be run, another dialect, or a limit.");
    Some(
        view! {
            <span class="sl-muted" data-part="unchecked" title=title>
                {words}
            </span>
        }
        .into_any(),
    )
}

/// Offers to load and check the files that nothing has needed yet.
fn other_files(viewer: Viewer, checking: Checking, any_unloaded: Signal<bool>) -> AnyView {
    // Memos, so that the button is not drawn again for a report that changes neither.
    let is_loading = Memo::new(move |_| checking.is_loading_files.get());
    let any_unloaded = Memo::new(move |_| any_unloaded.get());
    let check_all = move |_| viewer.spawn_for_revision(checking.check_all_files());
    let content = move || {
        if is_loading.get() {
            return view! { <FilesProgress files=viewer.files() /> }.into_any();
        }
        if !any_unloaded.get() {
            return ().into_any();
        }
        view! {
            <span class="sl-muted">"Some files have not been loaded."</span>
            <button type="button" class="sl-button sl-small" data-action="check-all-files" on:click=check_all>
                "Check all files"
            </button>
        }
        .into_any()
    };
    content.into_any()
}

type LastChosen = StoredValue<Option<HtmlElement>, LocalStorage>;

fn pages(viewer: Viewer, report: Arc<Report>, last_chosen: LastChosen) -> AnyView {
    let count = report.problems.len();
    let is_cut_short = report.is_cut_short;
    let shown = RwSignal::new(PAGE_LENGTH);
    let draw = move |index: usize| report.problems.get(index).map(|problem| row(viewer, problem, last_chosen));
    let ending = move || match count.saturating_sub(shown.get()) {
        0 if is_cut_short => view! {
            <p class="sl-muted">
                {format!("Only the first {MAX_PROBLEMS} errors and {MAX_PROBLEMS} warnings are listed.")}
            </p>
        }
        .into_any(),
        0 => ().into_any(),
        left => view! {
            <button
                type="button"
                class="sl-button sl-small"
                data-action="more-problems"
                on:click=move |_| shown.update(|shown| *shown += PAGE_LENGTH)
            >
                {format!("Show more ({left} left)")}
            </button>
        }
        .into_any(),
    };
    view! {
        <ul data-part="problems" aria-label="Problems">
            <For each=move || 0..count.min(shown.get()) key=|index| *index children=draw />
        </ul>
        {ending}
    }
    .into_any()
}

fn row(viewer: Viewer, problem: &Problem, last_chosen: LastChosen) -> AnyView {
    let &Problem { document, offset, line, category, .. } = problem;
    let (severity, icon) = if category.is_error() { ("error", ERROR_ICON) } else { ("warning", icons::ALERT) };
    let is_root = std::ptr::eq(document, viewer.spec().document());
    let file = if is_root { None } else { document.url().and_then(|url| url.path_segments()?.next_back()) };
    let show = move |event: web_sys::MouseEvent| {
        let button = event.target().and_then(|it| it.dyn_into::<web_sys::Element>().ok()?.closest("button").ok()?);
        last_chosen.set_value(button.and_then(|button| button.dyn_into().ok()));
        viewer.show_source(document, Some(offset));
    };
    view! {
        <li>
            <button type="button" class="sl-problem" on:click=show>
                <span class="sl-severity" data-severity=severity role="img" aria-label=severity>
                    <Icon path=icon />
                </span>
                <span>{problem.message.clone()}</span>
                " "
                <span class="sl-problem-place">{problem.place()}</span>
                " "
                <span class="sl-problem-line">
                    {file.map_or(format!("line {line}"), |file| format!("{file}, line {line}"))}
                </span>
            </button>
        </li>
    }
    .into_any()
}

async fn bring_into_view(head: NodeRef<Div>) {
    next_frame().await;
    let button =
        head.try_get_untracked().flatten().and_then(|head| head.query_selector("button:not([hidden])").ok()?);
    if let Some(button) = button.and_then(|button| button.dyn_into::<HtmlElement>().ok()) {
        button.scroll_into_view();
        let _ = button.focus();
    }
}

/// The Raw view took the focus, so going back from it would otherwise start again at the top of the page.
async fn return_focus(last_chosen: LastChosen) {
    next_frame().await;
    if let Some(button) = last_chosen.try_update_value(Option::take).flatten() {
        focus_in_place(&button);
    }
}
