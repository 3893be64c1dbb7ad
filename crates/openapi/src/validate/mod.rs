//! Checks a value against a schema.
