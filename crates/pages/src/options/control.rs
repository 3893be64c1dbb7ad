//! The input for each kind of value.

use leptos::prelude::*;
use serde_json::Value;
use speclens_settings::{Declaration, Kind};

use super::table::TableEditor;

/// More choices than this go in a drop-down list.
const MAX_SEGMENTS: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    Switch,
    Number,
    Text,
    Password,
    List,
    SwitchAndText,
    OneOf(Vec<String>),
    SomeOf(&'static [&'static str]),
    Table(&'static Declaration),
}

#[derive(Clone)]
pub struct ControlProps {
    /// The field's label and description have this ID followed by `-label` and `-about`.
    pub id: String,
    pub value: Memo<Value>,
    pub is_invalid: Signal<bool>,
    /// Takes what was entered, and gives its stored form if it is accepted.
    pub enter: Callback<Value, Option<Value>>,
}

impl Control {
    pub fn of(option: &'static Declaration) -> Self {
        match option.kind {
            Kind::Flag => Self::Switch,
            Kind::Integer { .. } => Self::Number,
            Kind::Text if option.secret => Self::Password,
            Kind::Text | Kind::Url => Self::Text,
            Kind::TextList => Self::List,
            Kind::FlagOrText => Self::SwitchAndText,
            Kind::OneOf(choices) => Self::OneOf(choices.iter().map(|choice| (*choice).to_owned()).collect()),
            Kind::SomeOf(choices) => Self::SomeOf(choices),
            Kind::Table { .. } => Self::Table(option),
        }
    }

    /// Whether it goes below the description instead of beside it.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::List | Self::SomeOf(_) | Self::Table(_))
    }

    pub fn view(&self, props: ControlProps) -> AnyView {
        match self {
            Self::Switch => switch(props),
            Self::Number | Self::Text | Self::Password | Self::List => self.text_box(props),
            Self::SwitchAndText => switch_and_text(props),
            Self::OneOf(choices) if choices.len() <= MAX_SEGMENTS => segments(choices, props),
            Self::OneOf(choices) => drop_down(choices, props),
            Self::SomeOf(choices) => check_boxes(choices, props),
            Self::Table(option) => view! { <TableEditor option control=props /> }.into_any(),
        }
    }

    fn text_box(&self, ControlProps { id, value, is_invalid, enter }: ControlProps) -> AnyView {
        let is_list = *self == Self::List;
        let placeholder = move || match &*value.read() {
            Value::String(text) if text == " " => "A space",
            _ if is_list => "Separate with commas",
            _ => "Not set",
        };
        // A lone space would be invisible, so the placeholder stands for it.
        let text = move || Some(text_of(&value.read())).filter(|text| text != " ").unwrap_or_default();
        view! {
            <input
                class="sl-input"
                class:sl-number=*self == Self::Number
                type=if *self == Self::Password { "password" } else { "text" }
                aria-describedby=format!("{id}-about")
                aria-invalid=move || is_invalid.get().to_string()
                id=id.clone()
                autocomplete="off"
                spellcheck="false"
                placeholder=placeholder
                prop:value=text
                on:change=move |event| drop(enter.run(event_target_value(&event).into()))
            />
        }
        .into_any()
    }
}

fn switch(ControlProps { id, value, enter, .. }: ControlProps) -> AnyView {
    view! {
        <input
            class="sl-toggle"
            type="checkbox"
            role="switch"
            aria-describedby=format!("{id}-about")
            id=id.clone()
            prop:checked=move || !matches!(value.get(), Value::Bool(false) | Value::Null)
            on:change=move |event| drop(enter.run(event_target_checked(&event).into()))
        />
    }
    .into_any()
}

fn switch_and_text(props: ControlProps) -> AnyView {
    let ControlProps { value, enter, .. } = props;
    view! {
        <input
            class="sl-input"
            aria-label="Text to start with"
            placeholder="Text to start with"
            hidden=move || value.get() == false
            prop:value=move || value.read().as_str().unwrap_or_default().to_owned()
            on:change=move |event| drop(enter.run(event_target_value(&event).into()))
        />
        {switch(props)}
    }
    .into_any()
}

fn segments(choices: &[String], ControlProps { id, value, enter, .. }: ControlProps) -> AnyView {
    let segment = |choice: &String| {
        let own = StoredValue::new(Value::from(choice.as_str()));
        view! {
            <label>
                <input
                    class="sl-visually-hidden"
                    type="radio"
                    name=id.clone()
                    value=choice.clone()
                    prop:checked=move || value.get() == own.get_value()
                    on:change=move |_| drop(enter.run(own.get_value()))
                />
                {choice.clone()}
            </label>
        }
    };
    view! {
        <div class="sl-segments" role="radiogroup" tabindex="-1" id=id.clone() aria-labelledby=format!("{id}-label")>
            {choices.iter().map(segment).collect_view()}
        </div>
    }
    .into_any()
}

fn drop_down(choices: &[String], ControlProps { id, value, enter, .. }: ControlProps) -> AnyView {
    let item = |choice: &String| {
        let own = choice.clone();
        view! { <option prop:selected=move || value.get() == own>{choice.clone()}</option> }
    };
    view! {
        <select
            class="sl-select"
            aria-describedby=format!("{id}-about")
            id=id.clone()
            on:change=move |event| drop(enter.run(event_target_value(&event).into()))
        >
            {choices.iter().map(item).collect_view()}
        </select>
    }
    .into_any()
}

fn check_boxes(choices: &'static [&'static str], ControlProps { id, value, enter, .. }: ControlProps) -> AnyView {
    let has = |value: &Value, choice: &str| value.as_array().is_some_and(|items| items.contains(&choice.into()));
    let check_box = move |choice: &'static &'static str| {
        let toggle = move |_| {
            let before = value.get_untracked();
            enter.run(choices.iter().filter(|other| has(&before, other) != (*other == choice)).copied().collect());
        };
        view! {
            <label class="sl-check">
                <input type="checkbox" value=*choice prop:checked=move || has(&value.read(), choice) on:change=toggle />
                {*choice}
            </label>
        }
    };
    view! {
        <div class="sl-checks" role="group" tabindex="-1" id=id.clone() aria-labelledby=format!("{id}-label")>
            {choices.iter().map(check_box).collect_view()}
        </div>
    }
    .into_any()
}

fn text_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(text_of).collect::<Vec<_>>().join(", "),
        _ => value.to_string(),
    }
}
