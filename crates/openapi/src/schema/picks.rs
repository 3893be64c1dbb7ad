//! Which variants are picked in one value.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Choice, Variant};
use crate::{NodeKey, document::escape_pointer_token};

/// A place in a value. All items of an array share one, and so do all undeclared properties of an object.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place(String);

/// The variants picked in one value, by place, so that a schema which holds itself can differ at each level.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Picks {
    /// Cheap to make, and valid in one version of the spec only. These win.
    #[serde(skip)]
    by_node: BTreeMap<(Place, NodeKey), usize>,
    /// The variants' names, by place and by the JSON Pointer of their choice.
    by_name: BTreeMap<Place, BTreeMap<String, String>>,
}

impl Place {
    pub fn property(&self, name: &str) -> Place {
        Place(format!("{}/{}", self.0, escape_pointer_token(name)))
    }

    pub fn members(&self) -> Place {
        Place(format!("{}/~*", self.0))
    }

    pub fn position(&self, index: usize) -> Place {
        Place(format!("{}/{index}", self.0))
    }
}

impl Picks {
    pub fn get(&self, place: &Place, choice: &Choice) -> Option<usize> {
        if let Some(&index) = self.by_node.get(&(place.clone(), choice.node.identity())) {
            return Some(index).filter(|&index| index < choice.variants.len());
        }
        let name = self.by_name.get(place)?.get(&choice.node.pointer())?;
        (0..choice.variants.len()).find(|&index| variant_name(choice, index) == *name)
    }

    pub fn set(&mut self, place: &Place, choice: &Choice, index: usize) {
        self.by_node.insert((place.clone(), choice.node.identity()), index);
    }

    /// Like `set`, but the pick can be stored, and holds in another version of the spec.
    pub fn set_by_name(&mut self, place: &Place, choice: &Choice, index: usize) {
        self.by_node.remove(&(place.clone(), choice.node.identity()));
        self.by_name.entry(place.clone()).or_default().insert(choice.node.pointer(), variant_name(choice, index));
    }

    /// The variants that were picked by name.
    pub fn names(&self) -> Vec<String> {
        self.by_name.values().flat_map(BTreeMap::values).cloned().collect()
    }

    pub fn is_empty(&self) -> bool {
        self.by_node.is_empty() && self.by_name.is_empty()
    }

    /// Whether something was picked at `place` or below it.
    pub fn reach(&self, place: &Place) -> bool {
        self.places().any(|picked| picked == place) || self.reach_below(place)
    }

    pub fn reach_below(&self, place: &Place) -> bool {
        self.places().any(|picked| picked.0.strip_prefix(&place.0).is_some_and(|rest| rest.starts_with('/')))
    }

    fn places(&self) -> impl Iterator<Item = &Place> {
        self.by_node.keys().map(|(place, _)| place).chain(self.by_name.keys())
    }
}

/// What the spec calls a variant, and how many before it are called the same.
fn variant_name(choice: &Choice, index: usize) -> String {
    let name_of = |Variant { node, tag }: &Variant| tag.or(node.str("$ref")).or(node.str("title")).or(node.str("type"));
    let name = choice.variants.get(index).and_then(name_of);
    let namesakes = choice.variants.iter().take(index).filter(|variant| name_of(variant) == name).count();
    format!("{} {namesakes}", name.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{schema::Schema, testing};

    fn choice(variants: &str) -> Choice {
        let spec = testing::spec(&format!("openapi: 3.1.0\ncomponents: {{schemas: {{Pet: {{oneOf: [{variants}]}}}}}}"));
        Schema::new(spec, spec.schemas()[0].1).choice().unwrap()
    }

    #[test]
    fn a_stored_pick_finds_its_variant_in_another_version() {
        #[track_caller]
        fn check(before: &str, picked: usize, after: &str, expected: Option<usize>) {
            let mut picks = Picks::default();
            picks.set_by_name(&Place::default(), &choice(before), picked);
            let stored: Picks = serde_json::from_str(&serde_json::to_string(&picks).unwrap()).unwrap();
            assert_eq!(stored.get(&Place::default(), &choice(after)), expected);
        }
        check("{title: Cat}, {title: Dog}", 1, "{title: Dog}, {title: Eel}, {title: Cat}", Some(0));
        check("{title: Cat}, {title: Dog}", 1, "{title: Cat}, {title: Eel}", None);
        check("{type: object}, {type: object}", 1, "{type: string}, {type: object}, {type: object}", Some(2));
    }
}
