//! Names for the parts of a spec that hold in another version of it: never an index or an address in memory.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use speclens_openapi::{Operation, Target, spec::Role};

use super::OpenPlaces;
use crate::viewer_core::Viewer;

/// A `Target` by name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum PlaceKey {
    Tag(String),
    Operation { tag: String, operation: String },
    Schemas,
    Schema(String),
}

/// Such as `GET /pets`.
pub fn operation_key(operation: Operation) -> String {
    match operation.role {
        Role::Path => operation.label(),
        Role::Webhook => format!("webhook {}", operation.label()),
        // Many callbacks have the same method and expression.
        Role::Callback => format!("callback {}", operation.node.pointer()),
    }
}

impl Viewer {
    pub(crate) fn operation_with_key(self, key: &str) -> Option<Operation> {
        self.outline().operations.iter().copied().find(|&operation| has_key(operation, key))
    }

    pub(in crate::viewer_core) fn place_key(self, target: Target) -> Option<PlaceKey> {
        let outline = self.outline();
        let tag_name = |tag: usize| outline.tags.get(tag).map(|tag| tag.name.to_owned());
        Some(match target {
            Target::Tag(tag) => PlaceKey::Tag(tag_name(tag)?),
            Target::Operation { tag, operation } => PlaceKey::Operation {
                tag: tag_name(tag)?,
                operation: operation_key(*outline.operations.get(operation)?),
            },
            Target::Schemas => PlaceKey::Schemas,
            Target::Schema(name) => PlaceKey::Schema(name.to_owned()),
        })
    }

    /// An operation that has left its tag is found under its first one.
    pub(in crate::viewer_core) fn target_of(self, key: &PlaceKey) -> Option<Target> {
        let outline = self.outline();
        let tag_named = |name: &str| outline.tags.iter().position(|tag| tag.name == name);
        match key {
            PlaceKey::Tag(name) => tag_named(name).map(Target::Tag),
            PlaceKey::Operation { tag, operation } => {
                let operation = outline.operations.iter().position(|&other| has_key(other, operation))?;
                let lists_it = |tag: usize| outline.tags.get(tag).is_some_and(|it| it.operations.contains(&operation));
                match tag_named(tag) {
                    Some(tag) if lists_it(tag) => Some(Target::Operation { tag, operation }),
                    _ => self.links().first_place_of(operation),
                }
            }
            PlaceKey::Schemas => Some(Target::Schemas),
            PlaceKey::Schema(name) => self.links().schema(name),
        }
    }

    /// Keeps each open operation open where the spec has moved it to another tag.
    pub(in crate::viewer_core) fn follow_moved_operations(self) {
        let places = self.session().open_places();
        for key in places.with_untracked(OpenPlaces::opened) {
            if let Some(moved) = self.target_of(&key).and_then(|target| self.place_key(target))
                && moved != key
            {
                places.update(|places| places.rename(&key, moved));
            }
        }
    }
}

fn has_key(operation: Operation, key: &str) -> bool {
    // The first test spares a large spec thousands of strings.
    key.ends_with(operation.path) && operation_key(operation) == key
}
