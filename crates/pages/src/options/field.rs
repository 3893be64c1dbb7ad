//! One row of a form: an option or a plugin's setting, where its value comes from, and its control.

use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::JsCast;

use super::control::{Control, ControlProps};
use crate::widgets::{ErrorText, Prose};

/// Connects a field to wherever its value is kept.
#[derive(Clone, Copy)]
pub struct Binding {
    pub value: Memo<Value>,
    pub origin: Memo<Origin>,
    /// Gives the stored form of what was entered, or the rest of a sentence that says what is wrong with it.
    pub check: Callback<Value, Result<Value, String>>,
    /// `None` goes back to the inherited value.
    pub save: Callback<Option<Value>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    BuiltIn,
    Inherited(String),
    Here,
}

impl Origin {
    pub fn all_sites() -> Self {
        Self::Inherited("All sites".to_owned())
    }
}

#[component]
pub fn Field(
    /// Its name in a settings file.
    #[prop(into)]
    name: String,
    #[prop(into)] label: String,
    #[prop(into)] description: String,
    control: Control,
    binding: Binding,
    /// Shown below the control.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let id = StoredValue::new(format!("field-{}", speclens_browser::api::random_id()));
    let error = RwSignal::new(None::<String>);
    // A refused entry is in the control alone, so only a new control gets rid of it.
    let discarded = Trigger::new();
    let subject = label.clone();
    let enter = Callback::new(move |entered: Value| {
        let checked = binding.check.run(entered);
        error.set(checked.as_ref().err().map(|reason| format!("Not saved: {subject} {reason}.")));
        checked.ok().inspect(|value| binding.save.run(Some(value.clone())))
    });
    let reset = Callback::new(move |()| {
        error.set(None);
        if binding.origin.get_untracked() == Origin::Here {
            binding.save.run(None);
        }
        discarded.notify();
        // The button is about to disappear.
        let id = id.get_value();
        request_animation_frame(move || {
            let _ = document().get_element_by_id(&id).map(|it| it.unchecked_into::<web_sys::HtmlElement>().focus());
        });
    });
    let is_invalid = Signal::derive(move || error.read().is_some());
    let is_wide = control.is_wide();
    view! {
        <div class="sl-setting" class:sl-setting-wide=is_wide data-option=name.clone()>
            <div class="sl-setting-text">
                <div class="sl-setting-title">
                    <label id=format!("{}-label", id.get_value()) for=id.get_value()>
                        {label.clone()}
                    </label>
                    <code>{name.clone()}</code>
                    <OriginNote origin=binding.origin subject=label.clone() can_discard=is_invalid reset />
                </div>
                <p class="sl-hint" id=format!("{}-about", id.get_value())>
                    <Prose text=description />
                </p>
            </div>
            <div class="sl-setting-control">
                {move || {
                    discarded.track();
                    control
                        .view(ControlProps {
                            id: id.get_value(),
                            value: binding.value,
                            is_invalid,
                            enter,
                        })
                }}
            </div>
            <ErrorText message=error />
            {children.map(|children| children())}
        </div>
    }
}

/// Says where a value comes from, and offers to reset one that is set here.
#[component]
pub fn OriginNote(
    origin: Memo<Origin>,
    /// What is reset, for screen readers.
    subject: String,
    /// Offer the reset for an inherited value too.
    #[prop(optional)]
    can_discard: Signal<bool>,
    reset: Callback<()>,
) -> impl IntoView {
    let text = move || match origin.get() {
        Origin::BuiltIn => "Default".to_owned(),
        Origin::Inherited(source) => format!("From {source}"),
        Origin::Here => "Changed".to_owned(),
    };
    let kind = move || match origin.get() {
        Origin::BuiltIn => "built-in",
        Origin::Inherited(_) => "inherited",
        Origin::Here => "here",
    };
    view! {
        <p class="sl-origin" data-origin=kind>
            <span data-part="origin">{text}</span>
            <button
                type="button"
                class="sl-text-button"
                data-action="reset"
                aria-label=format!("Reset {subject}")
                hidden=move || origin.get() != Origin::Here && !can_discard.get()
                on:click=move |_| reset.run(())
            >
                "Reset"
            </button>
        </p>
    }
}
