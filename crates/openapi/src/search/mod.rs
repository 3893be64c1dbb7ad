//! Finds operations, tags and schemas.
