//! One field: its name, its input, its messages, and the details that open below it.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_openapi::{
    Value,
    request::{Entry, Field, FieldKind, Step, shown_variant, write_value},
    schema::Type,
};

use super::{console::Console, files::file_picker};
use crate::{
    ui::{Icon, aria},
    viewer_core::slots::{self, InputProps},
};

const MORE: &str = "M3.5 7.7v.6M8 7.7v.6M12.5 7.7v.6";
/// How many messages one field shows.
const MAX_MESSAGES: usize = 5;
/// How many of a parameter's examples are offered.
const MAX_EXAMPLES: usize = 20;

#[derive(Clone, Copy)]
pub struct Row {
    pub console: Console,
    field: StoredValue<Arc<Field>>,
    pub entry: Memo<Entry>,
    pub set: Callback<Entry>,
    pub errors: Memo<Vec<String>>,
    /// Where the field is in its holder's value, unless it is one of the form's own.
    step: Option<Step>,
}

impl Row {
    pub fn of(console: Console, field: Field) -> Row {
        let state = console.state;
        let field = Arc::new(field);
        let (read, written) = (field.clone(), field.clone());
        let entry = Memo::new(move |_| state.with_values(|draft| draft.entry(&read)));
        let set = Callback::new(move |entry| state.change_values(|draft| draft.set(&written, entry)));
        Row::new(console, field, entry, set, None)
    }

    pub fn field(self) -> Arc<Field> {
        self.field.get_value()
    }

    pub fn set_text(self, text: String) {
        self.set.run(Entry { text, ..self.entry.get_untracked() });
    }

    pub fn view(self) -> AnyView {
        let field = self.field();
        let id = self.console.viewer.unique_id();
        let draft = self.console.state.draft;
        let name = match self.step {
            Some(Step::Item(index)) => format!("item {}", index + 1),
            _ => field.name.to_owned(),
        };
        // An item of a list starts open, since its properties are all there is to it.
        let is_item = matches!(self.step, Some(Step::Item(_)));
        let is_toggled = move || draft.read().toggled_fields.contains(&self.field().key);
        let is_open = Memo::new(move |_| is_toggled() != is_item);
        let toggle = move |_| {
            let key = self.field().key.clone();
            let was_toggled = untrack(is_toggled);
            let keys = &mut draft.write().toggled_fields;
            if was_toggled {
                keys.retain(|other| *other != key);
            } else {
                keys.push(key);
            }
        };
        let control = match field.kind {
            FieldKind::Files { many, .. } => file_picker(self, id.clone(), many),
            _ => self.input(id.clone(), name.clone()),
        };
        let part_headers = field.part_headers.iter().map(|it| Row::of(self.console, it.clone()).view()).collect_view();
        let has_details = !matches!(field.kind, FieldKind::Files { .. });
        let has_members = !field.steps("").is_empty();
        let details_label = format!("{} {name}", if has_members { "Fields of" } else { "Options for" });
        let required_mark = field.required.then(|| {
            view! {
                <span class="sl-entry-required" aria-hidden="true">
                    "*"
                </span>
            }
        });
        let details_button = has_details.then(|| {
            view! {
                <button
                    type="button"
                    class="sl-icon-button"
                    class:sl-chevron=has_members
                    data-action="field-details"
                    title=details_label
                    aria-expanded=move || aria(is_open.get())
                    on:click=toggle
                >
                    {(!has_members).then(|| view! { <Icon path=MORE /> })}
                </button>
            }
        });
        let details = move || is_open.get().then(|| untrack(|| self.details()));
        let part_headers =
            (!field.part_headers.is_empty()).then(|| view! { <div class="sl-entry-details">{part_headers}</div> });
        view! {
            <div class="sl-entry" data-field=field.key.clone()>
                <label for=id.clone() title=name.clone() class:sl-deprecated=field.schema.is_deprecated()>
                    {breakable(&name, &['_', '.', '[', ']'])}
                    {required_mark}
                </label>
                <div class="sl-entry-control">{control}{self.messages(&id)}</div>
                {details_button}
                {details}
                {part_headers}
            </div>
        }
        .into_any()
    }

    /// The element that `aria-describedby` of the control `id` names.
    pub fn messages(self, id: &str) -> AnyView {
        let messages = move || self.errors.get().into_iter().map(|text| view! { <p>{text}</p> }).collect_view();
        view! {
            <div class="sl-entry-errors" id=format!("{id}-errors") data-part="field-errors">
                {messages}
            </div>
        }
        .into_any()
    }

    fn new(console: Console, field: Arc<Field>, entry: Memo<Entry>, set: Callback<Entry>, step: Option<Step>) -> Row {
        let field = StoredValue::new(field);
        let errors = Memo::new(move |_| {
            let (field, entry) = (field.get_value(), entry.get());
            if entry.is_blank() && console.state.missing.with(|keys| keys.contains(&field.key)) {
                return vec!["A value is required".to_owned()];
            }
            let mut faults = field.faults(&entry);
            if faults.len() > MAX_MESSAGES {
                let more = faults.split_off(MAX_MESSAGES - 1).len();
                faults.push(format!("and {more} more"));
            }
            faults
        });
        Row { console, field, entry, set, errors, step }
    }

    fn member(self, step: Step) -> Row {
        let holder = self.field();
        let field = Arc::new(holder.member_field(step));
        let value_of = |field: &Field, entry: &Entry| match entry.text.as_str() {
            "" => entry.sends_empty.then(|| Value::from("")),
            text => Some(field.value(text)),
        };
        // What was typed is shown for as long as it means what the holder has, so typing is never reformatted.
        let typed = RwSignal::new(Entry::default());
        let read = field.clone();
        let entry = Memo::new(move |_| match self.entry.with(|entry| holder.member(&entry.text, step)) {
            member if typed.with(|typed| value_of(&read, typed) == member) => typed.get(),
            None => Entry::default(),
            Some(member) => {
                Entry { sends_empty: member == "".into(), ..Entry::text(&write_value(&read.schema, &member)) }
            }
        });
        let written = field.clone();
        let set = Callback::new(move |entry: Entry| {
            self.set_text(self.field().with_member(&self.entry.get_untracked().text, step, value_of(&written, &entry)));
            typed.set(entry);
        });
        Row::new(self.console, field, entry, set, Some(step))
    }

    fn input(self, id: String, name: String) -> AnyView {
        let viewer = self.console.viewer;
        let field = self.field();
        let schema = if field.choices.is_empty() { shown_variant(&field.schema) } else { field.schema.clone() };
        let main_type = if field.kind == FieldKind::Value { schema.main_type() } else { None };
        let type_name = main_type.unwrap_or(Type::String).name();
        let slot = [slots::input(type_name, schema.format()), slots::input(type_name, None)]
            .into_iter()
            .find(|slot| viewer.has_component(slot))
            .unwrap_or_else(|| slots::input("string", None));
        let default = field.schema.default_value().map(|value| format!("default: {}", value.to_value().to_text()));
        let is_in_body = field.key.starts_with("body") && self.step.is_none();
        let props = InputProps {
            id,
            name,
            hook: self.step.is_none().then(|| field.key.clone()),
            required: field.required,
            value: Memo::new(move |_| self.entry.with(|entry| entry.text.clone())).into(),
            on_change: Callback::new(move |text| self.set_text(text)),
            errors: self.errors.into(),
            choices: field.choices.clone(),
            placeholder: default.unwrap_or_else(|| schema.format().map_or_else(|| schema.type_label(), str::to_owned)),
            is_multiline: field.kind != FieldKind::Value
                || field.prefill.contains('\n')
                || (is_in_body && type_name == "string" && schema.format().is_none()),
            schema,
        };
        viewer.render(slot, props)
    }

    fn details(self) -> AnyView {
        let field = self.field();
        let mut examples: Vec<_> = field.examples.iter().take(MAX_EXAMPLES).cloned().collect();
        if examples.is_empty() && field.choices.is_empty() && field.kind == FieldKind::Value {
            examples.extend(field.generated_example().map(|text| ("Example", text)));
        }
        let example = move |(label, text): (&'static str, String)| {
            view! {
                <button
                    type="button"
                    class="sl-button sl-small"
                    data-action="use-example"
                    on:click=move |_| self.set_text(text.clone())
                >
                    {label}
                </button>
            }
        };
        let unlisted = (!field.choices.is_empty()).then(|| {
            view! {
                <input
                    class="sl-input"
                    aria-label=format!("Any other value for {}", field.name)
                    placeholder="Any other value"
                    prop:value=move || self.entry.get().text
                    on:input=move |event| self.set_text(event_target_value(&event))
                />
            }
        });
        let set_empty = move |event| {
            self.set.run(Entry { sends_empty: event_target_checked(&event), ..self.entry.get_untracked() })
        };
        let steps = Memo::new(move |_| self.entry.with(|entry| self.field().steps(&entry.text)));
        view! {
            <div class="sl-entry-details">
                <div class="sl-entry-options" hidden=matches!(self.step, Some(Step::Item(_)))>
                    {examples.into_iter().map(example).collect_view()}
                    {unlisted}
                    <label>
                        <input
                            type="checkbox"
                            data-action="send-empty"
                            prop:checked=move || self.entry.with(|it| it.sends_empty)
                            on:change=set_empty
                        />
                        "Send even if blank"
                    </label>
                </div>
                <For
                    each=move || steps.get()
                    key=|step| *step
                    children=move |step| untrack(|| self.member(step).view())
                />
            </div>
        }
        .into_any()
    }
}

/// Text that wraps after `marks` rather than in the middle of a word.
pub fn breakable(text: &str, marks: &[char]) -> AnyView {
    text.split_inclusive(marks).map(|piece| (piece.to_owned(), leptos::html::wbr())).collect_view().into_any()
}
