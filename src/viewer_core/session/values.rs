//! What the Session's tables hold. These forms are stored, so a change must still read the earlier ones.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use speclens_client::wire::ResponseHead;
use speclens_openapi::{base64_text, request::Draft, schema::Picks};

use super::{PlaceKey, table::Saved};

/// Only the places where the user has differed from the options, in the order of their keys.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct OpenPlaces(Vec<(PlaceKey, bool)>);

/// What this tab is looking at. No other tab takes it up.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Reading {
    /// The filter box's text, once the user has typed in it.
    pub filter: Option<String>,
    pub link: Option<FollowedLink>,
}

/// A fragment and its place. Frameworks name operations after their functions, so a fragment goes stale at a rename.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FollowedLink {
    pub fragment: String,
    pub place: PlaceKey,
}

/// Choices that every operation follows.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Preferences {
    /// The title of the snippet language.
    pub snippet: String,
    pub hides_response_headers: bool,
}

/// One operation's inputs.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct RequestDraft {
    pub values: Draft,
    /// Whether Try it out was pressed, where `tryItOutEnabled` is off.
    pub is_started: bool,
    /// The keys of the fields whose details the user has opened, or closed where they start open.
    pub toggled_fields: Vec<String>,
}

/// What is chosen for one body. A name that the spec no longer has stands for the first choice.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct BodyChoices {
    pub status: Option<String>,
    pub media_type: Option<String>,
    pub example: ExampleChoice,
    pub picks: Picks,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ExampleChoice {
    #[default]
    First,
    Named(String),
    Generated,
}

/// A response that has ended.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Received {
    /// Its URLs have their secrets masked.
    pub head: ResponseHead,
    /// Shorter than `size` if it was too large to outlive a reload.
    #[serde(with = "base64_text")]
    pub body: Arc<[u8]>,
    pub size: usize,
    pub milliseconds: u32,
    /// The names of the browser's cookies that went with the request, if the host says.
    #[serde(default)]
    pub cookies: Option<Vec<String>>,
    /// Why the body ended early, if it did.
    pub interruption: Option<Interruption>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Interruption {
    Cancelled,
    /// Holds the cause.
    Failed(String),
}

impl OpenPlaces {
    pub fn get(&self, key: &PlaceKey) -> Option<bool> {
        self.0.get(self.search(key).ok()?).map(|(_, is_open)| *is_open)
    }

    pub fn set(&mut self, key: PlaceKey, is_open: bool) {
        self.remove(&key);
        let (Ok(index) | Err(index)) = self.search(&key);
        self.0.insert(index, (key, is_open));
    }

    pub fn opened(&self) -> Vec<PlaceKey> {
        self.0.iter().filter(|(_, is_open)| *is_open).map(|(key, _)| key.clone()).collect()
    }

    /// For a place that is open.
    pub fn rename(&mut self, before: &PlaceKey, after: PlaceKey) {
        self.remove(before);
        self.set(after, true);
    }

    fn remove(&mut self, key: &PlaceKey) {
        if let Ok(index) = self.search(key) {
            self.0.remove(index);
        }
    }

    fn search(&self, key: &PlaceKey) -> Result<usize, usize> {
        self.0.binary_search_by(|(other, _)| other.cmp(key))
    }
}

impl Received {
    pub fn has_body(&self) -> bool {
        self.body.len() == self.size
    }
}

impl Saved for OpenPlaces {
    const IS_TYPED: bool = false;

    fn is_blank(&self) -> bool {
        self.0.is_empty()
    }

    fn merge(&mut self, earlier: OpenPlaces) {
        for (key, is_open) in earlier.0 {
            if self.get(&key).is_none() {
                self.set(key, is_open);
            }
        }
    }
}

impl Saved for Reading {
    const IS_TYPED: bool = false;

    fn is_blank(&self) -> bool {
        *self == Reading::default()
    }
}

impl Saved for Preferences {
    const IS_TYPED: bool = true;

    fn is_blank(&self) -> bool {
        *self == Preferences::default()
    }
}

impl Saved for String {
    const IS_TYPED: bool = true;

    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

impl Saved for BodyChoices {
    const IS_TYPED: bool = true;

    fn is_blank(&self) -> bool {
        *self == BodyChoices::default()
    }
}

impl Saved for RequestDraft {
    const IS_TYPED: bool = true;

    fn is_blank(&self) -> bool {
        self.values.is_empty() && !self.is_started && self.toggled_fields.is_empty()
    }

    fn bulk_bytes(&self) -> usize {
        self.values.typed().iter().flat_map(|typed| &typed.entry.files).map(|file| file.bytes.len()).sum()
    }

    fn remove_bulk(&mut self) {
        self.values.remove_files();
    }

    fn merge(&mut self, earlier: RequestDraft) {
        self.values.merge(earlier.values);
        self.is_started |= earlier.is_started;
        if self.toggled_fields.is_empty() {
            self.toggled_fields = earlier.toggled_fields;
        }
    }
}

impl Saved for Option<Received> {
    const IS_TYPED: bool = false;

    fn is_blank(&self) -> bool {
        self.is_none()
    }

    fn bulk_bytes(&self) -> usize {
        self.as_ref().map_or(0, |received| received.body.len())
    }

    fn remove_bulk(&mut self) {
        if let Some(received) = self {
            received.body = Arc::default();
        }
    }
}
