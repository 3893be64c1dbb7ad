//! The typed registry of named components, functions and state that the viewer is assembled from.

mod builder;
mod error;
mod install;
mod notices;
mod safe_render;
mod state;
mod system;
mod value;

use std::{borrow::Cow, marker::PhantomData};

use leptos::prelude::*;

pub use self::{
    builder::{Component, Plugin},
    error::{Outcome, PluginError},
    install::{Preset, install, install_again, install_with},
    notices::PluginNotice,
    safe_render::{Boundary, COMPONENT_DID_CATCH, FALLBACK, Failure, owned, plugin as safe_render_plugin},
    state::{Dispatch, namespace_of},
    system::{Draw, Entry, System},
    value::{Callable, Element, Function, Value, argument},
};

/// The name of a component that takes the props `P`.
pub struct Slot<P> {
    pub name: Cow<'static, str>,
    props: PhantomData<fn(P)>,
}

/// The name of a function from `In` to `Out`. An action's is `{namespace}Actions.{name}`, and a selector's
/// `{namespace}Selectors.{name}`, as a script reaches them.
pub struct Hook<In, Out> {
    pub name: Cow<'static, str>,
    signature: PhantomData<fn(In) -> Out>,
}

/// WASM cannot catch a panic, so a component that cannot be drawn says so.
pub type Rendered = Result<AnyView, String>;

/// The props of a component that scripts can draw or wrap with no conversion.
pub type UntypedProps = Signal<Value>;
/// A function, action or selector that scripts can call or wrap with no conversion.
pub type UntypedHook = Hook<Vec<Value>, Outcome<Value>>;

impl<P> Slot<P> {
    pub const fn new(name: &'static str) -> Self {
        Slot { name: Cow::Borrowed(name), props: PhantomData }
    }

    /// For a name that is put together, such as `JsonSchema_string_date`.
    pub fn named(name: String) -> Self {
        Slot { name: Cow::Owned(name), props: PhantomData }
    }
}

impl<In, Out> Hook<In, Out> {
    pub const fn new(name: &'static str) -> Self {
        Hook { name: Cow::Borrowed(name), signature: PhantomData }
    }

    pub fn named(name: String) -> Self {
        Hook { name: Cow::Owned(name), signature: PhantomData }
    }
}
