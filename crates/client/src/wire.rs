//! HTTP requests and responses as plain data, on their way between a viewer and its host.

use futures::{Stream, StreamExt};
use serde::{Deserialize, Serialize};
use url::Url;

use crate::Error;

/// The most of one response that is read.
pub const MAX_RESPONSE_BYTES: usize = 256_000_000;

/// The most of a body that one message carries.
pub const PIECE_BYTES: usize = 1024 * 1024;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WireRequest {
    pub method: String,
    pub url: Url,
    pub headers: Vec<WireHeader>,
    /// Travels apart from the rest, in pieces.
    #[serde(skip)]
    pub body: Option<Vec<u8>>,
    /// Sends the browser's cookies to an origin other than the spec's own, too.
    pub with_credentials: bool,
    pub purpose: Purpose,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WireHeader {
    pub name: String,
    pub value: String,
    /// Dropped at a redirect to another origin, as `Authorization` and `Cookie` always are.
    pub credential: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    /// An operation that the user sent. A missing grant is asked for.
    Api,
    /// Part of signing in. A missing grant is asked for, and the body never follows a redirect to another origin.
    Token,
    /// A `$ref`, an example or a configuration. These load unasked, so a missing grant is a failure, not a prompt.
    Document,
}

/// Any number of `AwaitingGrant`, `Sent` and `Cookies`, then `Head`, any number of `Chunk`, and `End`. `Failed` ends
/// it anywhere.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SendEvent {
    /// The user is being asked about this origin.
    AwaitingGrant(String),
    /// The request, or the next one after a redirect, has left.
    Sent,
    /// The names of the browser's cookies that went with the latest `Sent`. Only for [`Purpose::Api`].
    Cookies(Vec<String>),
    Head(ResponseHead),
    Chunk(#[serde(with = "base64_text")] Vec<u8>),
    End,
    Failed(Failure),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ResponseHead {
    /// Where the response came from, after redirects.
    pub url: Url,
    pub status: u16,
    pub status_text: String,
    /// Names are in lower case, and may repeat.
    pub headers: Vec<(String, String)>,
    /// The status and URL of each response that redirected.
    pub redirects: Vec<(u16, Url)>,
    /// Names of request headers that the browser would not send, or that a redirect dropped.
    pub unsent_headers: Vec<String>,
    /// Time on the network until the head arrived. Time spent at a grant prompt is left out.
    pub milliseconds: u32,
}

/// A response that has been read to its end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WireResponse {
    pub head: ResponseHead,
    pub body: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Failure {
    /// Holds the origin.
    #[error("This spec has not been allowed to reach {0}.")]
    NotGranted(String),
    /// Only where a document was wanted: to `send`, every status is a response.
    #[error("The server answered with status {0}.")]
    Status(u16),
    #[error("The response is larger than the limit of {} MB.", MAX_RESPONSE_BYTES / 1_000_000)]
    TooLarge,
    /// A whole sentence that names the cause.
    #[error("{0}")]
    Other(String),
}

impl WireRequest {
    pub fn get(url: Url, purpose: Purpose) -> Self {
        Self { method: "GET".to_owned(), url, headers: Vec::new(), body: None, with_credentials: false, purpose }
    }
}

impl ResponseHead {
    /// A response with nothing but a status.
    pub fn new(url: Url, status: u16) -> Self {
        Self {
            url,
            status,
            status_text: String::new(),
            headers: Vec::new(),
            redirects: Vec::new(),
            unsent_headers: Vec::new(),
            milliseconds: 0,
        }
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }

    /// The `charset` parameter of `Content-Type`.
    pub fn charset(&self) -> Option<&str> {
        let mut parameters = self.header("content-type")?.split(';').filter_map(|part| part.split_once('='));
        let (_, value) = parameters.find(|(name, _)| name.trim().eq_ignore_ascii_case("charset"))?;
        Some(value.trim().trim_matches('"'))
    }
}

impl WireResponse {
    /// Reads a response to its end.
    pub async fn collect(mut events: impl Stream<Item = SendEvent> + Unpin) -> Result<Self, Failure> {
        let (mut head, mut body) = (None, Vec::new());
        while let Some(event) = events.next().await {
            match event {
                SendEvent::AwaitingGrant(_) | SendEvent::Sent | SendEvent::Cookies(_) => {}
                SendEvent::Head(arrived) => head = Some(arrived),
                SendEvent::Chunk(bytes) => body.extend(bytes),
                SendEvent::End => return head.map(|head| Self { head, body }).ok_or_else(Failure::interrupted),
                SendEvent::Failed(failure) => return Err(failure),
            }
        }
        Err(Failure::interrupted())
    }
}

impl Failure {
    pub fn interrupted() -> Self {
        Self::Other("The browser stopped Speclens before the response ended.".to_owned())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Other(error.0)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self(failure.to_string())
    }
}

/// Bytes as text, since events may travel as JSON.
pub mod base64_text {
    use base64::{Engine, engine::general_purpose::STANDARD};
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(bytes))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
        STANDARD.decode(String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}
