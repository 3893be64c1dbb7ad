//! Typed values whose input has gone from the spec. They stay in the Session, unsent, until it comes back.

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    request::{MASK, Typed, names_a_secret},
    shorten,
};

use super::{Viewer, session::operation_key};
use crate::ui::{
    CopyButton, Dialog, afresh_if,
    notices::{Action, Notice, Topic},
};

const MAX_NAMED_VALUES: usize = 3;
const MAX_SHOWN_CHARACTERS: usize = 400;

#[derive(Clone, Copy, Default)]
struct SetAside {
    values: RwSignal<Vec<SetAsideValue>>,
    is_dialog_open: RwSignal<bool>,
}

#[derive(Clone, PartialEq)]
struct SetAsideValue {
    operation_key: String,
    value: Value,
}

#[derive(Clone, PartialEq)]
enum Value {
    Field(Typed),
    AddedHeader { name: String, text: String },
}

/// Says which of an operation's values are set aside, if any are.
pub fn set_aside_note(viewer: Viewer, operation: Operation) -> AnyView {
    let (state, key) = (viewer.state(SetAside::default), operation_key(operation));
    let note = move || {
        let values = state.values.read();
        let names: Vec<_> = values.iter().filter(|it| it.operation_key == key).map(|it| it.value.name()).collect();
        if names.is_empty() {
            return None;
        }
        Some(view! {
            <p class="sl-notice sl-warning sl-try-stop" data-part="set-aside-note">
                <span>{format!("Set aside, as the spec has no input for it now: {}.", names.join(", "))}</span>
                <button type="button" class="sl-button sl-small" on:click=move |_| state.is_dialog_open.set(true)>
                    "Show"
                </button>
            </p>
        })
    };
    note.into_any()
}

pub fn set_aside_dialog(viewer: Viewer) -> AnyView {
    let state = viewer.state(SetAside::default);
    let dialog = move |is_open: bool| {
        if !is_open {
            return ().into_any();
        }
        let rows = move || state.values.get().into_iter().map(|value| row(viewer, value)).collect_view();
        view! {
            <Dialog title="Values set aside" on_close=move || state.is_dialog_open.set(false)>
                <p class="sl-muted">
                    "The spec no longer has an input for these. They are not sent, and each comes back if its input does."
                </p>
                <ul class="sl-set-aside" data-part="set-aside-values">
                    {rows}
                </ul>
                <button
                    type="button"
                    class="sl-button"
                    data-action="discard-all-values"
                    hidden=move || state.values.read().len() < 2
                    on:click=move |_| viewer.discard(&state.values.get_untracked())
                >
                    "Discard all"
                </button>
                <p class="sl-empty" hidden=move || !state.values.read().is_empty()>
                    "Nothing is set aside."
                </p>
            </Dialog>
        }
        .into_any()
    };
    afresh_if(move || state.is_dialog_open.get(), dialog)
}

impl Viewer {
    /// Compares every draft with the spec, and tells the user what is set aside.
    pub(crate) fn review_drafts(self) {
        self.spawn_for_revision(async move {
            let mut values = Vec::new();
            for operation_key in self.session().drafts.keys() {
                for value in self.values_without_input(&operation_key).await {
                    values.push(SetAsideValue { operation_key: operation_key.clone(), value });
                }
            }
            let state = self.state(SetAside::default);
            self.notices().replace(Topic::SetAside, summary(&values).into_iter().collect());
            if !values.is_empty() {
                let show = Action::new("Show", "show-set-aside", move |_| state.is_dialog_open.set(true));
                self.notices().set_action(Topic::SetAside, Some(show));
            }
            state.values.set(values);
        });
    }

    async fn values_without_input(self, operation_key: &str) -> Vec<Value> {
        let draft = self.session().drafts.row(operation_key);
        let Some(operation) = self.operation_with_key(operation_key) else {
            let draft = draft.get_untracked().values;
            let fields = draft.typed().iter().filter(|typed| !typed.entry.is_blank()).cloned().map(Value::Field);
            let headers = draft.headers.iter().filter(|(_, text)| !text.is_empty()).cloned();
            return fields.chain(headers.map(|(name, text)| Value::AddedHeader { name, text })).collect();
        };
        self.files().load_for(operation.reference_roots()).await;
        self.fit_draft_to_spec(operation);
        let form = self.form(operation).get_untracked();
        draft.with_untracked(|draft| draft.values.without_input(&form)).into_iter().map(Value::Field).collect()
    }

    fn discard(self, values: &[SetAsideValue]) {
        for SetAsideValue { operation_key, value } in values {
            self.session().drafts.row(operation_key).update(|draft| match value {
                Value::Field(typed) => draft.values.remove(typed),
                Value::AddedHeader { name, text } => {
                    draft.values.headers.retain(|other| (&other.0, &other.1) != (name, text))
                }
            });
        }
        self.review_drafts();
    }
}

impl Value {
    /// Such as: the query parameter “limit”.
    fn name(&self) -> String {
        let key = match self {
            Value::AddedHeader { name, .. } => return format!("the header “{name}”"),
            Value::Field(typed) => &typed.key,
        };
        match key.split_once(':') {
            Some(("body", name)) => format!("the body field “{name}”"),
            Some((location @ ("header" | "cookie"), name)) => format!("the {location} “{name}”"),
            Some((location, name)) => format!("the {location} parameter “{name}”"),
            None if key == "accept" => "the header “Accept”".to_owned(),
            None => "the body".to_owned(),
        }
    }

    fn text(&self) -> String {
        match self {
            Value::AddedHeader { text, .. } => text.clone(),
            Value::Field(Typed { entry, .. }) if entry.files.is_empty() => entry.text.clone(),
            Value::Field(Typed { entry, .. }) => {
                entry.files.iter().map(|file| &*file.name).collect::<Vec<_>>().join("\n")
            }
        }
    }

    fn has_secret_name(&self) -> bool {
        match self {
            Value::AddedHeader { name, .. } => names_a_secret(name),
            Value::Field(typed) => names_a_secret(&typed.key),
        }
    }
}

fn summary(values: &[SetAsideValue]) -> Option<Notice> {
    let mut names: Vec<_> =
        values.iter().take(MAX_NAMED_VALUES).map(|it| format!("{} of {}", it.value.name(), it.operation_key)).collect();
    if values.len() > MAX_NAMED_VALUES {
        names.push(format!("and {} more", values.len() - MAX_NAMED_VALUES));
    }
    let text = match values.len() {
        0 => return None,
        1 => "A value that you typed is set aside, as its input has gone from the spec",
        _ => "Values that you typed are set aside, as their inputs have gone from the spec",
    };
    Some(Notice::warning(&format!("{text}: {}.", names.join(", "))))
}

fn row(viewer: Viewer, set_aside: SetAsideValue) -> AnyView {
    let SetAsideValue { operation_key, value } = set_aside.clone();
    let text = value.text();
    let shown = if value.has_secret_name() { MASK.to_owned() } else { shorten(&text, MAX_SHOWN_CHARACTERS) };
    view! {
        <li>
            <p>
                <code>{operation_key}</code>
                " "
                <span class="sl-muted">{value.name()}</span>
            </p>
            <CopyButton label="Copy the value" text=move || text.clone() />
            <button
                type="button"
                class="sl-button sl-small"
                data-action="discard-value"
                on:click=move |_| viewer.discard(std::slice::from_ref(&set_aside))
            >
                "Discard"
            </button>
            <pre>{shown}</pre>
        </li>
    }
    .into_any()
}
