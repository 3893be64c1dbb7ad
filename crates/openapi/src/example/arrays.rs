//! Generated arrays.

use super::generate::{Care, Detail, Generator, Spot};
use crate::{
    Kind, Value,
    schema::{Schema, Type},
};

/// The most items that are made to reach `minItems`.
const MAX_ITEMS: u64 = 250;

impl Generator<'_> {
    pub(super) fn array(&mut self, schema: &Schema, spot: &Spot) -> Option<Value> {
        let (least, most) = schema.count_range("minItems", "maxItems");
        let prefix = schema.prefix_items();
        let described = schema.items().or_else(|| schema.get("unevaluatedItems").map(|it| schema.below([it])));
        let rest = described.clone().unwrap_or_else(|| schema.below([]));
        let contained = schema.get("contains").map(|node| rest.clone().joined([node]));
        let matches = contained.as_ref().map_or(0, |_| schema.count_range("minContains", "maxContains").0.max(1));
        let least = least.max(if matches > 0 { matches.saturating_add(prefix.len() as u64) } else { 0 });
        let draft = spot.draft.filter(|draft| draft.kind() == Kind::Array);
        let is_scalar = rest.main_type().is_some_and(|it| !matches!(it, Type::Object | Type::Array));
        let has_room = spot.detail == Detail::All && spot.depth <= self.optional_depth;
        let is_shown = described.is_some() && (is_scalar || has_room || self.wishes.picks.reach(&spot.place));
        let wanted = draft.map_or(prefix.len().max(usize::from(is_shown)), |draft| draft.len()) as u64;
        let count = wanted.max(least).min(most.unwrap_or(u64::MAX)).min(MAX_ITEMS) as usize;

        let mut items = Vec::new();
        for index in 0..count {
            let (member, place) = match (prefix.get(index), &contained) {
                (Some(member), _) => (member, spot.place.position(index)),
                (None, Some(member)) if ((index - prefix.len()) as u64) < matches => (member, spot.place.members()),
                _ => (&rest, spot.place.members()),
            };
            let inner = Spot { place, draft: draft.and_then(|draft| draft.item(index)), ..spot.clone() };
            let mut item = self.value(member, &inner);
            for ordinal in [index, index + 1].into_iter().filter(|_| schema.has_unique_items()) {
                if item.as_ref().is_some_and(|item| items.contains(item)) {
                    item = self.value(member, &Spot { ordinal, draft: None, ..inner.clone() });
                }
            }
            match item {
                Some(item) => items.push(item),
                None if (index as u64) < least && self.care != Care::LastResort => return None,
                None => break,
            }
        }
        Some(Value::Array(items))
    }
}
