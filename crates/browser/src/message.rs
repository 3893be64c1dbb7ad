//! Every message between the extension's parts, named by where it goes.
//!
//! No message from a viewer says which spec it is from: the background takes that from the browser. [`crate::calls`]
//! gives each message the type of its reply.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;
use speclens_client::host::{LoginError, SessionEntry, StorageError};
use url::Url;
use wasm_bindgen::JsValue;

use crate::{Error, SpecId, Subscription, api, auth, grant::GrantMessage, library};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ToBackground {
    Viewer(ViewerMessage),
    Grant(GrantMessage),
    Library(library::LibraryMessage),
    Auth(auth::AuthMessage),
    Session(SessionMessage),
    /// Another message, to be answered with a `Result<Value, Refusal>`, so that a failure keeps its cause.
    Typed(Box<ToBackground>),
}

/// From a viewer, about the user's work in its own tab.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum SessionMessage {
    Load,
    Save { entries: Vec<SessionEntry> },
}

/// Why the background did not do what a message asked.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Storage(#[from] StorageError),
    #[error(transparent)]
    Login(#[from] LoginError),
    /// The message did not arrive, was not understood, or came from the wrong sender.
    #[error(transparent)]
    Other(#[from] Error),
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self(refusal.to_string())
    }
}

impl From<Refusal> for StorageError {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Storage(error) => error,
            other => Self::Unavailable(other.to_string()),
        }
    }
}

impl From<Refusal> for LoginError {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Storage(error) => Self::Storage(error),
            Refusal::Login(error) => error,
            Refusal::Other(error) => Self::Host(error),
        }
    }
}

/// What a viewer asks about its own spec.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ViewerMessage {
    /// The spec is on screen.
    Opened {
        title: String,
    },
    ReadRecord {
        name: String,
    },
    /// `null` removes the record.
    WriteRecord {
        name: String,
        value: Value,
    },
    OpenSettings,
    /// Moves this tab to another spec.
    OpenSpec {
        url: Url,
    },
}

/// From the background to open viewers and pages. A notice holds no secret: it says what to ask for again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Notice {
    GrantsChanged,
    CredentialsChanged,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ToTab {
    /// For the viewers of one spec, or with `None` for all.
    Notice(Option<SpecId>, Notice),
}

/// The background's answer to a [`ToBackground`].
pub type Reply = Result<Value, Error>;

/// Makes a handler's result into a [`Reply`].
pub fn reply(value: impl Serialize) -> Reply {
    Ok(serde_json::to_value(value)?)
}

/// Asks the background, from one of the extension's pages. A viewer asks through its host.
pub async fn ask<T: DeserializeOwned>(message: ToBackground) -> Result<T, Error> {
    Ok(serde_json::from_value(ask_value(message).await?)?)
}

pub async fn ask_value(message: ToBackground) -> Reply {
    let answer = api::call_js("runtime.sendMessage", &[serde_json::to_string(&message)?.into()]).await?;
    serde_json::from_str(&answer.as_string().ok_or_else(|| Error::new("Speclens did not answer. Reload the page."))?)?
}

/// Listens to the notices for `spec`, or with `None` to all.
pub fn watch_notices(spec: Option<SpecId>, listener: impl Fn(Notice) + 'static) -> Result<Subscription, Error> {
    api::listen_js(&api::lookup("runtime.onMessage"), &[], move |[message, ..]| {
        if let Some(ToTab::Notice(about, notice)) =
            message.as_string().and_then(|text| serde_json::from_str(&text).ok())
            && (about.is_none() || spec.is_none() || about == spec)
        {
            listener(notice);
        }
        JsValue::UNDEFINED
    })
}
