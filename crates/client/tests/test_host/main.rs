//! Storage and the OAuth flows through `TestHost`, with no browser.
#![cfg(test)]

mod provider;
mod refresh;
mod sign_in;
mod storage;
