//! Reads a live response and checks it against the spec.
