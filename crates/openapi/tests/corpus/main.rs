//! Tests over the shared corpus, which `SPECLENS_CORPUS` names. Without it the test runner reports them as ignored.
#![cfg(test)]

mod json_schema;
mod problems;
mod reading;
mod requests;
mod schemas;
mod support;
mod yaml_suite;
