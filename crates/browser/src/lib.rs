//! Extension API bindings, messages and versioned storage.
