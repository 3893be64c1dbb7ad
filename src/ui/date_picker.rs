//! The browser's own picker, for a date or a time as RFC 3339 writes it. Times are in UTC, so the digits that are
//! picked are the digits that are sent.

use leptos::prelude::*;

/// The formats of JSON Schema that have a picker.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateFormat {
    Date,
    DateTime,
    Time,
}

/// It takes only valid values, so it stands beside a text input rather than in its place.
#[component]
pub fn DatePicker(
    format: DateFormat,
    /// The name of the value, for the label.
    name: String,
    value: Signal<String>,
    on_change: Callback<String>,
    /// Shows only the button that opens the calendar, which the Tab key passes over.
    #[prop(optional)]
    is_compact: bool,
) -> impl IntoView {
    let label = if format == DateFormat::Date { format!("Pick {name}") } else { format!("Pick {name}, in UTC") };
    view! {
        <input
            type=format.input_type()
            class=if is_compact { "sl-calendar" } else { "sl-input" }
            data-part=if is_compact { "calendar" } else { "picker" }
            tabindex=if is_compact { Some("-1") } else { None }
            step="1"
            title=label.clone()
            aria-label=label
            prop:value=move || value.try_with(|text| format.to_picker(text).to_owned())
            on:change=move |event| on_change.run(format.to_text(&event_target_value(&event)))
        />
    }
}

impl DateFormat {
    pub fn name(self) -> &'static str {
        match self {
            DateFormat::Date => "date",
            DateFormat::DateTime => "date-time",
            DateFormat::Time => "time",
        }
    }

    fn input_type(self) -> &'static str {
        if self == DateFormat::DateTime { "datetime-local" } else { self.name() }
    }

    /// Blank for a time in another zone, which the picker would misstate.
    fn to_picker(self, text: &str) -> &str {
        if self == DateFormat::Date { text } else { text.strip_suffix('Z').unwrap_or_default() }
    }

    fn to_text(self, picked: &str) -> String {
        if self == DateFormat::Date || picked.is_empty() {
            return picked.to_owned();
        }
        // A picker leaves out seconds that are zero, and RFC 3339 needs them.
        let has_seconds = picked.matches(':').count() > 1;
        if has_seconds { format!("{picked}Z") } else { format!("{picked}:00Z") }
    }
}

#[cfg(test)]
mod tests {
    use super::DateFormat::*;

    #[test]
    fn picked_values_are_rfc_3339() {
        let check = |format: super::DateFormat, picked, expected| assert_eq!(format.to_text(picked), expected);
        check(Date, "2024-02-29", "2024-02-29");
        check(DateTime, "2024-02-29T10:30", "2024-02-29T10:30:00Z");
        check(Time, "10:30:05", "10:30:05Z");
        check(Time, "", "");
        assert_eq!(Time.to_picker("10:30:05Z"), "10:30:05");
        assert_eq!(Time.to_picker("10:30:05+02:00"), "");
    }
}
