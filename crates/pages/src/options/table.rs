//! The editor for an option that is a table, such as `extraHeaders`.

use leptos::{html, prelude::*};
use serde_json::{Map, Value};
use speclens_settings::{Column, ColumnKind, Declaration, Kind};

use super::control::ControlProps;
use crate::widgets::{Glyph, Icon, IconButton};

/// A row as it is being typed, which may not be valid yet.
type Row = ArcRwSignal<Map<String, Value>>;

#[component]
pub fn TableEditor(option: &'static Declaration, control: ControlProps) -> impl IntoView {
    let ControlProps { id, value, enter, .. } = control;
    let columns = if let Kind::Table { columns, .. } = option.kind { columns } else { &[] };
    let rows = RwSignal::new(Vec::<(usize, Row)>::new());
    let last_key = StoredValue::new(0);
    let new_row = move |cells| {
        *last_key.write_value() += 1;
        (last_key.get_value(), Row::new(cells))
    };
    // The rows are replaced only by a change from elsewhere, so that typing keeps its focus and its blank rows.
    let last_saved = StoredValue::new(Value::Null);
    Effect::new(move || {
        let stored = value.get();
        if stored != last_saved.get_value() {
            let stored_rows = stored.as_array().into_iter().flatten().filter_map(Value::as_object);
            rows.set(stored_rows.cloned().map(new_row).collect());
            last_saved.set_value(stored);
        }
    });
    let save = Callback::new(move |()| {
        let filled =
            |cells: &Map<String, Value>| cells.values().any(|cell| cell.as_str().is_some_and(|it| !it.is_empty()));
        let entered = rows.get_untracked().into_iter().map(|(_, row)| row.get_untracked()).filter(filled).collect();
        if let Some(saved) = enter.run(entered) {
            last_saved.set_value(saved);
        }
    });
    let add_button = NodeRef::<html::Button>::new();
    let row_view = move |(key, row): (usize, Row)| {
        let remove = move |_| {
            let _ = add_button.get_untracked().map(|button| button.focus());
            rows.update(|rows| rows.retain(|(other, _)| *other != key));
            save.run(());
        };
        let is_new = row.read_untracked().is_empty();
        let row = RwSignal::from(row);
        let cell = |(index, column)| view! { <Cell option column row save takes_focus=is_new && index == 0 /> };
        view! {
            <div class="sl-table-row">
                {columns.iter().enumerate().map(cell).collect_view()}
                <IconButton glyph=Glyph::Close label="Remove this entry" on:click=remove />
            </div>
        }
    };
    view! {
        <div class="sl-table-editor" role="group" tabindex="-1" id=id.clone() aria-labelledby=format!("{id}-label")>
            <For each=move || rows.get() key=|(key, _)| *key children=row_view />
            <button
                type="button"
                class="sl-text-button"
                data-action="add-entry"
                node_ref=add_button
                on:click=move |_| rows.update(|rows| rows.push(new_row(Map::new())))
            >
                <Icon glyph=Glyph::Plus />
                "Add an entry"
            </button>
        </div>
    }
}

#[component]
fn Cell(
    option: &'static Declaration,
    column: &'static Column,
    row: RwSignal<Map<String, Value>>,
    save: Callback<()>,
    takes_focus: bool,
) -> impl IntoView {
    let cell = move || row.read().get(column.name).cloned().unwrap_or_default();
    let set = move |value: Value| {
        row.write().insert(column.name.to_owned(), value);
        save.run(());
    };
    let is_secret_row = move || option.is_secret_row(&row.get().into());
    if column.kind == ColumnKind::Flag {
        let is_secret_by_name = move || is_secret_row() && cell() != true;
        return view! {
            <label class="sl-check">
                <input
                    type="checkbox"
                    disabled=is_secret_by_name
                    prop:checked=move || is_secret_row() || cell() == true
                    on:change=move |event| set(event_target_checked(&event).into())
                />
                {column.label}
            </label>
        }
        .into_any();
    }
    let input = NodeRef::<html::Input>::new();
    Effect::new(move || _ = input.get().filter(|_| takes_focus).map(|input| input.focus()));
    let is_hidden = move || column.kind == ColumnKind::Password || (column.name == "value" && is_secret_row());
    // A memo, so that saving another cell does not wipe out what is being typed here.
    let text = Memo::new(move |_| cell().as_str().unwrap_or_default().to_owned());
    view! {
        <input
            class="sl-input"
            type=move || if is_hidden() { "password" } else { "text" }
            aria-label=column.label
            placeholder=column.label
            autocomplete="off"
            spellcheck="false"
            node_ref=input
            prop:value=move || text.get()
            on:change=move |event| set(event_target_value(&event).into())
        />
    }
    .into_any()
}
