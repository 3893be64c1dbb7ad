//! The built-in `JsonSchema_<type>_<format>` components. All take text, so that any value can be tried.

use std::collections::HashMap;

use leptos::prelude::*;
use speclens_openapi::{
    Value,
    request::{choices_of, read_value, write_value},
    schema::Schema,
};

use crate::{
    ui::{DateFormat, DatePicker, aria},
    viewer_core::{Viewer, registry::Rendered, slots::InputProps},
};

/// An array whose items have more choices than this gets no buttons for them.
const MAX_TOGGLES: usize = 40;
const MAX_ROWS: usize = 8;

/// Also numbers and booleans.
pub fn scalar(_: Viewer, props: InputProps) -> Rendered {
    if !props.choices.is_empty() {
        return Ok(dropdown(props));
    }
    Ok(if props.is_multiline { lines(props) } else { line(props, "text") })
}

pub fn password(_: Viewer, props: InputProps) -> Rendered {
    Ok(line(props, "password"))
}

pub fn date(viewer: Viewer, props: InputProps) -> Rendered {
    with_calendar(viewer, props, DateFormat::Date)
}

pub fn date_time(viewer: Viewer, props: InputProps) -> Rendered {
    with_calendar(viewer, props, DateFormat::DateTime)
}

pub fn object(_: Viewer, props: InputProps) -> Rendered {
    Ok(lines(InputProps { placeholder: "JSON object".to_owned(), ..props }))
}

pub fn array(_: Viewer, props: InputProps) -> Rendered {
    let InputProps { value, on_change, .. } = props;
    let item_schema = props.schema.items();
    let choices =
        item_schema.as_ref().map(choices_of).filter(|choices| choices.len() <= MAX_TOGGLES).unwrap_or_default();
    let is_nested = item_schema.as_ref().is_some_and(|items| items.has_properties() || items.items().is_some());
    let schema = StoredValue::new(props.schema.clone());
    let items = Memo::new(move |_| match schema.with_value(|schema| read_value(schema, &value.get())) {
        Ok(Value::Array(items)) => items,
        _ => Vec::new(),
    });
    let labels = item_schema.as_ref().map(Labels::of).unwrap_or_default();
    let toggle = |choice: String| {
        let item =
            item_schema.as_ref().and_then(|it| read_value(it, &choice).ok()).unwrap_or_else(|| choice.as_str().into());
        let item = StoredValue::new(item);
        let is_on = move || items.with(|items| items.contains(&item.get_value()));
        let flip = move |_| {
            let mut list = items.get_untracked();
            let item = item.get_value();
            if list.contains(&item) {
                list.retain(|other| *other != item)
            } else {
                list.push(item)
            }
            let text =
                if list.is_empty() { String::new() } else { write_value(&schema.read_value(), &Value::Array(list)) };
            on_change.run(text);
        };
        view! {
            <button type="button" aria-pressed=move || aria(is_on()) on:click=flip>
                {labels.get(&choice)}
            </button>
        }
    };
    let toggles = (!choices.is_empty()).then(|| {
        view! {
            <div class="sl-toggles" role="group" aria-label=props.name.clone()>
                {choices.into_iter().map(toggle).collect_view()}
            </div>
        }
    });
    let placeholder = if is_nested { "JSON array" } else { "one item per line" }.to_owned();
    Ok((lines(InputProps { placeholder, ..props }), toggles).into_any())
}

/// What to call the choices that have names, by their texts.
#[derive(Default)]
struct Labels(HashMap<String, String>);

impl Labels {
    fn of(schema: &Schema) -> Labels {
        let named = schema.first_values().into_iter().filter(|allowed| allowed.name.is_some());
        Labels(named.map(|allowed| (allowed.value.to_text(), allowed.label())).collect())
    }

    fn get(&self, choice: &str) -> String {
        self.0.get(choice).map_or(choice, String::as_str).to_owned()
    }
}

fn line(props: InputProps, kind: &'static str) -> AnyView {
    let InputProps { id, hook, required, value, on_change, errors, placeholder, .. } = props;
    view! {
        <input
            type=kind
            class="sl-input"
            aria-describedby=format!("{id}-errors")
            id=id
            data-param=hook
            aria-required=aria(required)
            aria-invalid=move || aria(!errors.with(Vec::is_empty))
            placeholder=placeholder
            spellcheck="false"
            autocomplete="off"
            prop:value=move || value.get()
            on:input=move |event| on_change.run(event_target_value(&event))
        />
    }
    .into_any()
}

fn lines(props: InputProps) -> AnyView {
    let InputProps { id, hook, required, value, on_change, errors, placeholder, .. } = props;
    view! {
        <textarea
            class="sl-textarea"
            aria-describedby=format!("{id}-errors")
            id=id
            data-param=hook
            aria-required=aria(required)
            aria-invalid=move || aria(!errors.with(Vec::is_empty))
            placeholder=placeholder
            spellcheck="false"
            rows=move || value.with(|text| text.split('\n').take(MAX_ROWS).count().to_string())
            prop:value=move || value.get()
            on:input=move |event| on_change.run(event_target_value(&event))
        />
    }
    .into_any()
}

fn dropdown(props: InputProps) -> AnyView {
    let InputProps { id, hook, required, value, on_change, errors, choices, schema, .. } = props;
    let option = move |choice: String, label: String| {
        let own = choice.clone();
        view! {
            <option value=choice prop:selected=move || value.with(|value| *value == own)>
                {label}
            </option>
        }
    };
    let labels = Labels::of(&schema);
    let listed = choices.iter().map(|choice| option(choice.clone(), labels.get(choice))).collect_view();
    let default = schema.default_value().map(|it| schema.meant(it.to_value()).to_text());
    let blank = default.map_or("—".to_owned(), |text| format!("default: {}", labels.get(&text)));
    let unlisted = move || {
        let value = value.get();
        if value.is_empty() || choices.contains(&value) {
            return None;
        }
        Some(option(value.clone(), value))
    };
    view! {
        <select
            class="sl-select"
            class:sl-muted=move || value.with(String::is_empty)
            aria-describedby=format!("{id}-errors")
            id=id
            data-param=hook
            aria-required=aria(required)
            aria-invalid=move || aria(!errors.with(Vec::is_empty))
            on:change=move |event| on_change.run(event_target_value(&event))
        >
            {option(String::new(), blank)}
            {listed}
            {unlisted}
        </select>
    }
    .into_any()
}

fn with_calendar(viewer: Viewer, props: InputProps, format: DateFormat) -> Rendered {
    if !props.choices.is_empty() {
        return scalar(viewer, props);
    }
    let InputProps { value, on_change, .. } = props;
    let name = props.name.clone();
    Ok(view! {
        <div class="sl-with-calendar">
            {line(props, "text")} <DatePicker format name value on_change is_compact=true />
        </div>
    }
    .into_any())
}
