//! The components and functions of Try it out, under Swagger UI's names where it has them.

use leptos::prelude::*;
use speclens_client::{Pending, wire::WireResponse};
use speclens_openapi::{
    Operation, Value,
    request::{Credential, Request},
    schema::Schema,
    spec::Parameter,
};

use crate::viewer_core::registry::{Hook, Slot};

/// The picker of the spec's servers, inside `ServersContainer`.
pub const SERVER_PICKER: Slot<()> = Slot::new("Servers");
/// The picker of an operation that has servers of its own.
pub const OPERATION_SERVERS: Slot<Operation> = Slot::new("OperationServers");
/// The button that enables the inputs, where `tryItOutEnabled` is off.
pub const TRY_IT_OUT_BUTTON: Slot<Operation> = Slot::new("TryItOutButton");
pub const EXECUTE: Slot<Operation> = Slot::new("execute");
pub const REQUEST_SNIPPETS: Slot<Operation> = Slot::new("RequestSnippets");
pub const LIVE_RESPONSE: Slot<Operation> = Slot::new("liveResponse");
pub const REQUEST_HISTORY: Slot<Operation> = Slot::new("RequestHistory");

/// The credentials as they are now. The live snippet follows any signal that this reads.
pub const CREDENTIALS: Hook<CredentialsFor, Vec<Credential>> = Hook::new("credentials");
/// The credentials to send, renewed if need be. Called only after a real click. An error stops the request.
pub const FRESH_CREDENTIALS: Hook<CredentialsFor, Pending<Result<Vec<Credential>, String>>> =
    Hook::new("freshCredentials");
/// Told of a 401. If it answers that the credentials were renewed, the request is sent once more.
pub const CREDENTIALS_REFUSED: Hook<Refusal, Pending<bool>> = Hook::new("credentialsRefused");

/// An error stops the request.
pub const REQUEST_INTERCEPTOR: Hook<Request, Pending<Result<Request, String>>> = Hook::new("requestInterceptor");
/// Called once a body has ended. Streams of events or JSON lines are shown as they come, and do not pass through it.
pub const RESPONSE_INTERCEPTOR: Hook<WireResponse, Pending<Result<WireResponse, String>>> =
    Hook::new("responseInterceptor");
/// The value that a parameter's input starts with.
pub const PARAMETER_MACRO: Hook<(Operation, Parameter), Option<Value>> = Hook::new("parameterMacro");

/// Writes a snippet, or says why it cannot. A plugin's is offered once `requestSnippets.generators` names it.
pub fn snippet_generator(name: &str) -> Hook<Request, Result<String, String>> {
    Hook::named(format!("requestSnippetGenerator_{name}"))
}

/// The input for a type, or for a type and format. The lookup falls back to the type's, then to `JsonSchema_string`.
pub fn input(type_name: &str, format: Option<&str>) -> Slot<InputProps> {
    Slot::named(format.map_or_else(|| format!("JsonSchema_{type_name}"), |it| format!("JsonSchema_{type_name}_{it}")))
}

#[derive(Clone, Debug, PartialEq)]
pub struct CredentialsFor {
    pub operation: Operation,
    /// Of the API, such as `https://api.example.com`.
    pub origin: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub operation: Operation,
    pub origin: String,
    /// What was sent.
    pub credentials: Vec<Credential>,
}

#[derive(Clone)]
pub struct InputProps {
    /// For the control, which a label points to. The element `{id}-errors` holds the messages.
    pub id: String,
    pub name: String,
    /// The value of the `data-param` hook, such as `query:limit`. A property inside an object has none.
    pub hook: Option<String>,
    pub schema: Schema,
    pub required: bool,
    /// As typed: JSON for an object, and JSON or one item per line for an array. A blank value is not sent.
    pub value: Signal<String>,
    pub on_change: Callback<String>,
    pub errors: Signal<Vec<String>>,
    /// The only values allowed, if the schema lists them.
    pub choices: Vec<String>,
    pub placeholder: String,
    /// Whether the value may hold line breaks.
    pub is_multiline: bool,
}
