//! A spec as JSON or YAML, and an operation as Markdown.
