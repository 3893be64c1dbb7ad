//! Adds a picker to date and time inputs.
//!
//! The text input stays, since it can hold what a picker cannot: another time zone, or a wrong value to test with.

use leptos::prelude::*;

use crate::{
    ui::{DateFormat, DatePicker},
    viewer_core::{
        Viewer,
        registry::{Plugin, Rendered},
        slots::{InputProps, input},
    },
};

pub fn add_to(mut plugin: Plugin) -> Plugin {
    for format in [DateFormat::Date, DateFormat::DateTime, DateFormat::Time] {
        plugin = plugin
            .component(input("string", Some(format.name())), move |viewer, props| with_picker(viewer, props, format));
    }
    plugin
}

fn with_picker(viewer: Viewer, props: InputProps, format: DateFormat) -> Rendered {
    if !props.choices.is_empty() {
        return Ok(viewer.render(input("string", None), props));
    }
    let InputProps { value, on_change, .. } = props;
    let name = props.name.clone();
    Ok(view! {
        <div class="sl-picker">
            <div>{viewer.render(input("string", None), props)}</div>
            <DatePicker format name value on_change />
        </div>
    }
    .into_any())
}
