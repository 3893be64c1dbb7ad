//! The outcome in one line.

use leptos::prelude::*;
use speclens_openapi::problems::{MAX_PROBLEMS, Report};

use super::checking::Checking;
use crate::{
    ui::{Icon, icons},
    viewer_core::{Viewer, registry::Rendered},
};

pub const ERROR_ICON: &str = "M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0M6 6l4 4M10 6l-4 4";

pub fn badge(viewer: Viewer, (): ()) -> Rendered {
    let Some(checking) = Checking::of(viewer) else { return Ok(().into_any()) };
    let state = move || match checking.outcome.get() {
        None => "checking",
        Some(_) if checking.is_loading_files.get() => "checking",
        Some(Ok(_)) => "done",
        Some(Err(_)) => "failed",
    };
    let content = move || match checking.outcome.get() {
        None => view! {
            <span>
                <span class="sl-problems-pending" />
                "Checking the spec…"
            </span>
        }
        .into_any(),
        Some(Err(cause)) => view! {
            <span>
                <Icon path=icons::ALERT />
                {format!("Could not check the spec: {cause}")}
            </span>
        }
        .into_any(),
        Some(Ok(report)) if !has_details(&report) => view! { <span>{headline(&report)}</span> }.into_any(),
        Some(Ok(report)) => {
            let show = move |_| {
                checking.is_list_open.set(true);
                checking.visits.update(|count| *count += 1);
            };
            view! {
                <button type="button" data-action="show-problems" on:click=show>
                    {headline(&report)}
                </button>
            }
            .into_any()
        }
    };
    Ok(view! {
        <div class="sl-problems-summary" data-part="problems-summary" data-state=state>
            {content}
        </div>
    }
    .into_any())
}

/// Whether there is more to say than that all is well.
pub fn has_details(report: &Report) -> bool {
    !report.problems.is_empty() || !report.unloaded.is_empty() || report.unchecked > 0
}

/// An icon, and words such as "2 errors, 1 warning".
pub fn headline(report: &Report) -> AnyView {
    let counted = |count: usize, noun: &str| match count {
        0 => None,
        1 => Some(format!("1 {noun}")),
        MAX_PROBLEMS if report.is_cut_short => Some(format!("{count}+ {noun}s")),
        _ => Some(format!("{count} {noun}s")),
    };
    let counts: Vec<_> =
        [counted(report.errors, "error"), counted(report.warnings, "warning")].into_iter().flatten().collect();
    let (tone, icon, words) = match (report.errors, report.warnings) {
        (0, 0) if let Some(parts) = counted(report.unchecked, "part") => {
            ("warning", icons::ALERT, format!("Could not check {parts}"))
        }
        (0, 0) if report.unloaded.is_empty() => ("fine", icons::CHECK, "No problems found".to_owned()),
        (0, 0) => ("fine", icons::CHECK, "No problems so far".to_owned()),
        (0, _) => ("warning", icons::ALERT, counts.join(", ")),
        _ => ("error", ERROR_ICON, counts.join(", ")),
    };
    view! {
        <span class="sl-severity" data-severity=tone>
            <Icon path=icon />
        </span>
        {words}
    }
    .into_any()
}
