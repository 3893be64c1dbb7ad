//! Makes a value for a schema: the same one every time, bounded in size, and valid wherever that can be had.

use std::cell::Cell;

use super::{conform, numbers::number_for};
use crate::{
    Document, Kind, Node, Value,
    schema::{Choice, ChoiceKind, Direction, Picks, Place, Property, Schema, Type},
    validate::Validator,
};

/// Each try's depth to which optional properties are included, and the values that it may make before it is given up.
const TRIES: [(usize, usize); 5] = [(8, 500), (4, 500), (2, 1000), (1, 3000), (0, 3000)];
/// How much text one try may make or check. Looking through a list counts as `BYTES_PER_LOOK` an entry.
const MAX_BYTES: usize = 2 * 1024 * 1024;
pub(super) const BYTES_PER_LOOK: usize = 64;
/// The deepest nesting of required values and choices.
const MAX_NESTING: usize = 48;
/// How many variants are tried for one that gives a valid value.
const MAX_TRIED_VARIANTS: usize = 8;
/// How many other values are tried for one that `not` or a condition rules out.
const MAX_OTHER_VALUES: usize = 3;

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

/// The schema's own examples are used wherever they are valid, whole or in part.
pub fn generate(schema: &Schema, wishes: &Wishes) -> Generated {
    let validator = Validator::for_spec(schema.spec()).with_direction(wishes.direction).with_formats();
    let attempt = |(optional_depth, steps_left), is_last_resort| {
        let mut generator = Generator {
            wishes,
            validator: &validator,
            bytes_left: Cell::new(MAX_BYTES),
            picks: wishes.picks.clone(),
            optional_depth,
            steps_left,
            is_last_resort,
            around: Vec::new(),
        };
        let value = generator.value(schema, &Spot::default())?;
        let is_whole = generator.steps_left > 0 && generator.bytes_left.get() > 0;
        (is_whole || is_last_resort).then_some(Generated { value, picks: generator.picks })
    };
    let generated = TRIES.into_iter().find_map(|limits| attempt(limits, false)).or_else(|| attempt((1, 3000), true));
    generated.unwrap_or_else(|| Generated { value: Value::Null, picks: wishes.picks.clone() })
}

pub(super) struct Generator<'a> {
    pub wishes: &'a Wishes<'a>,
    pub optional_depth: usize,
    /// Whether a required value that cannot be made is left out, for schemas that no finite value meets.
    pub is_last_resort: bool,
    picks: Picks,
    validator: &'a Validator<'static>,
    steps_left: usize,
    bytes_left: Cell<usize>,
    /// The identities of the schemas around the value being made.
    around: Vec<Option<Node<'static>>>,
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
        let identity = schema.identity();
        let is_led = spot.draft.is_some() || self.wishes.picks.reach(&spot.place);
        let repeats = self.around.iter().filter(|&&outer| !is_led && outer.is_some() && outer == identity).count();
        if schema.is_impossible() || repeats > 1 || self.around.len() > MAX_NESTING {
            return (schema.is_nullable() && !schema.is_impossible()).then_some(Value::Null);
        }
        let detail = spot.detail.max(if repeats > 0 { Detail::Scalars } else { Detail::All });
        let mut spot = Spot { detail, ..spot.clone() };
        if spot.ordinal == 0 && !self.wishes.picks.reach(&spot.place) {
            let drafts: Vec<_> = spot
                .draft
                .into_iter()
                .chain(conform::suggestions(schema).into_iter().filter(|it| it.kind() != Kind::Null))
                .collect();
            if let Some(value) = drafts.iter().find_map(|&draft| self.adopted(schema, draft)) {
                return Some(value);
            }
            spot.draft = drafts.into_iter().find(|draft| !draft.is_empty());
        }
        self.around.push(identity);
        let value = match schema.choice() {
            Some(choice) => self.variant(schema, &choice, &spot),
            None => self.ruled(schema, &spot),
        };
        self.around.pop();
        value.or_else(|| schema.is_nullable().then_some(Value::Null))
    }

    pub(super) fn accepts(&self, schema: &Schema, value: &Value) -> bool {
        if self.bytes_left.get() == 0 {
            return false;
        }
        let document = Document::from_value(value);
        self.spend(document.source().len());
        schema.sources().iter().all(|&source| self.validator.is_valid(source, document.root()))
    }

    pub(super) fn spend(&self, bytes: usize) {
        self.bytes_left.set(self.bytes_left.get().saturating_sub(bytes));
    }

    /// `draft` as it is, or as the type that it was meant to be, if that is valid.
    fn adopted(&self, schema: &Schema, draft: Node<'static>) -> Option<Value> {
        if matches!(draft.kind(), Kind::Array | Kind::Object) {
            let value = conform::for_direction(schema, draft, self.wishes.direction);
            return self.accepts(schema, &value).then_some(value);
        }
        conform::readings(draft).into_iter().find(|value| self.accepts(schema, value))
    }

    fn variant(&mut self, schema: &Schema, choice: &Choice, spot: &Spot) -> Option<Value> {
        let count = choice.variants.len();
        let looked_at = if choice.kind == ChoiceKind::Subtypes { schema.spec().schemas().len() } else { 0 };
        self.spend(count * BYTES_PER_LOOK + looked_at);
        let indices: Vec<_> = match self.wishes.picks.get(&spot.place, choice) {
            Some(picked) => vec![picked],
            None => (0..count.min(MAX_TRIED_VARIANTS)).collect(),
        };
        let mut first = None;
        for index in indices {
            let variant = schema.choose(choice, index);
            let is_same = variant.identity() == schema.identity();
            // The schema is already counted among those around, and would seem to hold itself.
            let own = is_same.then(|| self.around.last_mut().map(Option::take));
            let made = self.value(&variant, spot);
            if let (Some(Some(own)), Some(last)) = (own, self.around.last_mut()) {
                *last = own;
            }
            let Some(value) = made else { continue };
            let valid = match choice.kind {
                ChoiceKind::OneOf if !self.accepts(schema, &value) => {
                    conform::told_apart(schema, choice, &variant, &value)
                        .into_iter()
                        .find(|it| self.accepts(schema, it))
                }
                _ => Some(value.clone()),
            };
            first.get_or_insert((index, value));
            if let Some(value) = valid {
                first = Some((index, value));
                break;
            }
        }
        let (index, value) = first?;
        self.picks.set(&spot.place, choice, index);
        Some(value)
    }

    /// Conditions and `not` are met by trying: with each branch joined in, with less detail, then with other values.
    fn ruled(&mut self, schema: &Schema, spot: &Spot) -> Option<Value> {
        let plain = self.typed(schema, spot)?;
        let has_rules = ["if", "not", "dependentSchemas"].iter().any(|keyword| schema.get(keyword).is_some());
        if !has_rules || self.accepts(schema, &plain) {
            return Some(plain);
        }
        let dependents = || schema.all("dependentSchemas").flat_map(Node::entries).map(|(_, dependent)| dependent);
        let with = |keywords: &[&str]| {
            schema.clone().joined(keywords.iter().flat_map(|keyword| schema.all(keyword)).chain(dependents()))
        };
        let holds = |part: &&Node<'static>| part.get("if").is_some_and(|it| self.accepts(&schema.below([it]), &plain));
        let (met, unmet): (Vec<Node>, Vec<Node>) = schema.parts().iter().partition(holds);
        let taken = met.iter().filter_map(|it| it.get("then")).chain(unmet.iter().filter_map(|it| it.get("else")));
        let branches = [with(&[]).joined(taken), with(&["if", "then"]), with(&["else"])];
        let bare = Spot { detail: Detail::None, draft: None, ..spot.clone() };
        let others = (1..=MAX_OTHER_VALUES).map(|step| Spot { ordinal: spot.ordinal + step, ..spot.clone() });
        let mut tries = branches.into_iter().map(|branch| (branch, spot.clone())).collect::<Vec<_>>();
        tries.extend(std::iter::once(bare).chain(others).map(|spot| (schema.clone(), spot)));
        let found = tries.iter().find_map(|(branch, spot)| {
            self.typed(&branch.picked(&self.wishes.picks, &spot.place), spot).filter(|it| self.accepts(schema, it))
        });
        found
            .or([Value::Number("1".into()), Value::Bool(true)].into_iter().find(|it| self.accepts(schema, it)))
            .or(Some(plain))
    }

    fn typed(&mut self, schema: &Schema, spot: &Spot) -> Option<Value> {
        let allowed = schema.allowed_values();
        if !allowed.is_empty() {
            self.spend(allowed.len());
            let from_ordinal = allowed.iter().cycle().skip(spot.ordinal % allowed.len()).take(allowed.len());
            let mut values = from_ordinal.map(|allowed| allowed.value.to_value());
            let first = values.clone().next();
            // An empty string is often listed first, and says least.
            let is_telling = |value: &Value| value.as_str() != Some("") && self.accepts(schema, value);
            return values.by_ref().take(MAX_TRIED_VARIANTS).find(is_telling).or(first);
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
