//! Examples: the spec's own, or generated from a schema.
