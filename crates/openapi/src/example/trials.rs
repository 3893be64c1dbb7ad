//! Choices and conditions, which are met by trying candidates against the validator.

use super::{
    conform,
    generate::{BYTES_PER_LOOK, Care, Detail, Generator, Spot},
};
use crate::{
    Node, Value,
    schema::{Choice, ChoiceKind, Schema},
};

/// How many variants are tried for one that gives a valid value.
const MAX_TRIED_VARIANTS: usize = 8;
/// How many other values are tried for one that `not` or a condition rules out.
const MAX_OTHER_VALUES: usize = 3;

impl Generator<'_> {
    pub(super) fn variant(&mut self, schema: &Schema, choice: &Choice, spot: &Spot) -> Option<Value> {
        let count = choice.variants.len();
        self.spend(count * BYTES_PER_LOOK);
        let indices: Vec<_> = match self.wishes.picks.get(&spot.place, choice) {
            Some(picked) => vec![picked],
            None => (0..count.min(MAX_TRIED_VARIANTS)).collect(),
        };
        let (mut first, mut is_valid) = (None, false);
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
                ChoiceKind::AnyOf | ChoiceKind::Subtypes
                    if self.care == Care::Strict && !self.accepts(&variant, &value) =>
                {
                    None
                }
                _ => Some(value.clone()),
            };
            first.get_or_insert((index, value));
            if let Some(value) = valid {
                (first, is_valid) = (Some((index, value)), true);
                break;
            }
        }
        let (index, value) = first?;
        self.relies_on_discriminator |= !is_valid && choice.kind == ChoiceKind::OneOf && choice.discriminator.is_some();
        self.picks.set(&spot.place, choice, index);
        Some(value)
    }

    /// Conditions and `not` are met by trying: with each branch joined in, with less detail, then with other values.
    pub(super) fn ruled(&mut self, schema: &Schema, spot: &Spot) -> Option<Value> {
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
}
