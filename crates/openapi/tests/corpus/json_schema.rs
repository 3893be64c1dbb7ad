//! Corpus tests of json schema.
