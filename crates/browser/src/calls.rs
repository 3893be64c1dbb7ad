//! Each message to the background, with the type of its reply. The sender and the background both go through this
//! table, so the compiler checks that they agree.

use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use speclens_client::host::SessionEntry;
use speclens_openapi::auth::Secret;
use speclens_settings::Settings;
use url::Url;

use crate::{
    Error,
    auth::{AuthMessage, CredentialKey, HeldCredentials, Intercepted, Step, StoredCredential, Task},
    grant::{Answer, Grant, GrantMessage, Subject},
    library::{LibraryChange, LibraryMessage},
    message::{self, Refusal, SessionMessage, ToBackground, ViewerMessage},
    wire::Purpose,
};

/// A message whose reply has a known type.
pub trait Call: Into<ToBackground> {
    type Reply: Serialize + DeserializeOwned + 'static;

    /// Sends the message, from one of the extension's pages. A viewer has a [`crate::background::BackgroundClient`].
    fn ask(self) -> impl Future<Output = Result<Self::Reply, Error>> {
        message::ask(self.into())
    }

    /// The background's answer to this kind of message.
    fn reply(reply: Self::Reply) -> Result<Value, Refusal> {
        Ok(message::reply(reply)?)
    }
}

/// Each row reads `Name { fields } -> Reply = Group(message);`.
macro_rules! calls {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* } -> $reply:ty = $group:ident($message:expr);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name {
            $(pub $field: $type),*
        }

        impl From<$name> for ToBackground {
            fn from($name { $($field),* }: $name) -> Self {
                Self::$group($message)
            }
        }

        impl Call for $name {
            type Reply = $reply;
        }
    )*};
}

calls! {
    Opened { title: String } -> () = Viewer(ViewerMessage::Opened { title });
    /// A missing record is `null`.
    ReadRecord { name: String } -> Value = Viewer(ViewerMessage::ReadRecord { name });
    WriteRecord { name: String, value: Value } -> () = Viewer(ViewerMessage::WriteRecord { name, value });
    OpenSettings {} -> () = Viewer(ViewerMessage::OpenSettings);
    OpenSpec { url: Url } -> () = Viewer(ViewerMessage::OpenSpec { url });

    /// `None` comes from a host that keeps no sessions.
    LoadSession {} -> Option<Vec<SessionEntry>> = Session(SessionMessage::Load);
    SaveSession { entries: Vec<SessionEntry> } -> () = Session(SessionMessage::Save { entries });

    /// Says whether the origin is now allowed.
    RequestGrant { origin: String, purpose: Purpose } -> bool = Grant(GrantMessage::Request { origin, purpose });
    RequestCsrf {} -> () = Grant(GrantMessage::RequestCsrf);
    ReadQuestion { id: String } -> Subject = Grant(GrantMessage::Question { id });
    AnswerQuestion { id: String, answer: Answer } -> () = Grant(GrantMessage::Answer { id, answer });
    ListGrants {} -> Vec<Grant> = Grant(GrantMessage::List);
    RevokeGrant { grant: Grant } -> () = Grant(GrantMessage::Revoke(grant));

    /// Says whether `after` was stored.
    SwapSettings { before: Box<Settings>, after: Box<Settings> } -> bool
        = Library(LibraryMessage::SwapSettings { before, after });
    ChangeLibrary { change: LibraryChange } -> () = Library(LibraryMessage::Change(change));

    ReadCredentials { origin: String } -> HeldCredentials = Auth(AuthMessage::Read { origin });
    ReadCookieNames { url: Url } -> Vec<String> = Auth(AuthMessage::CookieNames { url });
    SaveCredential { key: CredentialKey, secret: Secret, remember: bool } -> ()
        = Auth(AuthMessage::Save { place: key, secret, remember });
    UsePreset { key: CredentialKey, remember: bool } -> () = Auth(AuthMessage::UsePreset { place: key, remember });
    Remember { origin: String, remember: bool } -> () = Auth(AuthMessage::Remember { origin, remember });
    LogOut { key: CredentialKey } -> () = Auth(AuthMessage::LogOut(key));
    RunTask { task: Box<Task>, intercepted: bool } -> Step = Auth(AuthMessage::Run { task, intercepted });
    ResumeTask { id: String, changed: Result<Box<Intercepted>, String> } -> Step
        = Auth(AuthMessage::Resume { id, changed });
    CancelSignIn {} -> () = Auth(AuthMessage::Cancel);
    ListCredentials {} -> Vec<StoredCredential> = Auth(AuthMessage::List);
    RemoveCredential { credential: StoredCredential } -> () = Auth(AuthMessage::Remove(credential));
}
