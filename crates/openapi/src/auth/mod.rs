//! Security schemes, credentials and OAuth.
