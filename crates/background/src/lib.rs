//! The background: detection rules, network, grants and credentials.
