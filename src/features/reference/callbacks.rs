//! The requests that the API makes in return. Each opens on a click, so a callback that leads to itself ends.

use leptos::prelude::*;
use speclens_openapi::{Operation, spec::Callback};

use super::operation_row::headline;
use crate::{
    ui::FoldButton,
    viewer_core::{Viewer, registry::Rendered, slots::OPERATION},
};

pub fn callbacks(viewer: Viewer, operation: Operation) -> Rendered {
    let callbacks = operation.callbacks();
    if callbacks.is_empty() {
        return Ok(().into_any());
    }
    let callback = move |Callback { name, operations }| {
        let rows = match operations {
            Ok(operations) => operations.into_iter().map(|it| callback_row(viewer, it)).collect_view().into_any(),
            Err(error) => view! { <p class="sl-notice sl-danger">{error.to_string()}</p> }.into_any(),
        };
        view! {
            <p class="sl-mono">{name}</p>
            <div class="sl-operations">{rows}</div>
        }
    };
    Ok(view! {
        <div class="sl-callbacks" data-part="callbacks">
            <h4 class="sl-section-title">"Callbacks"</h4>
            {callbacks.into_iter().map(callback).collect_view()}
        </div>
    }
    .into_any())
}

fn callback_row(viewer: Viewer, operation: Operation) -> impl IntoView {
    let is_open = RwSignal::new(false);
    view! {
        <div class="sl-operation">
            <div class="sl-operation-row">
                <h5>
                    <FoldButton is_open>{headline(operation)}</FoldButton>
                </h5>
            </div>
            {move || is_open.get().then(|| viewer.render(OPERATION, operation))}
        </div>
    }
}
