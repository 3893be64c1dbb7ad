//! The tree's storage: 16 bytes a value, with text borrowed from the source wherever it needed no decoding.

use super::Kind;

/// An object with more entries than this also stores their sorted order, for binary search.
pub const MAX_UNINDEXED_ENTRIES: usize = 12;
pub const NO_PARENT: u32 = u32::MAX;

#[derive(Default, PartialEq)]
pub struct Tree {
    pub slots: Vec<Slot>,
    /// Children by id: an array's items, or an object's keys and values in turn, followed by its index.
    pub links: Vec<u32>,
    /// Strings whose text differs from the source's, because of escapes or folding.
    pub decoded: String,
    pub root: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Slot {
    pub offset: u32,
    pub parent: u32,
    /// Where a scalar's text starts, or a container's links.
    pub start: u32,
    /// From the top bit down: whether the text is decoded (1 bit), the kind (3), the length (28).
    packed: u32,
}

const LENGTH_MASK: u32 = (1 << 28) - 1;
const DECODED: u32 = 1 << 31;

impl Tree {
    #[inline]
    pub fn slot(&self, id: u32) -> Slot {
        self.slots.get(id as usize).copied().unwrap_or(Slot::new(Kind::Null, 0, NO_PARENT))
    }

    #[inline]
    pub fn text<'a>(&'a self, source: &'a str, id: u32) -> &'a str {
        let slot = self.slot(id);
        let store = if slot.packed & DECODED == 0 { source } else { &self.decoded };
        store.get(slot.start as usize..slot.start as usize + slot.len()).unwrap_or_default()
    }

    /// Compares lengths first, which settles most comparisons without touching the text.
    #[inline]
    pub fn text_is(&self, source: &str, id: u32, text: &str) -> bool {
        self.slot(id).len() == text.len() && self.text(source, id) == text
    }

    #[inline]
    pub fn links(&self, start: usize, count: usize) -> &[u32] {
        self.links.get(start..start + count).unwrap_or_default()
    }

    /// An object's keys and values in turn; nothing for any other value.
    #[inline]
    pub fn pairs(&self, id: u32) -> &[u32] {
        let slot = self.slot(id);
        if slot.kind() == Kind::Object { self.links(slot.start as usize, slot.len() * 2) } else { &[] }
    }

    /// An array's items; nothing for any other value.
    pub fn items(&self, id: u32) -> &[u32] {
        let slot = self.slot(id);
        if slot.kind() == Kind::Array { self.links(slot.start as usize, slot.len()) } else { &[] }
    }

    pub fn object_ids(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.slots).filter(|(_, slot)| slot.kind() == Kind::Object).map(|(id, _)| id)
    }
}

impl Slot {
    #[inline]
    pub fn new(kind: Kind, offset: usize, parent: u32) -> Slot {
        Slot { offset: offset as u32, parent, start: 0, packed: (kind as u32) << 28 }
    }

    #[inline]
    pub fn spanning(self, start: usize, length: usize) -> Slot {
        Slot { start: start as u32, packed: self.packed | (length as u32 & LENGTH_MASK), ..self }
    }

    pub fn decoded(self) -> Slot {
        Slot { packed: self.packed | DECODED, ..self }
    }

    #[inline]
    pub fn len(self) -> usize {
        (self.packed & LENGTH_MASK) as usize
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match (self.packed >> 28) & 7 {
            1 => Kind::Bool,
            2 => Kind::Number,
            3 => Kind::String,
            4 => Kind::Array,
            5 => Kind::Object,
            _ => Kind::Null,
        }
    }
}
