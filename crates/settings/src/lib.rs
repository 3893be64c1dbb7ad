//! Options, site rules and the settings file.
