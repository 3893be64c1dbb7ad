//! Makes a value for a schema: the same one every time, bounded in size, and valid wherever that can be had.

use std::{
    cell::{Cell, RefCell},
    collections::HashSet,
};

use super::{conform, numbers::number_for, pattern::Matches};
use crate::{
    Document, Kind, Node, Value,
    encoding::style::is_container,
    schema::{Direction, Picks, Place, Property, Schema, Type},
    validate::Validator,
};

/// Each try's depth to which optional properties are included, and the values that it may make before it is given up.
/// The first shallow try that succeeds counts. While the example is small and lacks something, deep ones follow.
const SHALLOW_TRIES: [(usize, usize); 3] = [(2, 1000), (1, MAX_STEPS), (0, MAX_STEPS)];
const DEEP_TRIES: [(usize, usize); 2] = [(4, 500), (8, 500)];
const MAX_STEPS_TO_DEEPEN: usize = 150;
const MAX_STEPS: usize = 3000;
/// How much text one try may make or check. Looking through a list counts as `BYTES_PER_LOOK` an entry.
const MAX_BYTES: usize = 2 * 1024 * 1024;
pub(super) const BYTES_PER_LOOK: usize = 64;
const BYTES_PER_LISTED_VALUE: usize = 8;
/// What reading an author's invalid value counts as, and searching variants or listed values for it.
const BYTES_PER_READING: usize = 1024;
const BYTES_PER_SEARCH: usize = 32 * 1024;
/// How many of the validator's steps all tries may take together.
const MAX_VALIDATION_STEPS: usize = 500_000;
/// The deepest nesting of required values and choices.
const MAX_NESTING: usize = 48;
/// How many examples, or allowed values, are tried for one that is valid.
const MAX_TRIED_VALUES: usize = 8;

/// Swagger UI's `modelPropertyMacro`: a property's value, in place of its default.
pub type PropertyMacro<'a> = &'a dyn Fn(&Property) -> Option<Value>;

#[derive(Clone)]
pub struct Wishes<'a> {
    pub direction: Direction,
    pub picks: Picks,
    pub property_macro: Option<PropertyMacro<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Generated {
    pub value: Value,
    /// The variants that the value has: those wished for, and elsewhere the first that gave a valid value.
    pub picks: Picks,
}

impl Wishes<'_> {
    pub fn new(direction: Direction) -> Self {
        Wishes { direction, picks: Picks::default(), property_macro: None }
    }
}

/// The schema's own examples and defaults are used, whole or in part, wherever they spell a value of its type.
pub fn generate(schema: &Schema, wishes: &Wishes) -> Generated {
    generate_from(Source::AuthorFirst, schema, wishes)
}

/// Makes up every value, which shows how well the generator does apart from authors' mistakes.
pub fn generate_without_own_values(schema: &Schema, wishes: &Wishes) -> Generated {
    generate_from(Source::SchemaOnly, schema, wishes)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    AuthorFirst,
    SchemaOnly,
}

fn generate_from(source: Source, schema: &Schema, wishes: &Wishes) -> Generated {
    let validator = Validator::for_spec(schema.spec()).with_direction(wishes.direction).with_formats();
    let validator = validator.with_step_limit(MAX_VALIDATION_STEPS);
    let matches = Matches::default();
    let attempt = |(optional_depth, steps), care| {
        let mut generator = Generator {
            wishes,
            optional_depth,
            care,
            picks: wishes.picks.clone(),
            is_cut_short: false,
            relies_on_discriminator: false,
            around: Vec::new(),
            source,
            validator: &validator,
            matches: &matches,
            excused: RefCell::default(),
            steps_left: steps,
            bytes_left: Cell::new(MAX_BYTES),
        };
        let value = generator.value(schema, &Spot::default())?;
        let is_within_limits = generator.steps_left > 0 && generator.bytes_left.get() > 0;
        (is_within_limits || care == Care::LastResort).then_some((value, steps - generator.steps_left, generator))
    };
    let is_sound = |value: &Value, generator: &Generator| {
        generator.relies_on_discriminator || generator.is_excusable(schema, &Document::from_value(value))
    };
    let first = SHALLOW_TRIES.into_iter().find_map(|limits| attempt(limits, Care::Usual));
    let Some(mut best) = first.or_else(|| attempt((1, MAX_STEPS), Care::LastResort)) else {
        return Generated { value: Value::Null, picks: wishes.picks.clone() };
    };
    for limits in DEEP_TRIES {
        let (_, steps, generator) = &best;
        let has_room = generator.is_cut_short && *steps <= MAX_STEPS_TO_DEEPEN && generator.optional_depth > 1;
        let Some(deeper) = has_room.then(|| attempt(limits, Care::Usual)).flatten() else { break };
        best = deeper;
    }
    let repaired = (!is_sound(&best.0, &best.2)).then(|| attempt((best.2.optional_depth, MAX_STEPS), Care::Strict));
    let (value, _, generator) = repaired.flatten().filter(|(value, _, it)| is_sound(value, it)).unwrap_or(best);
    Generated { value, picks: generator.picks }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Care {
    Usual,
    /// An optional property is left out if its schema contradicts itself, so that the rest is valid.
    Strict,
    /// A required value that cannot be made is left out, for schemas that no finite value meets.
    LastResort,
}

pub(super) struct Generator<'a> {
    pub wishes: &'a Wishes<'a>,
    pub optional_depth: usize,
    pub care: Care,
    pub picks: Picks,
    /// Whether the value goes as deep as `optional_depth`, so that a greater one may add to it.
    pub is_cut_short: bool,
    /// Whether only a discriminator tells some variant from the others. JSON Schema calls that invalid, but servers
    /// accept it, so nothing is left out for it.
    pub relies_on_discriminator: bool,
    /// The identities of the schemas around the value being made.
    pub around: Vec<Option<Node<'static>>>,
    pub source: Source,
    pub validator: &'a Validator<'static>,
    pub matches: &'a Matches,
    /// The texts of the author's scalars that were kept though invalid. They are not held against what holds them.
    excused: RefCell<HashSet<String>>,
    steps_left: usize,
    bytes_left: Cell<usize>,
}

/// Where a value is wanted.
#[derive(Clone, Default)]
pub(super) struct Spot {
    pub place: Place,
    /// The nearest property's name, which hints at a plausible value.
    pub name: &'static str,
    /// How many objects are around it.
    pub depth: usize,
    /// The part of an outer example that stands here.
    pub draft: Option<Node<'static>>,
    /// Which of several distinct values is wanted.
    pub ordinal: usize,
    pub detail: Detail,
}

/// Which optional properties an object gets.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Detail {
    #[default]
    All,
    /// For a schema inside itself, so that the example ends.
    Scalars,
    None,
}

impl Generator<'_> {
    /// `None` when no value can be made here within the limits.
    pub(super) fn value(&mut self, schema: &Schema, spot: &Spot) -> Option<Value> {
        self.steps_left = self.steps_left.checked_sub(1).filter(|_| self.bytes_left.get() > 0)?;
        self.is_cut_short |= spot.depth >= self.optional_depth;
        let identity = schema.identity();
        let is_led = spot.draft.is_some() || self.wishes.picks.reach(&spot.place);
        let repeats = self.around.iter().filter(|&&outer| !is_led && outer.is_some() && outer == identity).count();
        if schema.is_impossible() || repeats > 1 || self.around.len() > MAX_NESTING {
            return (schema.is_nullable() && !schema.is_impossible()).then_some(Value::Null);
        }
        let detail = spot.detail.max(if repeats > 0 { Detail::Scalars } else { Detail::All });
        let mut spot = Spot { detail, ..spot.clone() };
        let choice = schema.choice();
        let picks = &self.wishes.picks;
        // A ready value may have other variants than those picked, unless it is the picked variant's own.
        let drafts: Vec<_> = match picks.reach(&spot.place) {
            _ if spot.ordinal > 0 || self.source == Source::SchemaOnly => Vec::new(),
            false => spot.draft.into_iter().chain(conform::suggestions(schema, &spot)).take(MAX_TRIED_VALUES).collect(),
            true if choice.is_some() || picks.reach_below(&spot.place) => Vec::new(),
            true => schema
                .identity()
                .into_iter()
                .filter(|it| it.get("discriminator").or(it.get("oneOf")).or(it.get("anyOf")).is_none())
                .flat_map(Schema::examples_in)
                .take(MAX_TRIED_VALUES)
                .collect(),
        };
        if let Some(value) = drafts.iter().find_map(|&draft| self.adopted(schema, draft)) {
            return Some(value);
        }
        spot.draft = drafts.into_iter().find(|draft| !draft.is_empty());
        self.around.push(identity);
        let value = match choice {
            Some(choice) => self.variant(schema, &choice, &spot),
            None => self.ruled(schema, &spot),
        };
        self.around.pop();
        value.or_else(|| schema.is_nullable().then_some(Value::Null))
    }

    /// Whether `value` is valid, apart from the author's own values in it.
    pub(super) fn accepts(&self, schema: &Schema, value: &Value) -> bool {
        self.as_document(value).is_some_and(|document| self.is_excusable(schema, &document))
    }

    fn is_valid(&self, schema: &Schema, value: &Value) -> bool {
        let Some(document) = self.as_document(value) else { return false };
        schema.sources().iter().all(|&source| self.validator.is_valid(source, document.root()))
    }

    fn is_excusable(&self, schema: &Schema, value: &Document) -> bool {
        let excused = self.excused.borrow();
        let is_excused = |node: Node| node.as_text().is_some_and(|text| excused.contains(text));
        schema.sources().iter().all(|&source| self.validator.is_valid_except(source, value.root(), &is_excused))
    }

    /// Whether `value` is itself one of the author's that was kept though invalid.
    pub(super) fn is_excused(&self, value: &Value) -> bool {
        !is_container(value) && self.excused.borrow().contains(&value.to_text())
    }

    /// `None` once the try has made all the text that it may.
    fn as_document(&self, value: &Value) -> Option<Document> {
        if self.bytes_left.get() == 0 {
            return None;
        }
        let document = Document::from_value(value);
        self.spend(document.source().len());
        Some(document)
    }

    pub(super) fn spend(&self, bytes: usize) {
        self.bytes_left.set(self.bytes_left.get().saturating_sub(bytes));
    }

    /// `draft` as it was meant. An invalid array or object is left to be made part by part, from the same draft.
    fn adopted(&self, schema: &Schema, draft: Node<'static>) -> Option<Value> {
        if self.bytes_left.get() == 0 {
            return None;
        }
        let written = conform::for_direction(schema, draft, self.wishes.direction);
        if self.is_valid(schema, &written) {
            return Some(written);
        }
        let is_listed = schema.lists_values();
        let is_plain = !is_listed && schema.choice().is_none();
        self.spend(if is_plain { BYTES_PER_READING } else { BYTES_PER_SEARCH });
        if is_container(&written) && schema.has_type_of(&written) {
            return None;
        }
        let value = schema.meant(written);
        if self.is_valid(schema, &value) {
            return Some(value);
        }
        // Generators write an empty text or null where the author gave nothing.
        let is_telling = !matches!(value.to_text().as_str(), "" | "null" | "[]");
        if !is_telling || is_listed || !schema.has_type_of(&value) {
            return None;
        }
        conform::collect_scalars(&value, &mut self.excused.borrow_mut());
        Some(value)
    }

    pub(super) fn typed(&mut self, schema: &Schema, spot: &Spot) -> Option<Value> {
        let allowed = schema.first_values();
        if !allowed.is_empty() {
            self.spend(allowed.len() * BYTES_PER_LISTED_VALUE);
            let from_ordinal = allowed.iter().cycle().skip(spot.ordinal % allowed.len()).take(allowed.len());
            let mut values = from_ordinal.map(|allowed| &allowed.value);
            // An empty string is often listed first, and says least.
            let is_telling = |value: &&Value| value.as_str() != Some("") && self.accepts(schema, value);
            return values.clone().take(MAX_TRIED_VALUES).find(is_telling).or(values.next()).cloned();
        }
        let implied_by_draft = || match spot.draft?.kind() {
            Kind::Object => Some(Type::Object),
            Kind::Array => Some(Type::Array),
            _ => None,
        };
        Some(match schema.main_type().or_else(implied_by_draft) {
            Some(Type::Object) => self.object(schema, spot)?,
            Some(Type::Array) => self.array(schema, spot)?,
            Some(Type::Integer) => number_for(schema, true, spot),
            Some(Type::Number) => number_for(schema, false, spot),
            Some(Type::Boolean) => Value::Bool(spot.ordinal.is_multiple_of(2)),
            Some(Type::Null) => Value::Null,
            None if schema.format().is_none() && (spot.depth == 0 || schema.failure().is_some()) => {
                Value::Object(Vec::new())
            }
            Some(Type::String) | None => self.string(schema, spot).into(),
        })
    }
}
