//! Has the background sign in or refresh, and runs the plugins' interceptors on what it sends and receives.

use speclens_browser::{
    ToBackground,
    auth::{AuthMessage, Outcome, Passing, Step, Task},
    wire::WireResponse,
};
use speclens_openapi::{
    auth::TokenRequest,
    request::{Body, Header, Request},
};

use crate::{
    try_it::{
        intercept_request, intercept_response,
        slots::{REQUEST_INTERCEPTOR, RESPONSE_INTERCEPTOR},
    },
    viewer::Viewer,
    widgets::sleep,
};

/// The browser may stop the background while the user logs in. Asking again starts a new one, which takes over.
const MAX_RESTARTS: usize = 20;
const RESTART_PAUSE_MILLISECONDS: u64 = 250;

pub async fn run(viewer: Viewer, task: Task) -> Result<Outcome, String> {
    let system = viewer.system();
    let intercepted =
        system.function(&REQUEST_INTERCEPTOR).is_some() || system.function(&RESPONSE_INTERCEPTOR).is_some();
    let mut restarts = if matches!(task, Task::Finish) { MAX_RESTARTS } else { 0 };
    let start = AuthMessage::Run { task: Box::new(task), intercepted };
    let mut message = start.clone();
    loop {
        message = match viewer.host().ask(ToBackground::Auth(message)).await {
            Ok(Step::Ended(outcome)) => return outcome,
            Ok(Step::Intercept { id, passing }) => {
                AuthMessage::Resume { id, changed: intercept(viewer, *passing).await.map(Box::new) }
            }
            Err(error) if restarts == 0 => return Err(error.0),
            Err(_) => {
                restarts -= 1;
                sleep(RESTART_PAUSE_MILLISECONDS).await;
                start.clone()
            }
        };
    }
}

async fn intercept(viewer: Viewer, passing: Passing) -> Result<Passing, String> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    match passing {
        Passing::Request(TokenRequest { method, url, headers, body }) => {
            let mut request = Request::new(&method, url);
            request.headers = headers.into_iter().map(|(name, value)| Header { name, value }).collect();
            request.body = Some(Body::Text(body));
            let changed = intercept_request(viewer, request).await?;
            let (headers, body) = changed.encode();
            Ok(Passing::Request(TokenRequest {
                method: changed.method,
                url: changed.url,
                headers: headers.into_iter().map(|Header { name, value }| (name, value)).collect(),
                body: text(&body.unwrap_or_default()),
            }))
        }
        Passing::Response(head, body) => {
            let changed = intercept_response(viewer, WireResponse { head, body: body.into_bytes() }).await?;
            Ok(Passing::Response(changed.head, text(&changed.body)))
        }
    }
}
