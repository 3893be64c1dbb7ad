//! One operation's state, which outlives closing it, and the form and request that follow from it.

use std::{cell::RefCell, collections::HashMap, rc::Rc, sync::Arc};

use leptos::prelude::*;
use speclens_openapi::{
    NodeKey, Operation,
    request::{BodyForm, BodyWishes, Context, Draft, Form, Header, Request},
};
use speclens_settings::Options;

use super::{
    chosen_server::server_url,
    run::Run,
    slots::{CREDENTIALS, CredentialsFor, PARAMETER_MACRO},
};
use crate::{schemas::Selection, viewer::Viewer};

/// None of its signals is ever disposed, so they can be read after an await.
#[derive(Clone, Copy)]
pub struct Console {
    pub viewer: Viewer,
    pub operation: Operation,
    pub form: Memo<Arc<Form>>,
    pub kept: Kept,
}

#[derive(Clone, Copy)]
pub struct Kept {
    pub draft: RwSignal<Draft>,
    /// Whether Try it out was pressed, where `tryItOutEnabled` is off.
    pub is_started: RwSignal<bool>,
    /// The keys of the fields whose details the user has opened, or closed where they start open.
    pub toggled: RwSignal<Vec<String>>,
    /// The keys of the required fields that were blank at the last attempt.
    pub missing: RwSignal<Vec<String>>,
    /// Why the last attempt was stopped, and the draft that it was about.
    pub stop: RwSignal<Option<(Stop, Draft)>>,
    /// How many choices of files are still being read.
    pub file_readings: RwSignal<usize>,
    pub run: Run,
    form: StoredValue<Option<MadeForm>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// A value breaks its schema, which the user can overrule.
    Invalid,
    /// The method cannot have a body in a browser; the rest can be sent.
    HasBody(String),
    Impossible(String),
}

/// A form, and the options that it was made under.
type MadeForm = (Arc<Options>, Memo<Arc<Form>>);

#[derive(Clone, Default)]
struct AllKept(Rc<RefCell<HashMap<(NodeKey, String), Kept>>>);

impl Console {
    pub fn of(viewer: Viewer, operation: Operation) -> Console {
        let (kept, options) = (Kept::of(viewer, operation), viewer.options());
        let made = kept.form.get_value().filter(|(old, _)| Arc::ptr_eq(old, &options));
        let form = made.map_or_else(|| viewer.lasting(|| form_of(viewer, operation)), |(_, form)| form);
        kept.form.set_value(Some((options, form)));
        Console { viewer, operation, form, kept }
    }

    pub fn can_submit(self) -> bool {
        self.viewer.options().can_submit(self.operation.method)
    }

    /// Reactive, like the two below.
    pub fn is_editable(self) -> bool {
        self.can_submit() && (self.viewer.options().try_it_out_enabled || self.kept.is_started.get())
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
        self.kept.draft.with(|draft| form.request(draft, &context))
    }

    /// `text`, which holds the request's URL, with braces around the path's blank parameters.
    pub fn with_placeholders(self, text: String) -> String {
        let form = self.form.get();
        self.kept.draft.with(|draft| form.with_placeholders(text, draft))
    }
}

impl Kept {
    pub fn of(viewer: Viewer, operation: Operation) -> Kept {
        let make = || Kept {
            draft: RwSignal::default(),
            is_started: RwSignal::default(),
            toggled: RwSignal::default(),
            missing: RwSignal::default(),
            stop: RwSignal::default(),
            file_readings: RwSignal::default(),
            run: Run::default(),
            form: StoredValue::default(),
        };
        let all = viewer.state(AllKept::default);
        let mut all = all.0.borrow_mut();
        *all.entry((operation.node.identity(), operation.label())).or_insert_with(|| viewer.lasting(make))
    }
}

/// A plugin's macro may answer differently each time, so the form is made once, and again only when it must change.
fn form_of(viewer: Viewer, operation: Operation) -> Memo<Arc<Form>> {
    let without_body = Memo::new(move |_| {
        // A file that has loaded may hold a parameter or a schema that was missing.
        viewer.files().progress();
        Form::new(operation, &|parameter| untrack(|| viewer.call(PARAMETER_MACRO, (operation, parameter.clone())))?)
    });
    let selection = Selection::request(viewer, operation);
    Memo::new(move |_| {
        viewer.files().progress();
        let (sample, options) = (selection.sample(), viewer.options());
        let body = selection.media_type().map(|media_type| {
            let file_media_types = &options.file_upload_media_types;
            BodyForm::new(operation, &BodyWishes { media_type: &media_type, sample: sample.as_ref(), file_media_types })
        });
        Arc::new(Form { body, ..without_body.get() })
    })
}
