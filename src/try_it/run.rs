//! The latest request of an operation, from the click to the response's end.

use std::sync::Arc;

use futures::{
    StreamExt,
    future::{AbortHandle, abortable},
};
use leptos::{prelude::*, task::spawn_local};
use speclens_browser::wire::{Failure, Purpose, ResponseHead, SendEvent, WireResponse};
use speclens_openapi::{
    Operation,
    request::{Context, Draft, Form, Request, Snapshot},
    response::{Checker, Framing, Item, Splitter},
};

use super::{
    exchange::{intercept_request, intercept_response, to_wire},
    history::History,
    reading::Reading,
    slots::{CREDENTIALS_REFUSED, CredentialsFor, FRESH_CREDENTIALS, Refusal},
};
use crate::viewer::Viewer;

/// How many of a stream's latest items are shown. The raw body has them all.
pub const MAX_SHOWN_ITEMS: usize = 500;
/// How many items of a stream are checked, and how many findings about them are kept.
const MAX_CHECKED_ITEMS: usize = 1000;
const MAX_ITEM_FINDINGS: usize = 100;

#[derive(Clone, Copy, Default)]
pub struct Run {
    pub phase: RwSignal<Phase>,
    /// The request before and after the interceptor.
    pub sent: RwSignal<Option<(Request, Request)>>,
    /// Set for a stream when it starts, and for any other response together with `reading`.
    pub head: RwSignal<Option<ResponseHead>>,
    pub size: RwSignal<usize>,
    pub milliseconds: RwSignal<Option<u32>>,
    /// A stream's latest items, numbered from 1.
    pub items: RwSignal<Vec<(usize, Arc<Item>)>>,
    pub reading: RwSignal<Option<Arc<Reading>>>,
    /// How the response differs from the spec.
    pub findings: RwSignal<Vec<String>>,
    /// Whether the body was compared with a schema.
    pub is_checked: RwSignal<bool>,
    /// Counts the requests, so that each gets a view of its own.
    pub number: RwSignal<usize>,
    /// The response so far, and when its request left. It is kept here because cancelling drops the task.
    arriving: StoredValue<Option<(WireResponse, f64)>>,
    task: StoredValue<Option<(AbortHandle, Snapshot)>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Phase {
    #[default]
    Idle,
    Waiting,
    /// Holds the origin.
    AwaitingGrant(String),
    Receiving,
    Done,
    Cancelled,
    Failed(String),
}

/// All that a request is made from, as it was at the click.
pub struct Order {
    pub form: Arc<Form>,
    pub draft: Draft,
    pub context: Context,
    pub leaves_out_body: bool,
}

impl Phase {
    pub fn is_running(&self) -> bool {
        matches!(self, Phase::Waiting | Phase::AwaitingGrant(_) | Phase::Receiving)
    }
}

impl Run {
    /// Sends a request in place of any that is running. The caller has checked `isTrusted`.
    pub fn start(self, viewer: Viewer, order: Order) {
        let operation = order.form.operation;
        self.cancel(viewer, operation);
        self.clear();
        self.phase.set(Phase::Waiting);
        let snapshot = Snapshot::take(&order.form, &order.draft, &order.context);
        let (task, handle) = abortable(self.send(viewer, order));
        self.task.set_value(Some((handle, snapshot)));
        spawn_local(async move {
            if let Ok(outcome) = task.await {
                self.finish(viewer, operation, outcome.map_or_else(Phase::Failed, |()| Phase::Done));
            }
        });
    }

    pub fn cancel(self, viewer: Viewer, operation: Operation) {
        self.finish(viewer, operation, Phase::Cancelled);
    }

    pub fn clear(self) {
        self.phase.set(Phase::Idle);
        self.sent.set(None);
        self.head.set(None);
        self.size.set(0);
        self.milliseconds.set(None);
        self.items.set(Vec::new());
        self.reading.set(None);
        self.findings.set(Vec::new());
        self.is_checked.set(false);
        self.number.update(|number| *number += 1);
    }

    async fn send(self, viewer: Viewer, mut order: Order) -> Result<(), String> {
        let (operation, origin) = (order.form.operation, order.context.server.origin().ascii_serialization());
        for may_retry in [true, false] {
            if let Some(fresh) = viewer.call(FRESH_CREDENTIALS, CredentialsFor { operation, origin: origin.clone() }) {
                order.context.credentials = fresh.await?;
            }
            let mut request = order.form.request(&order.draft, &order.context)?;
            if order.leaves_out_body {
                request.body = None;
                request.remove_header("content-type");
            }
            let intercepted = intercept_request(viewer, request.clone()).await?;
            let wire = to_wire(viewer, &intercepted, Purpose::Api)?;
            self.sent.set(Some((request, intercepted)));
            let mut events = viewer.host().send(wire);
            let head = self.await_head(&mut events).await?;
            let left_at = js_sys::Date::now() - f64::from(head.milliseconds);
            if head.status == 401 && may_retry && head.url.origin() == order.context.server.origin() {
                let refusal =
                    Refusal { operation, origin: origin.clone(), credentials: order.context.credentials.clone() };
                if let Some(is_renewed) = viewer.call(CREDENTIALS_REFUSED, refusal)
                    && is_renewed.await
                {
                    continue;
                }
            }
            self.arriving.set_value(Some((WireResponse { head: head.clone(), body: Vec::new() }, left_at)));
            return self.receive(viewer, operation, head, events).await;
        }
        Ok(())
    }

    async fn await_head(self, events: &mut (impl StreamExt<Item = SendEvent> + Unpin)) -> Result<ResponseHead, String> {
        loop {
            match events.next().await {
                Some(SendEvent::AwaitingGrant(origin)) => self.phase.set(Phase::AwaitingGrant(origin)),
                Some(SendEvent::Sent) => self.phase.set(Phase::Waiting),
                Some(SendEvent::Head(head)) => return Ok(head),
                Some(SendEvent::Failed(failure)) => return Err(failure.to_string()),
                _ => return Err(Failure::interrupted().to_string()),
            }
        }
    }

    async fn receive(
        self,
        viewer: Viewer,
        operation: Operation,
        head: ResponseHead,
        mut events: impl StreamExt<Item = SendEvent> + Unpin,
    ) -> Result<(), String> {
        let checker = checker_of(operation, &head);
        let mut stream = framing_of(&head).map(|framing| (framing, Splitter::new(framing)));
        if stream.is_some() {
            self.findings.set(checker.check_head(&head.headers));
            self.head.set(Some(head));
        }
        self.phase.set(Phase::Receiving);
        loop {
            let bytes = match events.next().await {
                Some(SendEvent::Chunk(bytes)) => bytes,
                Some(SendEvent::End) => break,
                Some(SendEvent::Failed(failure)) => return Err(failure.to_string()),
                _ => return Err(Failure::interrupted().to_string()),
            };
            if let Some((framing, splitter)) = &mut stream {
                self.add_items(splitter.push(&bytes), *framing, &checker);
            }
            self.size.update(|size| *size += bytes.len());
            self.arriving.update_value(|arriving| arriving.iter_mut().for_each(|it| it.0.body.extend(&bytes)));
        }
        if let Some((framing, mut splitter)) = stream {
            self.add_items(splitter.finish().into_iter().collect(), framing, &checker);
            return Ok(());
        }
        let Some(response) = self.take_response() else { return Ok(()) };
        let response = intercept_response(viewer, response).await?;
        let checker = checker_of(operation, &response.head);
        let mut findings = checker.check_head(&response.head.headers);
        let reading = self.show(response);
        let about_body = checker.check_body(reading.text.as_ref().map_or("", |text| text));
        self.is_checked.set(about_body.is_some());
        findings.extend(about_body.into_iter().flatten());
        self.findings.set(findings);
        Ok(())
    }

    fn add_items(self, items: Vec<Item>, framing: Framing, checker: &Checker) {
        let next = self.items.with_untracked(|shown| shown.last().map_or(1, |(number, _)| number + 1));
        let numbered: Vec<_> = (next..).zip(items.into_iter().map(Arc::new)).collect();
        for (number, item) in numbered.iter().take_while(|(number, _)| *number <= MAX_CHECKED_ITEMS) {
            let Some(messages) = checker.check_item(framing, item) else { break };
            self.is_checked.set(true);
            if !messages.is_empty() && self.findings.with_untracked(Vec::len) < MAX_ITEM_FINDINGS {
                self.findings.update(|all| all.extend(messages.iter().map(|it| format!("Item {number}: {it}"))));
            }
        }
        self.items.update(|shown| {
            shown.extend(numbered);
            shown.drain(..shown.len().saturating_sub(MAX_SHOWN_ITEMS));
        });
    }

    /// Stops the clock.
    fn take_response(self) -> Option<WireResponse> {
        let (response, left_at) = self.arriving.try_update_value(Option::take).flatten()?;
        self.milliseconds.set(Some((js_sys::Date::now() - left_at) as u32));
        Some(response)
    }

    fn show(self, WireResponse { head, body }: WireResponse) -> Arc<Reading> {
        self.size.set(body.len());
        let reading = Arc::new(Reading::new(&head, body));
        self.reading.set(Some(reading.clone()));
        self.head.set(Some(head));
        reading
    }

    /// Ends the running request, if there is one, and shows as much of its response as came.
    fn finish(self, viewer: Viewer, operation: Operation, phase: Phase) {
        let Some((task, snapshot)) = self.task.try_update_value(Option::take).flatten() else { return };
        task.abort();
        if let Some(response) = self.take_response() {
            self.show(response);
        }
        self.phase.set(phase);
        let status = self.head.with_untracked(|head| head.as_ref().map(|head| head.status));
        History::of(viewer).add(operation, snapshot, status);
    }
}

pub fn framing_of(head: &ResponseHead) -> Option<Framing> {
    Framing::of(head.header("content-type")?)
}

fn checker_of(operation: Operation, head: &ResponseHead) -> Checker {
    Checker::new(operation, head.status, head.header("content-type").unwrap_or_default())
}
