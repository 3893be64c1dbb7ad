//! Generated objects.

use std::collections::HashSet;

use super::{
    generate::{BYTES_PER_LOOK, Care, Detail, Generator, Source, Spot},
    pattern::Length,
};
use crate::{
    Node, Value,
    schema::{Property, Schema, Type},
};

/// The most undeclared properties that are made up to reach `minProperties`.
const MAX_MADE_UP_PROPERTIES: usize = 100;

type Entries = Vec<(String, Value)>;

impl Generator<'_> {
    pub(super) fn object(&mut self, schema: &Schema, spot: &Spot) -> Option<Value> {
        let properties = schema.properties(self.wishes.direction);
        self.spend(properties.iter().map(|property| property.name.len() + BYTES_PER_LOOK).sum());
        let (least, most) = schema.count_range("minProperties", "maxProperties");
        let required = properties.iter().filter(|property| property.required).count() as u64;
        let mut room = most.unwrap_or(u64::MAX).saturating_sub(required);
        let mut lack = least.saturating_sub(required);
        let draft = spot.draft.filter(|draft| draft.is_object());
        // The examples of the schemas that this one extends each give some of its properties.
        let partial = if self.wishes.picks.reach(&spot.place)
            || spot.detail != Detail::All
            || self.source == Source::SchemaOnly
        {
            Vec::new()
        } else {
            schema.examples()
        };
        let mut entries = Entries::new();
        for property in &properties {
            let inner = Spot {
                place: spot.place.property(property.name),
                name: property.name,
                depth: spot.depth + 1,
                draft: draft.iter().chain(&partial).find_map(|draft| draft.get(property.name)),
                ordinal: if entries.is_empty() { spot.ordinal } else { 0 },
                detail: if spot.detail == Detail::All { Detail::All } else { Detail::None },
            };
            let is_wanted = || lack > 0 || self.wants(schema, property, spot, &inner);
            if !(property.required || (room > 0 && is_wanted() && is_permitted(schema, property.name))) {
                continue;
            }
            match self.property_value(schema, property, &inner) {
                Some(value)
                    if self.care == Care::Strict
                        && !property.required
                        && !self.wishes.picks.reach(&inner.place)
                        && !self.is_excused(&value)
                        && !self.accepts(&property.schema, &value) =>
                {
                    continue;
                }
                Some(value) => entries.push((property.name.to_owned(), value)),
                None if property.required && self.care != Care::LastResort => return None,
                None => continue,
            }
            if !property.required {
                (room, lack) = (room.saturating_sub(1), lack.saturating_sub(1));
            }
        }
        let is_map = properties.is_empty() && spot.detail == Detail::All && spot.depth <= self.optional_depth;
        let wanted = lack.max(u64::from(is_map)).min(room).min(MAX_MADE_UP_PROPERTIES as u64) as usize;
        self.add_undeclared(schema, spot, wanted, lack > 0, &mut entries);
        Some(Value::Object(entries))
    }

    fn wants(&self, object: &Schema, property: &Property, outer: &Spot, inner: &Spot) -> bool {
        if inner.draft.is_some() || self.wishes.picks.reach(&inner.place) || object.tag_of(property.name).is_some() {
            return true;
        }
        let is_scalar = || property.schema.main_type().is_some_and(|it| !matches!(it, Type::Object | Type::Array));
        outer.draft.is_none()
            && outer.depth < self.optional_depth
            && (outer.detail == Detail::All || (outer.detail == Detail::Scalars && is_scalar()))
    }

    fn property_value(&mut self, object: &Schema, property: &Property, spot: &Spot) -> Option<Value> {
        let tag = object.tag_of(property.name).into_iter();
        let mut tags = tag.flat_map(|tag| [Some(tag.into()), Value::number(tag), tag.parse().ok().map(Value::Bool)]);
        if let Some(tag) = tags.find(|tag| tag.as_ref().is_some_and(|tag| self.accepts(&property.schema, tag))) {
            return tag;
        }
        let from_macro =
            self.wishes.property_macro.filter(|_| spot.draft.is_none() && property.schema.examples().is_empty());
        from_macro.and_then(|call| call(property)).or_else(|| self.value(&property.schema, spot))
    }

    fn add_undeclared(&mut self, schema: &Schema, spot: &Spot, count: usize, is_needed: bool, entries: &mut Entries) {
        let patterned = schema.all("patternProperties").flat_map(Node::entries).next();
        let unevaluated = || schema.get("unevaluatedProperties").map(|it| schema.below([it]));
        let member = patterned.map(|(_, node)| schema.below([node])).or_else(|| schema.additional_properties());
        let member = member.or_else(unevaluated).filter(|member| is_needed || !member.parts().is_empty());
        let inner = Spot { place: spot.place.members(), depth: spot.depth + 1, detail: spot.detail, ..Spot::default() };
        let drafted = spot.draft.into_iter().flat_map(Node::entries).filter(|(key, _)| schema.property(key).is_none());
        let mut keys: Vec<_> = drafted.map(|(key, draft)| (key.to_owned(), Some(draft))).collect();
        let count = if member.is_some() || is_needed { count } else { 0 };
        // The author's example keeps its other properties, wherever the schema allows them.
        let is_wanted = is_needed || (!keys.is_empty() && !schema.is_closed());
        let Some(member) = member.or_else(|| is_wanted.then(|| schema.below([]))) else { return };
        for ordinal in keys.len()..count {
            let key = match (patterned, schema.get("propertyNames").map(|it| schema.below([it]))) {
                (Some((pattern, _)), _) => {
                    self.matching(pattern, Length { least: 1, most: None }, ordinal).first().cloned()
                }
                (None, Some(names)) => Some(self.key(&names, ordinal)),
                (None, None) => Some(self.key(&schema.below([]), ordinal)),
            };
            keys.extend(key.map(|key| (key, None)));
        }
        let mut taken: HashSet<_> = entries.iter().map(|(key, _)| key.clone()).collect();
        for (key, draft) in keys {
            if taken.insert(key.clone()) {
                entries.extend(self.value(&member, &Spot { draft, ..inner.clone() }).map(|value| (key, value)));
            }
        }
    }

    fn key(&self, names: &Schema, ordinal: usize) -> String {
        match names.first_values().get(ordinal) {
            Some(allowed) => allowed.value.to_text(),
            None => self.string(names, &Spot { name: "key", ordinal, ..Spot::default() }),
        }
    }
}

/// `additionalProperties: false` in one member of an `allOf` forbids the properties of the others too.
fn is_permitted(object: &Schema, name: &str) -> bool {
    let is_closed = |part: Node| part.bool("additionalProperties") == Some(false);
    let declares = |part: Node| part.get("properties").is_some_and(|it| it.get(name).is_some());
    object.parts().iter().all(|&part| !is_closed(part) || declares(part))
}
