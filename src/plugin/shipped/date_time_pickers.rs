//! The text input stays, since it can hold what a picker cannot: another time zone, or a wrong value to test with.

use leptos::prelude::*;

use crate::{
    plugin::{Plugin, Rendered},
    try_it::slots::{InputProps, input},
    viewer::Viewer,
};

/// Each format of JSON Schema, with the type of input that picks it.
const PICKERS: [(&str, &str); 3] = [("date", "date"), ("date-time", "datetime-local"), ("time", "time")];

pub fn add_to(plugin: Plugin) -> Plugin {
    PICKERS.into_iter().fold(plugin, |plugin, (format, kind)| {
        plugin.component(input("string", Some(format)), move |viewer, props| picker(viewer, props, kind))
    })
}

fn picker(viewer: Viewer, props: InputProps, kind: &'static str) -> Rendered {
    let (value, on_change) = (props.value, props.on_change);
    let label = format!("Pick {}{}", props.name, if kind == "date" { "" } else { ", in UTC" });
    let picker = props.choices.is_empty().then(|| {
        view! {
            <input
                type=kind
                class="sl-input"
                step="1"
                data-part="picker"
                title=label.clone()
                aria-label=label
                prop:value=move || value.try_with(|text| to_picker(kind, text))
                on:change=move |event| on_change.run(from_picker(kind, &event_target_value(&event)))
            />
        }
    });
    Ok(view! { <div class="sl-picker"><div>{viewer.render(input("string", None), props)}</div> {picker}</div> }
        .into_any())
}

/// Blank for a time in another zone, which the picker would misstate.
fn to_picker(kind: &str, text: &str) -> String {
    if kind == "date" { text } else { text.strip_suffix('Z').unwrap_or_default() }.to_owned()
}

/// A picker leaves out seconds that are zero, and RFC 3339 needs them.
fn from_picker(kind: &str, picked: &str) -> String {
    match picked.matches(':').count() {
        _ if kind == "date" || picked.is_empty() => picked.to_owned(),
        1 => format!("{picked}:00Z"),
        _ => format!("{picked}Z"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn picked_values_are_rfc_3339() {
        let check = |kind, picked, expected| assert_eq!(from_picker(kind, picked), expected);
        check("date", "2024-02-29", "2024-02-29");
        check("datetime-local", "2024-02-29T10:30", "2024-02-29T10:30:00Z");
        check("time", "10:30:05", "10:30:05Z");
        check("time", "", "");
        assert_eq!(to_picker("time", "10:30:05Z"), "10:30:05");
        assert_eq!(to_picker("time", "10:30:05+02:00"), "");
    }
}
