//! Grants: the user's leave for a spec to reach an origin that is not its own.

use serde::{Deserialize, Serialize};

use crate::{SpecId, wire::Purpose};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grant {
    pub holder: Holder,
    /// The origin that may be reached.
    pub origin: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Holder {
    Spec(SpecId),
    /// Every spec served by this origin.
    Site(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum GrantMessage {
    /// From a viewer: asks the user, unless the origin is allowed already.
    Request { origin: String, purpose: Purpose },
    /// From a viewer: asks the user to turn `csrf.enabled` on for its site.
    RequestCsrf,
    /// From `grant.html?id=ID`. It is an error if the question is no longer open.
    Question { id: String },
    /// From `grant.html?id=ID`. The background then closes the window.
    Answer { id: String, answer: Answer },
    /// From an extension page.
    List,
    /// From an extension page.
    Revoke(Grant),
}

/// What the prompt asks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    /// Whether to turn `csrf.enabled` on for the spec's `site`.
    Csrf { spec: SpecId, site: String },
    /// Whether the spec may sign in with a redirect URI on another origin.
    RedirectUri { spec: SpecId, uri: String },
    #[serde(untagged)]
    Access(Question),
}

/// Whether a spec may reach an origin, or send a secret there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Question {
    pub spec: SpecId,
    /// The site that [`Answer::Site`] would grant to. A file or pasted text has none.
    pub site: Option<String>,
    pub origin: String,
    pub purpose: Purpose,
    /// The origin that redirected the request here, if one did.
    pub redirected_from: Option<String>,
    /// Names a secret from the settings. The question is then whether that may go to `origin`, and makes no grant.
    pub preset: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Answer {
    Spec,
    Site,
    Deny,
}
