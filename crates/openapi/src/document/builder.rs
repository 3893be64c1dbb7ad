//! Builds the tree from either reader's events, and settles repeated keys and merge keys.

use std::collections::HashMap;

use super::{
    Kind, MAX_DEPTH, MAX_SOURCE_BYTES, MAX_WARNINGS, SyntaxProblem,
    slot::{MAX_UNINDEXED_ENTRIES, NO_PARENT, Slot, Tree},
};

pub struct Builder<'a> {
    source: &'a str,
    tree: Tree,
    open: Vec<Open>,
    /// The children of every open container, innermost last.
    children: Vec<u32>,
    /// Ids of the keys that are YAML's `<<`, ascending.
    merge_keys: Vec<u32>,
    warnings: Vec<SyntaxProblem>,
}

#[derive(Clone, Copy)]
struct Open {
    id: u32,
    first_child: usize,
    has_merge_key: bool,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a str) -> Builder<'a> {
        // Growing would copy, and WASM never returns the old block. Pages that stay unused cost nothing.
        let expected_values = if source.len() > MAX_SOURCE_BYTES { 0 } else { source.len() / 16 };
        let (slots, links) = (Vec::with_capacity(expected_values), Vec::with_capacity(expected_values));
        let tree = Tree { slots, links, ..Tree::default() };
        Builder { source, tree, open: Vec::new(), children: Vec::new(), merge_keys: Vec::new(), warnings: Vec::new() }
    }

    pub fn source(&self) -> &'a str {
        self.source
    }

    pub fn start_again(&mut self) {
        // The old tree goes first, so that the new one can take its place in memory.
        self.tree = Tree::default();
        *self = Builder::new(self.source);
    }

    /// Adds a scalar whose text is `source[start..start + length]`.
    #[inline]
    pub fn scalar(&mut self, kind: Kind, offset: usize, start: usize, length: usize) -> u32 {
        self.push(Slot::new(kind, offset, self.parent()).spanning(start, length))
    }

    pub fn decoded_scalar(&mut self, kind: Kind, offset: usize, text: &str) -> u32 {
        let slot = Slot::new(kind, offset, self.parent()).spanning(self.tree.decoded.len(), text.len()).decoded();
        self.tree.decoded.push_str(text);
        self.push(slot)
    }

    /// Adds a finished value again. It is shared, not copied.
    pub fn alias(&mut self, id: u32) {
        self.children.push(id);
    }

    pub fn mark_merge_key(&mut self, key: u32) {
        self.merge_keys.push(key);
        if let Some(open) = self.open.last_mut() {
            open.has_merge_key = true;
        }
    }

    pub fn open(&mut self, kind: Kind, offset: usize) -> Result<u32, SyntaxProblem> {
        if self.open.len() >= MAX_DEPTH {
            return Err(too_deep(offset));
        }
        let id = self.push(Slot::new(kind, offset, self.parent()));
        self.open.push(Open { id, first_child: self.children.len(), has_merge_key: false });
        Ok(id)
    }

    pub fn close(&mut self) {
        let Some(open) = self.open.pop() else { return };
        let start = self.tree.links.len();
        self.tree.links.extend_from_slice(self.children.get(open.first_child..).unwrap_or_default());
        self.children.truncate(open.first_child);
        let slot = self.tree.slot(open.id);
        let length = match slot.kind() {
            Kind::Object => self.finish_object(start, open.has_merge_key),
            _ => self.tree.links.len() - start,
        };
        if let Some(stored) = self.tree.slots.get_mut(open.id as usize) {
            *stored = slot.spanning(start, length);
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    #[inline]
    pub fn container(&self) -> Option<Kind> {
        self.open.last().map(|open| self.tree.slot(open.id).kind())
    }

    pub fn expects_key(&self) -> bool {
        self.container() == Some(Kind::Object)
            && self.open.last().is_some_and(|open| (self.children.len() - open.first_child).is_multiple_of(2))
    }

    pub fn kind_of(&self, id: u32) -> Kind {
        self.tree.slot(id).kind()
    }

    pub fn warn(&mut self, offset: usize, message: impl Into<String>) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(SyntaxProblem::new(offset, message));
        }
    }

    /// Closes whatever a syntax error left open.
    pub fn finish(mut self) -> (Tree, Vec<SyntaxProblem>) {
        while !self.open.is_empty() {
            self.close();
        }
        self.tree.root = self.children.first().copied().unwrap_or_default();
        self.warnings.sort_by_key(|warning| warning.offset);
        (self.tree, self.warnings)
    }

    #[inline]
    fn parent(&self) -> u32 {
        self.open.last().map_or(NO_PARENT, |open| open.id)
    }

    #[inline]
    fn push(&mut self, slot: Slot) -> u32 {
        let id = self.tree.slots.len() as u32;
        self.tree.slots.push(slot);
        self.children.push(id);
        id
    }

    /// Turns the keys and values at `links[start..]` into an object, and gives its number of entries.
    fn finish_object(&mut self, start: usize, has_merge_key: bool) -> usize {
        let mut count = (self.tree.links.len() - start) / 2;
        self.tree.links.truncate(start + count * 2);
        let mut index = self.sorted_index(start, count);
        if has_merge_key || self.repeats_a_key(start, count, &index) {
            count = self.settle_keys(start, count);
            index = self.sorted_index(start, count);
        }
        self.tree.links.extend(index);
        count
    }

    #[inline]
    fn key(&self, start: usize, entry: usize) -> u32 {
        self.tree.links.get(start + entry * 2).copied().unwrap_or_default()
    }

    fn key_text(&self, start: usize, entry: usize) -> &str {
        self.tree.text(self.source, self.key(start, entry))
    }

    fn sorted_index(&self, start: usize, count: usize) -> Vec<u32> {
        if count <= MAX_UNINDEXED_ENTRIES {
            return Vec::new();
        }
        let mut keys: Vec<_> = (0..count).map(|entry| (self.key_text(start, entry), entry as u32)).collect();
        keys.sort_unstable();
        keys.into_iter().map(|(_, entry)| entry).collect()
    }

    fn repeats_a_key(&self, start: usize, count: usize, index: &[u32]) -> bool {
        let length = |entry| self.tree.slot(self.key(start, entry)).len();
        let same = |a, b| length(a) == length(b) && self.key_text(start, a) == self.key_text(start, b);
        if index.is_empty() {
            (1..count).any(|later| (0..later).any(|earlier| same(earlier, later)))
        } else {
            index.iter().zip(index.iter().skip(1)).any(|(&a, &b)| same(a as usize, b as usize))
        }
    }

    /// Own keys win over merged ones, the last of two own keys wins, and the first of two merged ones.
    #[cold]
    fn settle_keys(&mut self, start: usize, count: usize) -> usize {
        struct Entry {
            pair: [u32; 2],
            merged: bool,
        }
        let (tree, source) = (&self.tree, self.source);
        let mut entries: Vec<Entry> = Vec::new();
        let mut places: HashMap<&str, usize> = HashMap::new();
        let mut repeated = Vec::new();
        let mut add = |pair: [u32; 2], merged: bool| {
            let place = *places.entry(tree.text(source, pair[0])).or_insert(entries.len());
            match entries.get_mut(place) {
                None => entries.push(Entry { pair, merged }),
                Some(_) if merged => {}
                Some(earlier) => {
                    if !earlier.merged {
                        repeated.push(pair[0]);
                    }
                    *earlier = Entry { pair, merged };
                }
            }
        };
        for &[key, value] in tree.links(start, count * 2).as_chunks().0 {
            let lone = [value];
            let sources = if tree.slot(value).kind() == Kind::Array { tree.items(value) } else { &lone };
            let merges = self.merge_keys.binary_search(&key).is_ok()
                && sources.iter().all(|&id| tree.slot(id).kind() == Kind::Object);
            if merges {
                sources.iter().flat_map(|&id| tree.pairs(id).as_chunks().0).for_each(|&pair| add(pair, true));
            } else {
                add([key, value], false);
            }
        }
        for key in repeated {
            let name = self.tree.text(self.source, key);
            let message = format!("The key \"{name}\" is repeated; the last value is used");
            self.warn(self.tree.slot(key).offset as usize, message);
        }
        self.tree.links.truncate(start);
        self.tree.links.extend(entries.iter().flat_map(|entry| entry.pair));
        entries.len()
    }
}

pub fn too_deep(offset: usize) -> SyntaxProblem {
    SyntaxProblem::new(offset, format!("Values are nested deeper than the limit of {MAX_DEPTH} levels"))
}
