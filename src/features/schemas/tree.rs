//! A schema as a tree that opens on demand. Only what is open is read or drawn.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering},
};

use leptos::prelude::*;
use speclens_openapi::{
    Node,
    schema::{Choice, ChoiceKind, Direction, Picks, Place, Rule, Schema},
    spec::Encoding,
};

use super::{
    body::encoding_facts,
    field::{Field, details, field_row, says_only, signature},
};
use crate::{
    ui::{FoldButton, Icon, Select, Tabs, afresh, icons},
    viewer_core::{
        Selection, Viewer,
        parts::{PlaceLink, in_parts},
    },
};

const TYPICAL_FIELD_HEIGHT: f64 = 72.0;
const FIELDS_AT_FIRST: usize = 8;
/// How many rows of one tree open by themselves, however deep the options ask for.
const MAX_OPENED_AT_FIRST: usize = 200;
/// How many arrays and maps in a row are looked through, to the schema that they hold.
const MAX_CONTAINERS: usize = 4;
/// How many choices may follow each other at one place.
const MAX_CHOICES_IN_A_ROW: usize = 16;
/// Variants are tabs while their labels fit about two lines, and a list beyond that.
const MAX_TABS: usize = 6;
const MAX_TAB_CHARACTERS: usize = 80;

/// Where in a tree a row stands.
#[derive(Clone)]
pub struct Cursor {
    pub viewer: Viewer,
    /// Whose example the picks drive; a parameter has none.
    selection: Option<Selection>,
    picks: Signal<Picks>,
    place: Place,
    /// The identities of the schemas above.
    around: Vec<Node<'static>>,
    levels_to_open: i32,
    opened_at_first: Arc<AtomicUsize>,
    /// A form's encodings, which belong to its top level alone.
    encodings: Vec<(&'static str, Encoding)>,
}

impl Cursor {
    pub fn new(viewer: Viewer, selection: Option<Selection>, levels_to_open: i32) -> Cursor {
        Cursor {
            viewer,
            selection,
            picks: Memo::new(move |_| selection.map(Selection::shown_picks).unwrap_or_default()).into(),
            place: Place::default(),
            around: Vec::new(),
            levels_to_open,
            opened_at_first: Arc::default(),
            encodings: Vec::new(),
        }
    }

    pub fn with_encodings(self, encodings: Vec<(&'static str, Encoding)>) -> Cursor {
        Cursor { encodings, ..self }
    }

    pub fn is_within(&self, identity: Node<'static>) -> bool {
        self.around.contains(&identity)
    }

    pub fn starts_open(&self) -> bool {
        self.levels_to_open > 0 && self.opened_at_first.fetch_add(1, Ordering::Relaxed) < MAX_OPENED_AT_FIRST
    }

    fn entering(&self, schema: &Schema) -> Cursor {
        let mut cursor = self.clone();
        cursor.around.extend(schema.identity());
        cursor
    }

    fn at(&self, place: Place) -> Cursor {
        let levels_to_open = self.levels_to_open.saturating_sub(1);
        Cursor { place, levels_to_open, encodings: Vec::new(), ..self.clone() }
    }
}

/// A whole tree. `own_name` is set where a heading above already names the schema.
pub fn tree(cursor: Cursor, schema: Schema, own_name: Option<&str>) -> AnyView {
    let viewer = cursor.viewer;
    let field = Field { is_heading: own_name.is_some(), ..Field::new(own_name.unwrap_or_default(), schema.clone()) };
    let link = if own_name.is_none() { link_to_schema(viewer, &schema) } else { None };
    let is_open = RwSignal::new(cursor.levels_to_open > 0);
    // Above a list of properties, "object" says nothing.
    let is_plain = schema.has_properties()
        && !schema.is_nullable()
        && !field.deprecated
        && (field.is_heading || schema.name().is_none());
    let head = if is_plain && is_open.get_untracked() {
        ().into_any()
    } else if has_inside(&schema) && own_name.is_none() {
        let signature = signature(&field);
        view! {
            <FoldButton is_open class="sl-field-head sl-chevron">
                {signature}
            </FoldButton>
        }
        .into_any()
    } else {
        view! { <div class="sl-field-head">{signature(&field)}</div> }.into_any()
    };
    let details = details(&cursor, &field);
    view! {
        <div class="sl-schema" data-part="schema">
            <div class="sl-field sl-schema-root">
                <div class="sl-schema-head">{head} {link}</div>
                {details}
            </div>
            {move || is_open.get().then(|| untrack(|| inside(&cursor, &schema)))}
        </div>
    }
    .into_any()
}

/// A link to the entry in the Schemas section, if there is one.
fn link_to_schema(viewer: Viewer, schema: &Schema) -> Option<AnyView> {
    if viewer.options().default_models_expand_depth < 0 {
        return None;
    }
    let name = innermost(schema).name()?;
    let target = viewer.links().schema(name)?;
    let link = view! {
        <PlaceLink viewer target attr:class="sl-icon-button" attr:title=format!("Show {name} among the schemas")>
            <Icon path=icons::EXTERNAL />
        </PlaceLink>
    };
    Some(link.into_any())
}

/// Whether `inside` has anything to draw.
pub fn has_inside(schema: &Schema) -> bool {
    let core = innermost(schema);
    has_members(&core) || contained(&core).is_some()
}

/// What plain arrays and maps around it hold, or else the schema itself.
pub fn innermost(schema: &Schema) -> Schema {
    containers(schema).pop().unwrap_or_else(|| schema.clone())
}

/// The members of `schema`. Plain arrays and maps have no row of their own: the type says "array of".
pub fn inside(cursor: &Cursor, schema: &Schema) -> AnyView {
    inside_after(cursor, schema, 0)
}

fn inside_after(cursor: &Cursor, schema: &Schema, choices_made: usize) -> AnyView {
    let mut cursor = cursor.entering(schema);
    let mut core = schema.clone();
    for inner in containers(schema) {
        cursor = Cursor { place: cursor.place.members(), ..cursor.entering(&inner) };
        core = inner;
    }
    let about_items = (core != *schema && has_members(&core)).then(|| {
        view! { <div class="sl-about">{details(&cursor, &Field::new("", core.clone()))}</div> }
    });
    let members = match core.choice() {
        Some(choice) if choices_made < MAX_CHOICES_IN_A_ROW => variants(cursor, core, choice, choices_made),
        _ if !has_inside(&core) => ().into_any(),
        _ => rows(&cursor, &core),
    };
    view! {
        {about_items}
        {members}
    }
    .into_any()
}

fn has_members(schema: &Schema) -> bool {
    schema.has_properties()
        || schema.choice().is_some()
        || !schema.prefix_items().is_empty()
        || !schema.rules().is_empty()
}

fn contained(schema: &Schema) -> Option<Schema> {
    schema.items().or_else(|| schema.additional_properties()).filter(|inner| !inner.is_impossible())
}

fn containers(schema: &Schema) -> Vec<Schema> {
    let next = |outer: &Schema| if has_members(outer) { None } else { contained(outer) };
    std::iter::successors(next(schema), next).take(MAX_CONTAINERS).collect()
}

fn variants(cursor: Cursor, schema: Schema, choice: Choice, choices_made: usize) -> AnyView {
    let choices = schema.variant_labels(&choice);
    let choice = Arc::new(choice);
    let Cursor { selection, picks, .. } = cursor;
    let own_pick = RwSignal::new(0);
    let selected = {
        let (place, choice) = (cursor.place.clone(), choice.clone());
        Memo::new(move |_| match selection {
            Some(_) => picks.with(|picks| picks.get(&place, &choice)).unwrap_or(0),
            None => own_pick.get(),
        })
    };
    let on_select = {
        let (place, choice) = (cursor.place.clone(), choice.clone());
        move |index| match selection {
            Some(selection) => selection.pick(&place, &choice, index),
            None => own_pick.set(index),
        }
    };
    let labels = choices.clone();
    let picker = if choices.len() <= MAX_TABS && choices.iter().map(String::len).sum::<usize>() <= MAX_TAB_CHARACTERS {
        view! { <Tabs label="Variant" choices selected on_select /> }.into_any()
    } else {
        view! { <Select label="Variant" choices selected on_select /> }.into_any()
    };
    let words = if choice.kind == ChoiceKind::AnyOf && choice.discriminator.is_none() { "Any of" } else { "One of" };
    let discriminator = choice.discriminator.map(|name| {
        view! {
            ", by "
            <code>{name}</code>
        }
    });
    let variant = move |index: usize| {
        let label = labels.get(index).map_or("", String::as_str);
        let alone = schema.below(choice.variants.get(index).map(|variant| variant.node));
        let mut field = Field::new(label, alone);
        // A variant that extends the base would repeat its description.
        if field.schema.description() == schema.description() {
            field.description = Some("");
        }
        let type_label = field.schema.type_label();
        let type_adds_to_label = !says_only(&type_label, label) && type_label != "object" && type_label != "any";
        let head = (type_adds_to_label || field.deprecated)
            .then(|| view! { <div class="sl-field-head">{signature(&field)}</div> });
        let chosen = schema.choose(&choice, index);
        // A variant that is a list of the same choice gets a row, which stays folded.
        let holds_itself = containers(&chosen).iter().filter_map(Schema::identity).any(|it| cursor.is_within(it));
        let members =
            if holds_itself { rows(&cursor, &chosen) } else { inside_after(&cursor, &chosen, choices_made + 1) };
        view! {
            <div class="sl-about">{head} {details(&cursor, &field)}</div>
            {members}
        }
        .into_any()
    };
    view! {
        <div class="sl-variants" data-part="variants">
            <span>{words} {discriminator}</span>
            {picker}
        </div>
        {afresh(move || selected.get(), variant)}
    }
    .into_any()
}

fn rows(cursor: &Cursor, schema: &Schema) -> AnyView {
    let place = &cursor.place;
    let direction = cursor.selection.map_or(Direction::Either, Selection::direction);
    let mut fields = Vec::new();
    for property in schema.properties(direction) {
        let is_constant = property.schema.only_value().is_some();
        let tag = if is_constant { None } else { schema.tag_of(property.name) };
        let mut field = Field { required: property.required, tag, ..Field::new(property.name, property.schema) };
        if let Some((_, encoding)) = cursor.encodings.iter().find(|(name, _)| *name == property.name) {
            field.facts = encoding_facts(encoding);
            field.headers = encoding.headers.clone();
        }
        fields.push((place.property(property.name), field));
    }
    if let Some(others) = schema.additional_properties() {
        fields.push((place.members(), Field::phrase("any other key", others)));
    }
    let prefix = schema.prefix_items();
    let rest = if prefix.is_empty() { "each item" } else { "further items" };
    for (index, item) in prefix.into_iter().enumerate() {
        fields.push((place.position(index), Field::phrase(&format!("item {}", index + 1), item)));
    }
    if let Some(items) = schema.items()
        && !items.is_impossible()
    {
        fields.push((place.members(), Field::phrase(rest, items)));
    }
    for rule in schema.rules() {
        let is_member = matches!(rule.keyword, "patternProperties" | "contains");
        let place = if is_member { place.members() } else { place.property(rule.keyword) };
        fields.push((place, Field::phrase(&words_for(&rule), rule.schema)));
    }
    if fields.is_empty() && schema.has_properties() {
        let reason = if direction == Direction::Request { "read-only" } else { "write-only" };
        return view! { <p class="sl-about sl-muted">{format!("All of its properties are {reason}.")}</p> }.into_any();
    }
    let cursor = cursor.clone();
    let count = fields.len();
    let viewer = cursor.viewer;
    let row = move |index: usize| {
        fields.get(index).map(|(place, field)| field_row(cursor.at(place.clone()), field.clone())).into_any()
    };
    field_list(viewer, count, Arc::new(row))
}

/// Draws about a screenful at once, and the other rows in parts.
pub fn field_list(viewer: Viewer, count: usize, row: Arc<dyn Fn(usize) -> AnyView + Send + Sync>) -> AnyView {
    let at_once = if count <= FIELDS_AT_FIRST * 3 / 2 { count } else { FIELDS_AT_FIRST };
    let first = (0..at_once).map(&*row).collect_view();
    let rest = in_parts(viewer, count - at_once, TYPICAL_FIELD_HEIGHT, |_| false, move |index| row(at_once + index));
    view! {
        {first}
        {rest}
    }
    .into_any()
}

fn words_for(rule: &Rule) -> String {
    let key = rule.key.unwrap_or_default();
    match rule.keyword {
        "patternProperties" => format!("keys matching {key}"),
        "dependentSchemas" => format!("when {key} is present"),
        "$defs" | "definitions" => format!("definition of {key}"),
        "propertyNames" => "each key".to_owned(),
        "unevaluatedProperties" => "any remaining key".to_owned(),
        "unevaluatedItems" => "any remaining item".to_owned(),
        "contentSchema" => "decoded content".to_owned(),
        "not" => "must not be".to_owned(),
        keyword => keyword.to_owned(),
    }
}
