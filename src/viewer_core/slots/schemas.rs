//! The components and functions inside the schema views, under Swagger UI's names.

use speclens_openapi::{Node, Value, schema::Property};

use crate::viewer_core::registry::{Hook, Slot};

/// One entry of the Schemas section: its row and, when it is open, its body.
pub const MODEL_WRAPPER: Slot<NamedSchema> = Slot::new("ModelWrapper");

/// A property's value in generated examples, in place of its default. `None` leaves it as it is.
pub const MODEL_PROPERTY_MACRO: Hook<Property, Option<Value>> = Hook::new("modelPropertyMacro");

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NamedSchema {
    pub name: &'static str,
    /// Unresolved.
    pub node: Node<'static>,
}
