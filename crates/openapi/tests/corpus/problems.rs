//! Corpus tests of problems.
