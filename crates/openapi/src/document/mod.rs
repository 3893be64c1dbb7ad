//! One compact tree for JSON and YAML that keeps key order, each number's own text and source positions.

mod builder;
mod json;
mod node;
mod number;
mod position;
mod repair;
mod slot;
#[cfg(test)]
mod tests;
mod value;
mod write_json;
mod write_yaml;
mod yaml;

use std::{
    ops::Range,
    pin::{Pin, pin},
    sync::OnceLock,
    task::{Context, Poll, Waker},
};

use serde::{Deserialize, Serialize};
use url::Url;

pub(crate) use self::repair::is_odd_space;
use self::{builder::Builder, slot::Tree};
pub use self::{
    node::{Kind, Node, NodeKey, escape_pointer_token},
    position::{Excerpt, Lines, Position},
    value::Value,
    write_json::quote_json,
    yaml::yaml_readers_agree,
};

/// The longest text that is read. The tree stores lengths in 28 bits.
pub const MAX_SOURCE_BYTES: usize = 200 * 1024 * 1024;
/// The deepest nesting, aliases expanded. Code that recurses over one document relies on it.
pub const MAX_DEPTH: usize = 200;
/// How much text YAML aliases may stand for in total.
pub const MAX_ALIAS_BYTES: usize = 32 * 1024 * 1024;
/// How many warnings are kept.
pub const MAX_WARNINGS: usize = 1000;

/// Lets other work run in the middle of a long reading.
pub type Pause<'a> = &'a dyn Fn() -> Pin<Box<dyn Future<Output = ()>>>;

/// A parsed text. Parsing never fails: after a syntax error the tree holds what came before it.
pub struct Document {
    url: Option<Url>,
    source: String,
    /// The part of `source` that was read.
    content: Range<usize>,
    format: Format,
    tree: Tree,
    error: Option<SyntaxProblem>,
    warnings: Vec<SyntaxProblem>,
    encoding_warning: Option<SyntaxProblem>,
    refers_to_other_files: OnceLock<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    Yaml,
}

/// Something wrong with the text itself, at a byte offset.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SyntaxProblem {
    pub offset: usize,
    pub message: String,
}

impl Document {
    /// Reads `text` as JSON or YAML, whichever it is. References in it resolve against `url`.
    pub fn parse(text: String, url: Url) -> Document {
        at_once(Document::parse_with_pauses(text, url, &no_pause))
    }

    /// The same, but it awaits `pause` every few milliseconds of a long text, so that a page stays responsive.
    pub async fn parse_with_pauses(text: String, url: Url, pause: Pause<'_>) -> Document {
        let named_as_yaml = url.path().ends_with(".yaml") || url.path().ends_with(".yml");
        let document = Document::read_any(text, named_as_yaml, pause).await;
        let named_as_data = named_as_yaml || url.path().ends_with(".json");
        repair::repair(document, named_as_data, pause).await.with_url(url)
    }

    /// Reads a text that has no address, such as a request or response body.
    pub fn parse_as(text: String, format: Format) -> Document {
        at_once(Document::read_as(text, format, &no_pause))
    }

    pub fn from_value(value: &Value) -> Document {
        Document::parse_as(value.to_json(), Format::Json)
    }

    pub fn with_url(self, url: Url) -> Document {
        Document { url: Some(url), ..self }
    }

    /// Notes how the text was decoded, if it was not saved as Unicode.
    pub fn with_encoding_warning(self, mut encoding_warning: Option<SyntaxProblem>) -> Document {
        if let Some(warning) = &mut encoding_warning {
            // Reading may have taken out a byte-order mark or no-break spaces.
            warning.offset = self.source.floor_char_boundary(warning.offset);
        }
        Document { encoding_warning, ..self }
    }

    /// Keeps the document for as long as the page lives, which makes its nodes plain `Copy` values that views can
    /// hold. For a spec's files; a body or a response is borrowed and dropped instead.
    pub fn keep(self) -> &'static Document {
        Box::leak(Box::new(self))
    }

    /// The top value: null for an empty text.
    pub fn root(&self) -> Node<'_> {
        Node::new(self, self.tree.root)
    }

    pub fn url(&self) -> Option<&Url> {
        self.url.as_ref()
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    /// The source without any Markdown around it.
    pub(crate) fn content(&self) -> &str {
        self.source.get(self.content.clone()).unwrap_or_default()
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// The syntax error that stopped the reading.
    pub fn error(&self) -> Option<&SyntaxProblem> {
        self.error.as_ref()
    }

    /// What was tolerated: repeated keys, comments, trailing commas and `NaN` in JSON, further YAML documents,
    /// no-break spaces and a Markdown fence.
    pub fn warnings(&self) -> &[SyntaxProblem] {
        &self.warnings
    }

    /// The one warning that reading [`Document::source`] again would not give.
    pub fn encoding_warning(&self) -> Option<&SyntaxProblem> {
        self.encoding_warning.as_ref()
    }

    /// Every object, each once, in the order of the text.
    pub fn objects(&self) -> impl Iterator<Item = Node<'_>> {
        self.tree.object_ids().map(|id| Node::new(self, id))
    }

    /// False when every reference stays inside this document, so that nothing ever needs loading.
    pub fn refers_to_other_files(&self) -> bool {
        *self.refers_to_other_files.get_or_init(|| {
            self.objects().any(|object| {
                let mapping = object.get("discriminator").into_iter().flat_map(|it| it.entries_of("mapping"));
                object.str("$ref").is_some_and(|reference| !reference.starts_with('#'))
                    || mapping.filter_map(|(_, target)| target.as_str()).any(|target| !target.starts_with('#'))
            })
        })
    }

    async fn read_as(mut text: String, format: Format, pause: Pause<'_>) -> Document {
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        let mut builder = Builder::new(&text);
        let outcome = match format {
            _ if text.len() > MAX_SOURCE_BYTES => {
                let limit = MAX_SOURCE_BYTES / 1024 / 1024;
                Err(SyntaxProblem::new(0, format!("The text is larger than the limit of {limit} MB")))
            }
            Format::Json => json::read(&text, &mut builder, pause).await,
            Format::Yaml => yaml::read(&text, &mut builder, pause).await,
        };
        let (tree, warnings) = builder.finish();
        let error = outcome.err();
        Document {
            url: None,
            content: 0..text.len(),
            source: text,
            format,
            tree,
            error,
            warnings,
            encoding_warning: None,
            refers_to_other_files: OnceLock::new(),
        }
    }

    async fn read_any(text: String, named_as_yaml: bool, pause: Pause<'_>) -> Document {
        let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if !(start.starts_with(['{', '[']) || start.starts_with("//") || start.starts_with("/*")) {
            return Document::read_as(text, Format::Yaml, pause).await;
        }
        // YAML would accept many JSON typos as plain strings, so it gets a turn only where the text invites it.
        let first_key_is_quoted = start.get(1..).is_some_and(|rest| rest.trim_start().starts_with('"'));
        let json = Document::read_as(text, Format::Json, pause).await;
        if json.error.is_none() || (first_key_is_quoted && !named_as_yaml) {
            return json;
        }
        let yaml = Document::read_as(json.source.clone(), Format::Yaml, pause).await;
        if yaml.error.is_none() { yaml } else { json }
    }
}

impl std::fmt::Debug for Document {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Document({})", self.url.as_ref().map_or("", Url::as_str))
    }
}

impl SyntaxProblem {
    fn new(offset: usize, message: impl Into<String>) -> SyntaxProblem {
        SyntaxProblem { offset, message: message.into() }
    }
}

/// Indentation is up to half of a file, so it is counted eight bytes at a time.
#[inline(always)]
fn leading_spaces(bytes: &[u8]) -> usize {
    let (chunks, rest) = bytes.as_chunks::<8>();
    for (index, &chunk) in chunks.iter().enumerate() {
        let others = u64::from_le_bytes(chunk) ^ u64::from_le_bytes([b' '; 8]);
        if others != 0 {
            return index * 8 + others.trailing_zeros() as usize / 8;
        }
    }
    chunks.len() * 8 + rest.iter().take_while(|&&byte| byte == b' ').count()
}

fn no_pause() -> Pin<Box<dyn Future<Output = ()>>> {
    Box::pin(async {})
}

/// Runs a reading whose pauses never wait.
fn at_once<T>(reading: impl Future<Output = T>) -> T {
    let mut reading = pin!(reading);
    loop {
        if let Poll::Ready(outcome) = reading.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return outcome;
        }
    }
}
