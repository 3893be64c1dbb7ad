//! What both YAML readers do with the values they find: types, anchors, merge keys and the limit on aliases.

use std::collections::HashMap;

use crate::document::{
    Kind, MAX_ALIAS_BYTES, MAX_DEPTH, SyntaxProblem,
    builder::{Builder, too_deep},
    number::to_json_number,
};

/// What a value counts for besides its text, so that aliases of empty values are limited too.
const BYTES_PER_VALUE: usize = 8;

/// Anchors are numbered from 1.
pub const NO_ANCHOR: usize = 0;

pub struct Values<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    open: Vec<OpenContainer>,
    anchors: HashMap<usize, Extent>,
    expanded_bytes: usize,
    alias_bytes: usize,
}

#[derive(Clone, Copy)]
pub struct Scalar<'a> {
    pub text: &'a str,
    pub style: Style,
    pub offset: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    Quoted,
    Block,
}

struct OpenContainer {
    id: u32,
    anchor: usize,
    expanded_bytes_before: usize,
    child_height: usize,
}

/// A finished value's size with its aliases expanded.
#[derive(Clone, Copy)]
struct Extent {
    id: u32,
    bytes: usize,
    height: usize,
}

/// The kind of an unquoted scalar.
pub fn plain_kind(text: &str) -> Kind {
    match text.as_bytes() {
        b"" | b"~" | b"null" | b"Null" | b"NULL" => Kind::Null,
        b"true" | b"True" | b"TRUE" | b"false" | b"False" | b"FALSE" => Kind::Bool,
        [b'0'..=b'9' | b'-' | b'+' | b'.', ..] if to_json_number(text).is_some() => Kind::Number,
        _ => Kind::String,
    }
}

impl<'a, 'b> Values<'a, 'b> {
    pub fn new(builder: &'a mut Builder<'b>) -> Self {
        Values { builder, open: Vec::new(), anchors: HashMap::new(), expanded_bytes: 0, alias_bytes: 0 }
    }

    pub fn is_at_top(&self) -> bool {
        self.open.is_empty()
    }

    pub fn has_content(&self) -> bool {
        self.expanded_bytes > 0
    }

    pub fn scalar(&mut self, scalar: Scalar, anchor: usize) {
        let kind = if scalar.style == Style::Plain { plain_kind(scalar.text) } else { Kind::String };
        self.tagged_scalar(scalar, kind, anchor);
    }

    #[inline]
    pub fn tagged_scalar(&mut self, Scalar { text, style, offset }: Scalar, kind: Kind, anchor: usize) {
        let is_merge_key = style == Style::Plain && text == "<<" && self.builder.expects_key();
        let start = offset + usize::from(style == Style::Quoted);
        let written = self.builder.source().as_bytes().get(start..start + text.len());
        let id = if written.is_some_and(|written| written.as_ptr() == text.as_ptr() || written == text.as_bytes()) {
            self.builder.scalar(kind, offset, start, text.len())
        } else {
            self.builder.decoded_scalar(kind, offset, text)
        };
        if is_merge_key {
            self.builder.mark_merge_key(id);
        }
        let bytes = text.len() + BYTES_PER_VALUE;
        self.expanded_bytes += bytes;
        self.finish_value(anchor, Extent { id, bytes, height: 0 });
    }

    pub fn open(&mut self, kind: Kind, anchor: usize, offset: usize) -> Result<(), SyntaxProblem> {
        if self.builder.expects_key() {
            return Err(collection_as_key(offset));
        }
        let id = self.builder.open(kind, offset)?;
        self.open.push(OpenContainer { id, anchor, expanded_bytes_before: self.expanded_bytes, child_height: 0 });
        self.expanded_bytes += BYTES_PER_VALUE;
        Ok(())
    }

    pub fn close(&mut self) {
        self.builder.close();
        if let Some(open) = self.open.pop() {
            let bytes = self.expanded_bytes - open.expanded_bytes_before;
            self.finish_value(open.anchor, Extent { id: open.id, bytes, height: open.child_height + 1 });
        }
    }

    pub fn alias(&mut self, anchor: usize, offset: usize) -> Result<(), SyntaxProblem> {
        let Some(&extent) = self.anchors.get(&anchor) else {
            return Err(SyntaxProblem::new(offset, "This alias stands inside its own anchor; use $ref for a cycle"));
        };
        if self.builder.expects_key() && matches!(self.builder.kind_of(extent.id), Kind::Array | Kind::Object) {
            return Err(collection_as_key(offset));
        }
        if self.builder.depth() + extent.height > MAX_DEPTH {
            return Err(too_deep(offset));
        }
        self.expanded_bytes += extent.bytes;
        self.alias_bytes += extent.bytes;
        if self.alias_bytes > MAX_ALIAS_BYTES {
            let limit = MAX_ALIAS_BYTES / 1024 / 1024;
            return Err(SyntaxProblem::new(offset, format!("Aliases expand to more than the limit of {limit} MB")));
        }
        self.builder.alias(extent.id);
        self.finish_value(NO_ANCHOR, extent);
        Ok(())
    }

    #[inline]
    fn finish_value(&mut self, anchor: usize, extent: Extent) {
        if anchor != NO_ANCHOR {
            self.anchors.insert(anchor, extent);
        }
        if let Some(parent) = self.open.last_mut() {
            parent.child_height = parent.child_height.max(extent.height);
        }
    }
}

fn collection_as_key(offset: usize) -> SyntaxProblem {
    SyntaxProblem::new(offset, "A key must be text, not a list or a mapping; quote text that starts with { or [")
}
