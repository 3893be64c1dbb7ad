//! Corpus tests of requests.
