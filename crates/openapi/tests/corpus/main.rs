//! Tests over the shared corpus, which `SPECLENS_CORPUS` names. Without it they say that they were skipped.
#![cfg(test)]

mod json_schema;
mod problems;
mod reading;
mod requests;
mod schemas;
mod support;
mod yaml_suite;
