//! One row of a schema tree: a property, parameter or header, with what it holds folded beneath it.

use leptos::prelude::*;
use speclens_openapi::{
    Node,
    schema::{Schema, Type},
    spec::Parameter,
};

use super::{
    facts::{self, Fact},
    parameters::parameter_row,
    tree::{Cursor, has_inside, innermost, inside},
};
use crate::{
    ui::FoldButton,
    viewer_core::parts::{Extensions, ExternalLink, LongMarkdown, failure_notice},
};

const DESCRIPTION_LINES: usize = 5;

#[derive(Clone)]
pub struct Field {
    pub name: String,
    /// Whether the name is our own words, such as "any other key", rather than the spec's.
    pub is_phrase: bool,
    /// Whether a heading above already names the schema.
    pub is_heading: bool,
    pub schema: Schema,
    pub required: bool,
    pub deprecated: bool,
    /// Wins over the schema's.
    pub description: Option<&'static str>,
    pub shows_limits: bool,
    /// The discriminator's value for the variant that is shown.
    pub tag: Option<&'static str>,
    pub facts: Vec<Fact>,
    /// The headers of a multipart body's part.
    pub headers: Vec<Parameter>,
    /// A Parameter or Header Object, for its extensions.
    pub holder: Option<Node<'static>>,
}

impl Field {
    pub fn new(name: &str, schema: Schema) -> Field {
        Field {
            name: name.to_owned(),
            is_phrase: false,
            is_heading: false,
            deprecated: schema.is_deprecated(),
            schema,
            required: false,
            description: None,
            shows_limits: true,
            tag: None,
            facts: Vec::new(),
            headers: Vec::new(),
            holder: None,
        }
    }

    pub fn phrase(words: &str, schema: Schema) -> Field {
        Field { is_phrase: true, ..Field::new(words, schema) }
    }
}

pub fn field_row(cursor: Cursor, field: Field) -> AnyView {
    let core = innermost(&field.schema);
    let is_recursive = core.identity().is_some_and(|identity| cursor.is_within(identity));
    let back_reference = is_recursive.then(|| {
        let text = core.short_name().map_or("recursive".to_owned(), |name| format!("recursive: {name}"));
        view! {
            " "
            <span class="sl-badge" data-part="back-reference">
                {text}
            </span>
        }
    });
    let head = view! {
        <span
            class=if field.is_phrase { "sl-field-phrase" } else { "sl-field-name" }
            class:sl-deprecated=field.deprecated
        >
            {field.name.clone()}
        </span>
        " "
        {signature(&field)}
        {back_reference}
    }
    .into_any();
    let name = field.name.clone();
    let details = details(&cursor, &field);
    if !has_inside(&field.schema) {
        return view! {
            <div class="sl-field" data-field=name>
                <div class="sl-field-head">{head}</div>
                {details}
            </div>
        }
        .into_any();
    }
    let is_open = RwSignal::new(!is_recursive && cursor.starts_open());
    let nested = move || {
        if !is_open.get() {
            return None;
        }
        let fields = untrack(|| inside(&cursor, &field.schema));
        Some(view! { <div class="sl-nested-fields">{fields}</div> })
    };
    view! {
        <div class="sl-field" data-field=name>
            <FoldButton is_open class="sl-field-head sl-chevron">
                {head}
            </FoldButton>
            {details}
            {nested}
        </div>
    }
    .into_any()
}

/// The type, and the flags beside it.
pub fn signature(field: &Field) -> AnyView {
    let schema = &field.schema;
    let core = innermost(schema);
    let label = if field.is_heading { schema.unnamed_label() } else { schema.type_label() };
    let is_nullable = schema.is_nullable() && schema.main_type() != Some(Type::Null);
    let format = schema.format();
    let mut asides = Vec::new();
    asides.extend(format.or(core.format()));
    if let Some(name) = schema.short_name() {
        let is_repeat =
            label.contains(name) || says_only(name, &field.name) || says_only(name, format.unwrap_or_default());
        if !field.is_heading && !is_repeat {
            asides.push(name);
        }
    }
    // Without a description, the title is shown below in its place.
    if field.description.or(schema.description()).is_some() {
        asides.extend(informative_title(field));
    }
    if is_nullable {
        asides.push("nullable");
    }
    let text = if asides.is_empty() { label } else { format!("{label} · {}", asides.join(" · ")) };
    let flag = |text: &'static str, class: &'static str| {
        view! {
            " "
            <span class=class>{text}</span>
        }
    };
    view! {
        <span class="sl-field-type">{text}</span>
        {field.required.then(|| flag("required", "sl-required"))}
        {field.deprecated.then(|| flag("deprecated", "sl-badge sl-warning"))}
        {schema.is_read_only().then(|| flag("read-only", "sl-badge"))}
        {schema.is_write_only().then(|| flag("write-only", "sl-badge"))}
    }
    .into_any()
}

/// All that is said of a field besides its name, type and members.
pub fn details(cursor: &Cursor, field: &Field) -> AnyView {
    let viewer = cursor.viewer;
    let schema = &field.schema;
    // A list of scalars has nothing to open, so what is said of its items is said here.
    let items = Some(innermost(schema)).filter(|core| core != schema);
    let plain_items = items.as_ref().filter(|items| !has_inside(items));
    let title = informative_title(field);
    let description = field.description.or(schema.description()).or(plain_items.and_then(Schema::description));
    let mut facts = Vec::new();
    if field.shows_limits {
        facts.extend(facts::limits(schema));
        let of_each = |fact: Fact| Fact { words: format!("each {}", fact.words), ..fact };
        facts.extend(plain_items.into_iter().flat_map(facts::limits).map(of_each));
    }
    facts.extend(facts::default_of(schema));
    facts.extend(field.tag.map(|tag| Fact::value("in this variant", tag)));
    if !field.facts.iter().any(|fact| fact.words.starts_with("example")) {
        facts.extend(facts::examples_of(schema).or_else(|| facts::examples_of(plain_items?)));
    }
    facts.extend(field.facts.iter().cloned());
    facts.extend(facts::identifiers(schema));
    let mut parts = Vec::new();
    parts.extend(schema.failure().or(items.as_ref().and_then(Schema::failure)).map(failure_notice));
    if let Some(text) = description.or(title)
        && !text.is_empty()
    {
        let text = view! {
            <div class="sl-field-text">
                <LongMarkdown viewer text under_level=4 lines=DESCRIPTION_LINES />
            </div>
        };
        parts.push(text.into_any());
    }
    parts.extend(facts::allowed_values(viewer, plain_items.unwrap_or(schema)));
    parts.extend(facts::fact_line(facts));
    parts.extend(schema.external_docs().map(|link| view! { <ExternalLink viewer link /> }.into_any()));
    if viewer.options().show_extensions {
        let holder = field.holder.iter().filter(|holder| !schema.parts().contains(holder));
        for &node in holder.chain(schema.parts()) {
            parts.push(view! { <Extensions viewer node /> }.into_any());
        }
    }
    if !field.headers.is_empty() {
        let rows = field.headers.iter().map(|header| parameter_row(viewer, header)).collect_view();
        let headers = view! {
            <div class="sl-nested-fields">
                <p class="sl-label">"Part headers"</p>
                {rows}
            </div>
        };
        parts.push(headers.into_any());
    }
    parts.into_any()
}

/// The title, unless it repeats a name or is one that only a code generator needs.
fn informative_title(field: &Field) -> Option<&'static str> {
    let names = [field.name.as_str(), field.schema.name().unwrap_or_default()];
    let is_identifier = |title: &str| title.contains('_') && !title.contains(' ');
    field.schema.title().filter(|title| !is_identifier(title) && !names.iter().any(|name| says_only(title, name)))
}

/// Generators often give a field a title that is its name again, with spaces.
pub fn says_only(title: &str, name: &str) -> bool {
    let letters = |text: &str| text.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
    letters(title) == letters(name)
}
