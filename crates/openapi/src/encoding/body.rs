//! Request bodies, and their bytes.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Header;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    /// Sent as UTF-8. A URL-encoded form is text too.
    Text(String),
    File(File),
    Multipart(Vec<Part>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    /// As the browser guesses it from the name; empty if it cannot.
    pub media_type: String,
    #[serde(with = "crate::base64_text")]
    pub bytes: Arc<[u8]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// Empty for a part that is known by its position, as in `multipart/mixed`.
    pub name: String,
    pub content: PartContent,
    pub content_type: Option<String>,
    pub headers: Vec<Header>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PartContent {
    Text(String),
    File(File),
}

impl Body {
    /// Only a multipart body uses the boundary.
    pub fn bytes(&self, boundary: &str) -> Vec<u8> {
        match self {
            Body::Text(text) => text.clone().into_bytes(),
            Body::File(file) => file.bytes.to_vec(),
            Body::Multipart(parts) => {
                let mut bytes = Vec::new();
                for part in parts {
                    bytes.extend_from_slice(format!("--{boundary}\r\n{}\r\n", part.head()).as_bytes());
                    bytes.extend_from_slice(part.bytes());
                    bytes.extend_from_slice(b"\r\n");
                }
                bytes.extend_from_slice(format!("--{boundary}--\r\n").as_bytes());
                bytes
            }
        }
    }
}

impl Part {
    pub fn text(name: &str, text: &str) -> Part {
        Part { name: name.to_owned(), content: PartContent::Text(text.to_owned()), content_type: None, headers: vec![] }
    }

    pub fn file(&self) -> Option<&File> {
        if let PartContent::File(file) = &self.content { Some(file) } else { None }
    }

    /// The part's header lines, each ending in CRLF.
    pub fn head(&self) -> String {
        // As browsers write a form: HTML has no other escape for these three.
        let quote = |text: &str| text.replace('"', "%22").replace('\r', "%0D").replace('\n', "%0A");
        let file_name = self.file().map(|file| format!("; filename=\"{}\"", quote(&file.name)));
        let disposition = match (self.name.as_str(), file_name) {
            _ if self.headers.iter().any(|header| header.is("content-disposition")) => None,
            ("", file_name) => file_name.map(|file_name| format!("attachment{file_name}")),
            (name, file_name) => Some(format!("form-data; name=\"{}\"{}", quote(name), file_name.unwrap_or_default())),
        };
        let own = [("Content-Disposition", disposition.as_deref()), ("Content-Type", self.content_type.as_deref())];
        let own = own.into_iter().filter_map(|(name, value)| Some((name, value?)));
        let lines = own.chain(self.headers.iter().map(|header| (header.name.as_str(), header.value.as_str())));
        lines.map(|(name, value)| format!("{name}: {value}").replace(['\r', '\n'], " ") + "\r\n").collect()
    }

    fn bytes(&self) -> &[u8] {
        match &self.content {
            PartContent::Text(text) => text.as_bytes(),
            PartContent::File(file) => &file.bytes,
        }
    }
}

/// A boundary that none of the parts holds. It is the same each time, so a snippet does not change as it is read.
pub fn boundary(parts: &[Part]) -> String {
    const STEM: &str = "speclens-boundary-";
    let mut taken = std::collections::BTreeSet::new();
    for bytes in parts.iter().map(Part::bytes) {
        let suffixes = memchr::memmem::find_iter(bytes, STEM).filter_map(|at| bytes.get(at + STEM.len()..)?.get(..8));
        taken.extend(suffixes);
    }
    let free = (0..u32::MAX).map(|number| format!("{number:08x}")).find(|suffix| !taken.contains(suffix.as_bytes()));
    format!("{STEM}{}", free.unwrap_or_default())
}
