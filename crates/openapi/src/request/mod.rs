//! An operation and its inputs as exact bytes.
