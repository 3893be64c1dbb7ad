//! No input may panic, hang or exhaust memory.
#![cfg(test)]

mod limits;
mod mutations;

use speclens_openapi::Document;

fn parse(text: String) -> Document {
    Document::parse(text, "https://example.com/openapi".parse().unwrap())
}
