//! JSON Schema in all its dialects, as one model.
