//! The latest request of an operation, from the click to the response's end. It outlives the Revision.

use std::sync::Arc;

use futures::{
    StreamExt,
    future::{AbortHandle, abortable},
    stream::LocalBoxStream,
};
use leptos::prelude::*;
use speclens_client::wire::{Failure, Purpose, ResponseHead, SendEvent, WireResponse};
use speclens_openapi::{
    Operation,
    request::{Context, Draft, Form, Request, Snapshot},
};

use super::{answer::Answer, history::History};
use crate::viewer_core::{
    Viewer,
    http::{intercept_request, intercept_response, to_wire},
    session::{Interruption, Received},
    slots::{CREDENTIALS_REFUSED, CredentialsFor, FRESH_CREDENTIALS, Refusal},
};

#[derive(Clone, Copy)]
pub struct Run {
    viewer: Viewer,
    pub phase: RwSignal<Phase>,
    pub sent: RwSignal<Option<SentRequest>>,
    pub answer: Answer,
    /// The Session's copy of the last response.
    received: RwSignal<Option<Received>>,
    /// The operation as the Revision on screen has it.
    operation: StoredValue<Operation>,
    /// The response so far. It is kept here because cancelling drops the task.
    arriving: StoredValue<Option<Arriving>>,
    running: StoredValue<Option<Running>>,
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
    Interrupted(Interruption),
}

#[derive(Clone)]
pub struct SentRequest {
    pub original: Request,
    /// As the plugins' interceptors left it.
    pub intercepted: Request,
}

/// All that a request is made from, as it was at the click.
pub struct Submission {
    pub form: Arc<Form>,
    pub draft: Draft,
    pub context: Context,
    pub leaves_out_body: bool,
}

struct Running {
    task: AbortHandle,
    /// For the history.
    snapshot: Snapshot,
}

struct Arriving {
    response: WireResponse,
    /// Milliseconds since 1970.
    sent_at: f64,
}

type Events = LocalBoxStream<'static, SendEvent>;

impl Phase {
    pub fn is_running(&self) -> bool {
        matches!(self, Phase::Waiting | Phase::AwaitingGrant(_) | Phase::Receiving)
    }
}

impl Run {
    pub fn new(viewer: Viewer, operation: Operation) -> Run {
        Run {
            viewer,
            phase: RwSignal::default(),
            sent: RwSignal::default(),
            answer: Answer::default(),
            received: viewer.session().response(operation).into(),
            operation: StoredValue::new(operation),
            arriving: StoredValue::default(),
            running: StoredValue::default(),
        }
    }

    /// Sends a request in place of any that is running. The caller has checked `isTrusted`.
    pub fn start(self, submission: Submission) {
        self.cancel();
        self.clear();
        self.phase.set(Phase::Waiting);
        let snapshot = Snapshot::take(&submission.form, &submission.draft, &submission.context);
        let (sending, task) = abortable(self.send(submission));
        self.running.set_value(Some(Running { task, snapshot }));
        self.viewer.spawn(async move {
            if let Ok(outcome) = sending.await {
                self.finish(outcome.err().map(Interruption::Failed));
            }
        });
    }

    pub fn cancel(self) {
        self.finish(Some(Interruption::Cancelled));
    }

    pub fn clear(self) {
        self.phase.set(Phase::Idle);
        self.sent.set(None);
        self.answer.clear();
        self.received.set(None);
    }

    /// Shows the Session's response if it is from before a reload, or was judged by another version of the spec.
    pub fn follow_session(self, operation: Operation) {
        let is_another_version = self.operation.get_value() != operation;
        self.operation.set_value(operation);
        if is_another_version {
            self.replay();
        }
        // On a first visit, saved work may arrive after the drawing.
        let effect = RenderEffect::new(move |_| {
            self.received.track();
            if self.phase.get_untracked() == Phase::Idle {
                self.replay();
            }
        });
        StoredValue::new_local(effect);
    }

    pub fn lacks_body(self) -> bool {
        self.received.with_untracked(|received| received.as_ref().is_some_and(|received| !received.has_body()))
    }

    fn replay(self) {
        let Some(received) = self.received.get_untracked() else { return };
        untrack(|| self.answer.replay(self.operation.get_value(), &received));
        self.phase.set(received.interruption.map_or(Phase::Done, Phase::Interrupted));
    }

    async fn send(self, mut submission: Submission) -> Result<(), String> {
        let (mut head, mut events) = self.send_once(&mut submission).await?;
        if self.has_renewed_credentials(&submission, &head).await {
            drop(events);
            (head, events) = self.send_once(&mut submission).await?;
        }
        self.receive(head, events).await
    }

    async fn send_once(self, submission: &mut Submission) -> Result<(ResponseHead, Events), String> {
        let Submission { form, draft, context, leaves_out_body } = submission;
        let wanted =
            CredentialsFor { operation: form.operation, origin: context.server.origin().ascii_serialization() };
        if let Some(fresh) = self.viewer.call(FRESH_CREDENTIALS, wanted) {
            context.credentials = fresh.await?;
        }
        let mut original = form.request(draft, context)?;
        if *leaves_out_body {
            original.body = None;
            original.remove_header("content-type");
        }
        let intercepted = intercept_request(self.viewer, original.clone()).await?;
        let mut events = self.viewer.client().http.send(to_wire(self.viewer, &intercepted, Purpose::Api)?);
        self.sent.set(Some(SentRequest { original, intercepted }));
        loop {
            match events.next().await {
                Some(SendEvent::AwaitingGrant(origin)) => self.phase.set(Phase::AwaitingGrant(origin)),
                Some(SendEvent::Sent) => self.phase.set(Phase::Waiting),
                Some(SendEvent::Cookies(names)) => self.answer.cookies.set(Some(names)),
                Some(SendEvent::Head(head)) => return Ok((head, events)),
                Some(SendEvent::Failed(failure)) => return Err(failure.to_string()),
                _ => return Err(Failure::interrupted().to_string()),
            }
        }
    }

    /// Whether the API refused the credentials, and there are now others to try.
    async fn has_renewed_credentials(self, Submission { form, context, .. }: &Submission, head: &ResponseHead) -> bool {
        if head.status != 401 || head.url.origin() != context.server.origin() {
            return false;
        }
        let origin = context.server.origin().ascii_serialization();
        let refusal = Refusal { operation: form.operation, origin, credentials: context.credentials.clone() };
        match self.viewer.call(CREDENTIALS_REFUSED, refusal) {
            Some(is_renewed) => is_renewed.await,
            None => false,
        }
    }

    async fn receive(self, head: ResponseHead, mut events: Events) -> Result<(), String> {
        let mut stream = self.answer.start_stream(self.operation.get_value(), &self.masked(head.clone()));
        let sent_at = js_sys::Date::now() - f64::from(head.milliseconds);
        self.arriving.set_value(Some(Arriving { response: WireResponse { head, body: Vec::new() }, sent_at }));
        self.phase.set(Phase::Receiving);
        loop {
            let bytes = match events.next().await {
                Some(SendEvent::Chunk(bytes)) => bytes,
                Some(SendEvent::End) => break,
                Some(SendEvent::Failed(failure)) => return Err(failure.to_string()),
                _ => return Err(Failure::interrupted().to_string()),
            };
            if let Some(stream) = &mut stream {
                stream.push(&bytes);
            }
            self.answer.size.update(|size| *size += bytes.len());
            if let Some(arriving) = self.arriving.write_value().as_mut() {
                arriving.response.body.extend(&bytes);
            }
        }
        if let Some(stream) = &mut stream {
            stream.finish();
            return Ok(());
        }
        let Some(Arriving { response, sent_at }) = self.arriving.write_value().take() else { return Ok(()) };
        // The time that an interceptor takes is not the server's.
        let ended_at = js_sys::Date::now();
        let response = intercept_response(self.viewer, response).await?;
        self.arriving.set_value(Some(Arriving { response, sent_at: sent_at + js_sys::Date::now() - ended_at }));
        Ok(())
    }

    /// Ends the running request, if there is one, and shows as much of its response as came.
    fn finish(self, interruption: Option<Interruption>) {
        let Some(Running { task, snapshot }) = self.running.write_value().take() else { return };
        task.abort();
        let operation = self.operation.get_value();
        let arriving = self.arriving.write_value().take();
        let received = arriving.map(|Arriving { response, sent_at }| Received {
            head: self.masked(response.head),
            size: response.body.len(),
            body: response.body.into(),
            milliseconds: (js_sys::Date::now() - sent_at) as u32,
            cookies: self.answer.cookies.get_untracked(),
            interruption: interruption.clone(),
        });
        if let Some(received) = &received {
            self.answer.finish(operation, received);
        }
        self.phase.set(interruption.map_or(Phase::Done, Phase::Interrupted));
        History::of(self.viewer).add(operation, snapshot, received.as_ref().map(|received| received.head.status));
        self.received.set(received);
    }

    /// A response's URLs often repeat the request's query, with any key in it.
    fn masked(self, mut head: ResponseHead) -> ResponseHead {
        let Some(SentRequest { intercepted, .. }) = self.sent.get_untracked() else { return head };
        for url in head.redirects.iter_mut().map(|(_, url)| url).chain([&mut head.url]) {
            *url = Request { url: url.clone(), body: None, ..intercepted.clone() }.masked().url;
        }
        head
    }
}
