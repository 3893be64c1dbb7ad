//! A form's fields under their headings.

use leptos::prelude::*;
use speclens_openapi::{
    request::{BodyForm, Field, FieldKind},
    spec::Location,
};

use super::{body_editor::body_editor, console::Console, row::Row};
use crate::{
    ui::afresh_on,
    viewer_core::{Selection, parts::ExamplePicker},
};

/// A section with more fields than this gets a filter and scrolls, so that Execute stays near.
const MAX_FIELDS_IN_VIEW: usize = 10;

pub fn parameter_sections(console: Console) -> AnyView {
    let form = console.form.get_untracked();
    let section = |(title, locations): (&'static str, &[Location])| {
        let here = form.parameters.iter().filter(|(parameter, _)| locations.contains(&parameter.location));
        let accept = form.accept.iter().filter(|it| locations.contains(&Location::Header) && it.choices.len() > 1);
        let fields: Vec<_> = here.map(|(_, field)| field).chain(accept).cloned().collect();
        if fields.is_empty() {
            return None;
        }
        Some(view! {
            <div class="sl-try-section">
                <h5 class="sl-label">{title}</h5>
                {field_list(console, title, fields)}
            </div>
        })
    };
    let sections: [(_, &[_]); 4] = [
        ("Path", &[Location::Path]),
        ("Query", &[Location::Query, Location::QueryString]),
        ("Headers", &[Location::Header]),
        ("Cookies", &[Location::Cookie]),
    ];
    sections.into_iter().filter_map(section).collect_view().into_any()
}

pub fn body_section(console: Console, body_form: Memo<Option<BodyForm>>) -> AnyView {
    let selection = Selection::request(console.viewer, console.operation);
    let media_type = move || match &console.form.read().body {
        Some(body) if !body.fields.is_empty() => Some(body.media_type.name),
        _ => None,
    };
    let inputs = move || {
        let Some(body) = body_form.get_untracked() else { return ().into_any() };
        if !body.is_named
            && let Some(field) = body.fields.first()
            && let FieldKind::Document(media_type) = field.kind
        {
            return body_editor(Row::of(console, field.clone()), media_type);
        }
        field_list(console, "Body", body.fields)
    };
    let note = matches!(console.operation.method, "GET" | "HEAD").then(|| {
        let text = format!("Browsers cannot send a body with {}. The cURL snippet can.", console.operation.method);
        view! { <p class="sl-try-hint">{text}</p> }
    });
    view! {
        <div class="sl-try-section" hidden=move || media_type().is_none()>
            <div class="sl-try-body-head">
                <h5 class="sl-label">"Body"</h5>
                <code>{media_type}</code>
            </div>
            <ExamplePicker selection />
            {note}
            {afresh_on(body_form, inputs)}
        </div>
    }
    .into_any()
}

fn field_list(console: Console, title: &'static str, mut fields: Vec<Field>) -> AnyView {
    if fields.len() <= MAX_FIELDS_IN_VIEW {
        return fields.into_iter().map(|field| Row::of(console, field).view()).collect_view().into_any();
    }
    fields.sort_by_key(|field| !field.required);
    let placeholder = format!("Filter {} fields", fields.len());
    let wanted = RwSignal::new(String::new());
    let names: Vec<_> = fields.iter().map(|field| field.name.to_lowercase()).collect();
    let row = |(field, name): (Field, String)| {
        let row = Row::of(console, field);
        let is_hidden = move || wanted.with(|wanted| !name.contains(wanted)) && row.errors.with(Vec::is_empty);
        view! { <div hidden=is_hidden>{row.view()}</div> }
    };
    let rows = fields.into_iter().zip(names.clone()).map(row).collect_view();
    let has_match = move || wanted.with(|wanted| names.iter().any(|name| name.contains(wanted)));
    view! {
        <input
            type="search"
            class="sl-input sl-try-filter"
            aria-label=format!("{title}: filter the fields")
            placeholder=placeholder
            on:input=move |event| wanted.set(event_target_value(&event).trim().to_lowercase())
        />
        <div class="sl-try-scroll">
            {rows} <p class="sl-try-hint" hidden=has_match>
                "No field has that name."
            </p>
        </div>
    }
    .into_any()
}
