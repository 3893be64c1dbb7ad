//! A request as code.
