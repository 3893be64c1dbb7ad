//! The specs that a web page points to.
