//! An open operation: its documentation on the left, the request and response on the right.

use leptos::prelude::*;
use speclens_openapi::Operation;

use crate::viewer_core::{
    Viewer,
    parts::{Extensions, ExternalLink, Markdown},
    registry::Rendered,
    slots::*,
};

pub fn operation(viewer: Viewer, operation: Operation) -> Rendered {
    if let Some(failure) = operation.failure() {
        return Ok(view! { <p class="sl-notice sl-danger">{failure.to_string()}</p> }.into_any());
    }
    let deprecation = operation.is_deprecated().then(|| {
        view! { <p class="sl-notice sl-warning">"This operation is deprecated."</p> }
    });
    Ok(view! {
        <div class="sl-operation-body">
            <div class="sl-operation-docs">
                <div class="sl-operation-intro">
                    <div class="sl-operation-title">
                        <p dir="auto">{operation.summary().or(operation.id()).unwrap_or(operation.path)}</p>
                        {viewer.render(COPY_OPERATION, operation)}
                    </div>
                    {deprecation}
                    {operation.description().map(|text| view! { <Markdown viewer text under_level=3 /> })}
                    {operation.external_docs().map(|link| view! { <ExternalLink viewer link /> })}
                    <Extensions viewer node=operation.node />
                </div>
                {viewer.render(OPERATION_SECURITY, operation)}
                {viewer.render(PARAMETERS, operation)}
                {viewer.render(REQUEST_BODY, operation)}
                {viewer.render(RESPONSES, operation)}
            </div>
            <div class="sl-operation-console">
                {viewer.render(TRY_IT_OUT, operation)} {viewer.render(RESPONSE_EXAMPLE, operation)}
            </div>
            {viewer.render(CALLBACKS, operation)}
        </div>
    }
    .into_any())
}
