//! Corpus tests of schemas.
