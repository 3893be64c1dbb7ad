//! A spec as a file to save, and an operation as Markdown.

mod fields;
mod markdown;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

pub use self::markdown::operation_as_markdown;
use crate::{Format, Spec};

/// The name of a file whose address gives none.
const FALLBACK_NAME: &str = "openapi";

#[derive(Debug, PartialEq, Eq)]
pub struct SpecFile {
    pub name: String,
    pub text: Cow<'static, str>,
}

/// The root document in `format`: its own source, comments and all, if it is in that format already.
pub fn spec_file(spec: &Spec, format: Format) -> SpecFile {
    let document = spec.document();
    let text = match format {
        _ if format == document.format() => document.source().into(),
        Format::Json => (document.root().to_value().to_pretty_json() + "\n").into(),
        Format::Yaml => document.root().to_value().to_yaml().into(),
    };
    SpecFile { name: format!("{}.{}", file_stem(spec), if format == Format::Json { "json" } else { "yaml" }), text }
}

fn file_stem(spec: &Spec) -> String {
    let last = spec.url().and_then(|url| url.path_segments()?.rfind(|it| !it.is_empty())).unwrap_or_default();
    let name = percent_decode_str(last).decode_utf8_lossy();
    let is_known = |ending: &str| ["json", "yaml", "yml", "txt"].iter().any(|it| ending.eq_ignore_ascii_case(it));
    let stem = name.rsplit_once('.').filter(|(_, ending)| is_known(ending)).map_or(&*name, |(stem, _)| stem);
    let stem = stem.replace(|it: char| !it.is_alphanumeric() && !matches!(it, '.' | '_'), "-");
    Some(stem.trim_matches(['.', '-'])).filter(|stem| !stem.is_empty()).unwrap_or(FALLBACK_NAME).to_owned()
}
