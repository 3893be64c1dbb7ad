//! An operation's form, which follows the spec and the body that is chosen.

use std::{cell::RefCell, collections::HashMap, rc::Rc, sync::Arc};

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    request::{BodyForm, BodyWishes, Form},
};
use speclens_settings::Options;

use super::{Selection, Viewer, session::operation_key, slots::PARAMETER_MACRO};

/// A plugin's macro may answer differently each time, so a form is made once for a Revision and its options.
#[derive(Clone, Default)]
struct Forms(Rc<RefCell<HashMap<String, MadeForm>>>);

struct MadeForm {
    options: Arc<Options>,
    form: Memo<Arc<Form>>,
}

impl Viewer {
    /// Call it once the operation's files are loaded.
    pub(crate) fn form(self, operation: Operation) -> Memo<Arc<Form>> {
        let (forms, key, options) = (self.state(Forms::default), operation_key(operation), self.options());
        if let Some(made) = forms.0.borrow().get(&key)
            && Arc::ptr_eq(&made.options, &options)
        {
            return made.form;
        }
        self.fit_draft_to_spec(operation);
        let form = self.lasting(|| make_form(self, operation));
        forms.0.borrow_mut().insert(key, MadeForm { options, form });
        form
    }

    /// Keeps a typed body on screen, though the spec may now list another media type or example first.
    pub(super) fn fit_draft_to_spec(self, operation: Operation) {
        let (draft, selection) = (self.session().draft(operation), Selection::request(self, operation));
        let (before, is_empty) = draft.with_untracked(|it| (it.values.body_choice().cloned(), it.values.is_empty()));
        if let Some(before) = &before
            && !is_empty
        {
            selection.keep_media_type(&before.media_type);
        }
        let now = untrack(|| selection.body_choice());
        if before.as_ref() != Some(&now) {
            let mut draft = draft.write();
            draft.values.move_to_body(now);
            if is_empty {
                // Nothing on screen or in storage changes.
                draft.untrack();
            }
        }
    }
}

fn make_form(viewer: Viewer, operation: Operation) -> Memo<Arc<Form>> {
    let files = viewer.files();
    let without_body = Memo::new(move |_| {
        // A file that has loaded may hold a parameter or a schema that was missing.
        files.progress();
        Form::new(operation, &|parameter| untrack(|| viewer.call(PARAMETER_MACRO, (operation, parameter.clone())))?)
    });
    let selection = Selection::request(viewer, operation);
    Memo::new(move |_| {
        files.progress();
        let (sample, options) = (selection.sample(), viewer.options());
        let body = selection.media_type().map(|media_type| {
            let file_media_types = &options.file_upload_media_types;
            BodyForm::new(operation, &BodyWishes { media_type: &media_type, sample: sample.as_ref(), file_media_types })
        });
        Arc::new(Form { body, ..without_body.get() })
    })
}
