//! Choosing among a body's named examples.

use leptos::prelude::*;
use speclens_openapi::example::Example;

use super::{Markdown, failure_notice};
use crate::{
    ui::Select,
    viewer_core::{Selection, external_examples},
};

/// The list of examples, with the chosen one's description. Draws nothing when there is no choice to make.
#[component]
pub fn ExamplePicker(selection: Selection) -> impl IntoView {
    let viewer = selection.viewer;
    let labels = Memo::new(move |_| {
        let mut labels: Vec<_> = selection.examples().iter().map(|example| example.label().to_owned()).collect();
        if !selection.picks().is_empty() {
            labels.push("Generated for the picked variants".to_owned());
        }
        labels
    });
    let selected = Memo::new(move |_| selection.example_index());
    let list = move || {
        let choices = labels.get();
        if choices.len() <= 1 {
            return None;
        }
        let on_select = move |index| selection.select_example(index);
        Some(view! { <Select label="Example" choices selected on_select attr:data-part="example-picker" /> })
    };
    let chosen = Memo::new(move |_| selection.example());
    let notes = move || {
        let Example { summary, description, data, serialized, external, failure, .. } = chosen.get()?;
        // With several examples, the list shows their summaries.
        let caption = if labels.with(Vec::len) == 1 { summary } else { None };
        let external = if data.is_none() && serialized.is_none() { external } else { None };
        Some(view! {
            {caption
                .map(|text| {
                    view! {
                        <p class="sl-muted" dir="auto">
                            {text}
                        </p>
                    }
                })}
            {description.map(|text| view! { <Markdown viewer text /> })}
            {failure.as_ref().map(failure_notice)}
            {external.map(|url| external_examples::status(viewer, url))}
        })
    };
    view! { <div class="sl-example-picker">{list} {notes}</div> }
}
