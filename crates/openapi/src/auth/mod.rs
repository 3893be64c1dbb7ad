//! Security schemes, the choice among an operation's alternatives, and the messages of OAuth 2 and OpenID Connect.
//!
//! Nothing here has a clock or a source of randomness: callers pass both in. Times are in seconds since 1970.

mod concealment;
mod discovery;
mod flow;
mod jwt;
mod oauth;
mod reply;
mod requirement;
mod scheme;
mod secret;
mod swagger_redirect;
mod token_fields;

pub use self::{
    concealment::Concealment,
    discovery::Metadata,
    flow::{Endpoints, Flow, FlowKind, Scope},
    jwt::{Claims, claims},
    oauth::{Challenge, Client, Setup, TokenRequest},
    reply::{Callback, DeviceCode, OAuthError, Reply, Tokens},
    requirement::{Standing, Verdict, choose, grants_scope},
    scheme::{ALL_OPERATIONS, OAuth, Scheme, SchemeKind},
    secret::{Login, Secret},
    swagger_redirect::{is_swagger_ui_redirect, usual_redirect_uri},
    token_fields::{TokenField, token_fields},
};
