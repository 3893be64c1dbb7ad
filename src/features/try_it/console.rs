//! One operation's Try it out: its form, the user's draft, and the request that follows from the two.

use std::{cell::RefCell, collections::HashMap, rc::Rc, sync::Arc};

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    request::{Context, Draft, Form, Header, Request},
};

use super::run::Run;
use crate::viewer_core::{
    Viewer,
    servers::server_url,
    session::{RequestDraft, operation_key},
    slots::{CREDENTIALS, CredentialsFor},
};

/// Its signals last as long as the viewer, so the viewer's tasks can read them after an await.
#[derive(Clone, Copy)]
pub struct Console {
    pub viewer: Viewer,
    pub operation: Operation,
    pub form: Memo<Arc<Form>>,
    pub state: ConsoleState,
}

/// The part that outlives closing the operation, and replacing the spec.
#[derive(Clone, Copy)]
pub struct ConsoleState {
    /// The Session's.
    pub draft: RwSignal<RequestDraft>,
    /// The keys of the required fields that were blank at the last attempt.
    pub missing: RwSignal<Vec<String>>,
    /// Why the last attempt was stopped.
    pub stopped: RwSignal<Option<Stopped>>,
    /// How many choices of files are still being read.
    pub file_readings: RwSignal<usize>,
    pub run: Run,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stopped {
    pub reason: Stop,
    /// The values that it is about.
    pub draft: Draft,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// A value breaks its schema, which the user can overrule.
    Invalid,
    /// The method cannot have a body in a browser; the rest can be sent.
    HasBody(String),
    Impossible(String),
}

#[derive(Clone, Default)]
struct ConsoleStates(Rc<RefCell<HashMap<String, ConsoleState>>>);

impl Console {
    pub fn of(viewer: Viewer, operation: Operation) -> Console {
        Console { viewer, operation, form: viewer.form(operation), state: ConsoleState::of(viewer, operation) }
    }

    pub fn can_submit(self) -> bool {
        self.operation.methods().into_iter().any(|method| self.viewer.options().can_submit(method))
    }

    /// Reactive, like the two below.
    pub fn is_editable(self) -> bool {
        self.can_submit() && (self.viewer.options().try_it_out_enabled || self.state.draft.read().is_started)
    }

    pub fn context(self) -> Result<Context, String> {
        let server = server_url(self.viewer, Some(self.operation))?;
        let wanted = CredentialsFor { operation: self.operation, origin: server.origin().ascii_serialization() };
        let options = self.viewer.options();
        Ok(Context {
            server,
            headers: options.extra_headers.iter().map(|it| (Header::new(&it.name, &it.value), it.secret)).collect(),
            credentials: self.viewer.call(CREDENTIALS, wanted).unwrap_or_default(),
        })
    }

    /// The request that Execute would send now, before any interceptor.
    pub fn request(self) -> Result<Request, String> {
        let (form, context) = (self.form.get(), self.context()?);
        self.state.with_values(|values| form.request(values, &context))
    }

    /// `text`, which holds the request's URL, with braces around the path's blank parameters.
    pub fn with_placeholders(self, text: String) -> String {
        let form = self.form.get();
        self.state.with_values(|values| form.with_placeholders(text, values))
    }
}

impl ConsoleState {
    pub fn of(viewer: Viewer, operation: Operation) -> ConsoleState {
        let make = || ConsoleState {
            draft: viewer.session().draft(operation).into(),
            missing: RwSignal::default(),
            stopped: RwSignal::default(),
            file_readings: RwSignal::default(),
            run: Run::new(viewer, operation),
        };
        let all = viewer.activity(ConsoleStates::default);
        *all.0.borrow_mut().entry(operation_key(operation)).or_insert_with(|| viewer.lasting(make))
    }

    /// Reactive.
    pub fn with_values<T>(self, read: impl FnOnce(&Draft) -> T) -> T {
        self.draft.with(|draft| read(&draft.values))
    }

    pub fn values(self) -> Draft {
        self.draft.with_untracked(|draft| draft.values.clone())
    }

    pub fn change_values(self, change: impl FnOnce(&mut Draft)) {
        self.draft.update(|draft| change(&mut draft.values));
    }
}
