//! Rust's test runner can skip a test only by an attribute, so whether there is a corpus must be known when compiling.
//!
//! A build script could tell, but a change of the variable would then rebuild the whole library and all that uses it.
//! This way Cargo rebuilds only the tests.

use proc_macro::TokenStream;

/// Like `#[test]`, but the test is ignored unless `SPECLENS_CORPUS` is set.
#[proc_macro_attribute]
pub fn corpus_test(_arguments: TokenStream, function: TokenStream) -> TokenStream {
    let attributes = match option_env!("SPECLENS_CORPUS") {
        None | Some("") => r#"#[test] #[ignore = "SPECLENS_CORPUS is not set"]"#,
        Some(_) => "#[test]",
    };
    match attributes.parse::<TokenStream>() {
        Ok(attributes) => attributes.into_iter().chain(function).collect(),
        Err(_) => function,
    }
}
