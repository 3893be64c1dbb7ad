//! A `Copy` handle on one value of a document.

use std::borrow::Cow;

use super::{
    Document, Value,
    number::to_json_number,
    slot::{MAX_UNINDEXED_ENTRIES, NO_PARENT, Slot},
};

/// Two nodes are equal when they are the same place in the same document; compare `to_value` for their content.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document,
    id: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Null = 0,
    Bool = 1,
    Number = 2,
    String = 3,
    Array = 4,
    Object = 5,
}

/// A node's identity, for maps that must not borrow its document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeKey(usize, u32);

impl<'a> Node<'a> {
    pub(super) fn new(document: &'a Document, id: u32) -> Node<'a> {
        Node { document, id }
    }

    pub fn document(self) -> &'a Document {
        self.document
    }

    pub fn identity(self) -> NodeKey {
        NodeKey(std::ptr::from_ref(self.document).addr(), self.id)
    }

    pub fn kind(self) -> Kind {
        self.slot().kind()
    }

    pub fn is_object(self) -> bool {
        self.kind() == Kind::Object
    }

    /// The byte offset in the source at which the value starts.
    pub fn offset(self) -> usize {
        self.slot().offset as usize
    }

    /// A string's content.
    pub fn as_str(self) -> Option<&'a str> {
        (self.kind() == Kind::String).then(|| self.scalar_text())
    }

    /// A string, number or boolean as it was written, so `version: 1.10` is "1.10".
    pub fn as_text(self) -> Option<&'a str> {
        matches!(self.kind(), Kind::String | Kind::Number | Kind::Bool).then(|| self.scalar_text())
    }

    pub fn as_bool(self) -> Option<bool> {
        (self.kind() == Kind::Bool).then(|| self.scalar_text().eq_ignore_ascii_case("true"))
    }

    /// A number's exact digits, in JSON's spelling.
    pub fn as_number(self) -> Option<String> {
        if self.kind() == Kind::Number { to_json_number(self.scalar_text()) } else { None }
    }

    /// Whether this is JSON's unquoted `NaN` or `Infinity`, which is kept as text and has its own warning.
    pub(crate) fn is_non_finite_number(self) -> bool {
        let written = || self.document().source().get(self.offset()..).unwrap_or_default();
        self.document().format() == super::Format::Json
            && self
                .as_str()
                .is_some_and(|text| super::json::NON_FINITE_NUMBERS.contains(&text) && written().starts_with(text))
    }

    pub fn as_f64(self) -> Option<f64> {
        self.as_number()?.parse().ok()
    }

    /// The number of entries or items; 0 for a scalar.
    pub fn len(self) -> usize {
        if matches!(self.kind(), Kind::Array | Kind::Object) { self.slot().len() } else { 0 }
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub fn get(self, key: &str) -> Option<Node<'a>> {
        self.find_pair(key).map(|[_, value]| self.at(value))
    }

    /// The key itself, whose offset is where an entry starts.
    pub fn key_node(self, key: &str) -> Option<Node<'a>> {
        self.find_pair(key).map(|[key, _]| self.at(key))
    }

    /// The string at `key`.
    pub fn str(self, key: &str) -> Option<&'a str> {
        self.get(key)?.as_str()
    }

    /// The scalar at `key`, as it was written.
    pub fn text(self, key: &str) -> Option<&'a str> {
        self.get(key)?.as_text()
    }

    pub fn bool(self, key: &str) -> Option<bool> {
        self.get(key)?.as_bool()
    }

    /// Whether `key` is there and true.
    pub fn flag(self, key: &str) -> bool {
        self.bool(key) == Some(true)
    }

    /// An object's entries in the order of the text; none for any other value.
    pub fn entries(self) -> impl ExactSizeIterator<Item = (&'a str, Node<'a>)> + DoubleEndedIterator + Clone {
        let pairs = self.document.tree.pairs(self.id).as_chunks().0;
        pairs.iter().map(move |&[key, value]| (self.at(key).scalar_text(), self.at(value)))
    }

    /// An array's items; none for any other value.
    pub fn items(self) -> impl ExactSizeIterator<Item = Node<'a>> + DoubleEndedIterator + Clone {
        self.document.tree.items(self.id).iter().map(move |&id| self.at(id))
    }

    pub fn item(self, index: usize) -> Option<Node<'a>> {
        self.document.tree.items(self.id).get(index).map(|&id| self.at(id))
    }

    pub fn entries_of(self, key: &str) -> impl Iterator<Item = (&'a str, Node<'a>)> + Clone + use<'a> {
        self.get(key).into_iter().flat_map(Node::entries)
    }

    pub fn items_of(self, key: &str) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        self.get(key).into_iter().flat_map(Node::items)
    }

    /// The scalars in the array at `key`, as they were written.
    pub fn texts_of(self, key: &str) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.items_of(key).filter_map(Node::as_text)
    }

    /// The `x-` entries.
    pub fn extensions(self) -> impl Iterator<Item = (&'a str, Node<'a>)> {
        self.entries().filter(|(key, _)| key.starts_with("x-"))
    }

    /// The value at a JSON Pointer such as `/paths/~1pets`, from this node.
    pub fn follow(self, pointer: &str) -> Option<Node<'a>> {
        if pointer.is_empty() {
            return Some(self);
        }
        pointer.strip_prefix('/')?.split('/').try_fold(self, |node, token| match node.kind() {
            Kind::Array => node.item(token.parse().ok()?),
            _ if token.contains('~') => node.get(&token.replace("~1", "/").replace("~0", "~")),
            _ => node.get(token),
        })
    }

    /// The container that the value is written in; for an aliased value, the one around its anchor.
    pub fn parent(self) -> Option<Node<'a>> {
        Some(self.slot().parent).filter(|&id| id != NO_PARENT).map(|id| self.at(id))
    }

    /// The key that the value is written under.
    pub fn key(self) -> Option<&'a str> {
        let parent = self.parent().filter(|parent| parent.is_object())?;
        // A key is stored just before its value, unless it is an alias.
        let before = self.at(self.id.saturating_sub(1)).scalar_text();
        if parent.get(before) == Some(self) {
            return Some(before);
        }
        parent.entries().find(|&(_, value)| value == self).map(|(key, _)| key)
    }

    /// The JSON Pointer from the document's root to this value.
    pub fn pointer(self) -> String {
        let Some(parent) = self.parent() else { return String::new() };
        let token = match parent.items().position(|item| item == self) {
            Some(index) => Cow::Owned(index.to_string()),
            None => escape_pointer_token(self.key().unwrap_or_default()),
        };
        format!("{}/{token}", parent.pointer())
    }

    /// A copy of the value and all that is in it.
    pub fn to_value(self) -> Value {
        match self.kind() {
            Kind::Null => Value::Null,
            Kind::Bool => Value::Bool(self.as_bool() == Some(true)),
            Kind::Number => self.as_number().map_or(Value::Null, Value::Number),
            Kind::String => Value::from(self.scalar_text()),
            Kind::Array => Value::Array(self.items().map(Node::to_value).collect()),
            Kind::Object => Value::Object(self.entries().map(|(key, it)| (key.to_owned(), it.to_value())).collect()),
        }
    }

    fn slot(self) -> Slot {
        self.document.tree.slot(self.id)
    }

    fn at(self, id: u32) -> Node<'a> {
        Node { id, ..self }
    }

    fn scalar_text(self) -> &'a str {
        self.document.tree.text(&self.document.source, self.id)
    }

    fn find_pair(self, key: &str) -> Option<[u32; 2]> {
        let (tree, source) = (&self.document.tree, self.document.source.as_str());
        let pairs: &[[u32; 2]] = tree.pairs(self.id).as_chunks().0;
        if pairs.len() <= MAX_UNINDEXED_ENTRIES {
            return pairs.iter().copied().find(|pair| tree.text_is(source, pair[0], key));
        }
        let index = tree.links(self.slot().start as usize + pairs.len() * 2, pairs.len());
        let key_of = |entry: &u32| pairs.get(*entry as usize).map_or("", |pair| tree.text(source, pair[0]));
        let place = index.binary_search_by_key(&key, key_of).ok()?;
        pairs.get(*index.get(place)? as usize).copied()
    }
}

pub fn escape_pointer_token(token: &str) -> Cow<'_, str> {
    if token.contains(['~', '/']) { token.replace('~', "~0").replace('/', "~1").into() } else { token.into() }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Node<'_> {}

impl std::hash::Hash for Node<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl std::fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "#{}", self.pointer())
    }
}
