//! An operation in the list: its row, which opens to its body. A spec may have thousands, so a closed one stays light.

use leptos::prelude::*;
use speclens_openapi::{Operation, spec::Badge};
use speclens_settings::DocExpansion;

use crate::{
    ui::MethodBadge,
    viewer_core::{
        Viewer,
        parts::{Deferred, WithFiles, copy_link_button, place_toggle},
        place_name,
        registry::Rendered,
        slots::*,
    },
};

const TYPICAL_BODY_HEIGHT: f64 = 600.0;

pub fn operation_container(viewer: Viewer, listed: ListedOperation) -> Rendered {
    let ListedOperation { operation, target } = listed;
    let body = move || {
        // With everything open from the start, bodies wait their turn like the rest of the page.
        let all_open = viewer.options().doc_expansion == DocExpansion::Full;
        let now = Signal::derive(move || !all_open || viewer.destination() == Some(target));
        view! {
            <Deferred viewer height=TYPICAL_BODY_HEIGHT now ahead=true>
                <WithFiles viewer starts=operation.reference_roots()>
                    {viewer.render(OPERATION, operation)}
                </WithFiles>
            </Deferred>
        }
    };
    Ok(view! {
        <section class="sl-operation" data-operation=operation.label() data-place=place_name(target)>
            {viewer.render(OPERATION_SUMMARY, listed)}
            {move || viewer.is_open(target).then(body)}
        </section>
    }
    .into_any())
}

pub fn operation_summary(viewer: Viewer, ListedOperation { operation, target }: ListedOperation) -> Rendered {
    let id = if viewer.options().display_operation_id { operation.id() } else { None };
    let id = id.map(|id| {
        view! {
            <span class="sl-operation-id" data-part="operation-id">
                {id}
            </span>
        }
    });
    Ok(view! {
        <div class="sl-operation-row">
            <h3>{place_toggle(viewer, target, (headline(operation), id).into_any())}</h3>
            {copy_link_button(viewer, target, "Copy a link to this operation")}
            {viewer.render(OPERATION_LOCK, operation)}
        </div>
    }
    .into_any())
}

/// Method, path, summary and badges.
pub fn headline(operation: Operation) -> AnyView {
    let deprecated = operation.is_deprecated().then_some(Badge { name: "Deprecated", color: None });
    let badge = |badge: Badge| {
        // A spec's colour goes on the border only, where it cannot make the text unreadable.
        let color = badge.color.filter(|color| color.chars().all(|c| c.is_ascii_alphanumeric() || c == '#'));
        view! {
            <span class="sl-badge" dir="auto" style:border-color=color.unwrap_or_default()>
                {badge.name}
            </span>
        }
    };
    view! {
        <MethodBadge method=operation.method />
        <span class="sl-path" class:sl-deprecated=operation.is_deprecated()>
            {operation.path}
        </span>
        <span class="sl-summary" dir="auto">
            {operation.summary()}
        </span>
        {deprecated.into_iter().chain(operation.badges()).map(badge).collect_view()}
    }
    .into_any()
}
