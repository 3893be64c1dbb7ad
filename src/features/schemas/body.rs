//! A request body's documentation, and the parts that a response's body shares with it.

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    schema::Schema,
    spec::{Encoding, MediaType},
};

use super::{
    facts::{Fact, fact_line},
    parameters::style_fact,
    tree::{Cursor, tree},
};
use crate::{
    ui::{Select, afresh},
    viewer_core::{
        Selection, Viewer,
        parts::{Extensions, Markdown, failure_notice},
        registry::Rendered,
    },
};

pub fn request_body(viewer: Viewer, operation: Operation) -> Rendered {
    let Some(body) = operation.request_body() else { return Ok(().into_any()) };
    let selection = Selection::request(viewer, operation);
    let required = body.as_ref().is_ok_and(|body| body.required);
    let text = match body {
        Ok(body) => body.description.map(|text| view! { <Markdown viewer text /> }).into_any(),
        Err(failure) => failure_notice(&failure),
    };
    Ok(view! {
        <div class="sl-body" data-part="request-body-docs">
            <div class="sl-section-title sl-body-title">
                <h4>"Request body"</h4>
                {required.then(|| view! { <span class="sl-required">"required"</span> })}
                {media_type_picker(selection, "Request media type")}
            </div>
            {text}
            {content(selection)}
        </div>
    }
    .into_any())
}

/// The media type's name, as a list if there are several.
pub fn media_type_picker(selection: Selection, label: &'static str) -> AnyView {
    let choices: Vec<_> = selection.media_types().iter().map(|media_type| media_type.name.to_owned()).collect();
    if choices.len() <= 1 {
        return view! { <span class="sl-media-type">{choices.concat()}</span> }.into_any();
    }
    let selected = Memo::new(move |_| selection.media_type_index());
    let on_select = move |index| selection.select_media_type(index);
    view! {
        <span class="sl-media-type">
            <Select label choices selected on_select attr:data-part="media-type" />
        </span>
    }
    .into_any()
}

/// The schema of the selected media type.
pub fn content(selection: Selection) -> AnyView {
    let media_types = selection.media_types();
    let index = Memo::new(move |_| selection.media_type_index());
    afresh(move || index.get(), move |index| media_types.get(index).map(|it| described(selection, it)).into_any())
}

pub fn encoding_facts(encoding: &Encoding) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let Some((style, explode)) = encoding.style {
        facts.push(style_fact(style, explode));
    } else if let Some(name) = encoding.content_type {
        facts.push(Fact::value("sent as", name));
    }
    if encoding.allow_reserved {
        facts.push(Fact::words("reserved characters are not escaped"));
    }
    facts
}

fn described(selection: Selection, media_type: &MediaType) -> AnyView {
    let viewer = selection.viewer;
    let draw = |node, selection| {
        let cursor = Cursor::new(viewer, selection, viewer.options().default_model_expand_depth);
        tree(cursor.with_encodings(media_type.encoding.clone()), Schema::new(viewer.spec(), node), None)
    };
    let positions = media_type.prefix_encoding.iter().zip(1..).map(|(it, number)| (format!("part {number}"), it));
    let rest = if media_type.prefix_encoding.is_empty() { "each part" } else { "further parts" };
    let parts = positions.chain(media_type.item_encoding.iter().map(|it| (rest.to_owned(), it)));
    let facts = parts.flat_map(|(part, encoding)| {
        encoding_facts(encoding).into_iter().map(move |fact| Fact { words: format!("{part}: {}", fact.words), ..fact })
    });
    // Where both are given, the example is made from the items' schema, so the picks in that one drive it.
    let whole = media_type.schema.map(|node| draw(node, media_type.item_schema.is_none().then_some(selection)));
    let items = media_type.item_schema.map(|node| {
        view! {
            <p class="sl-label">"Each item of the stream"</p>
            {draw(node, Some(selection))}
        }
    });
    view! {
        {media_type.failure.as_ref().map(failure_notice)}
        {media_type.node.map(|node| view! { <Extensions viewer node /> })}
        {whole}
        {items}
        {fact_line(facts.collect())}
    }
    .into_any()
}
