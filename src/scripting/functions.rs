//! Functions, actions and selectors, between a script's untyped calls and the registry's typed hooks.

use std::rc::Rc;

use super::{Script, config, http, listing};
use crate::viewer_core::{
    Viewer,
    actions::{CURRENT_FILTER, IS_SHOWN, SHOW, SPEC_URL, UPDATE_FILTER, UPDATE_SPEC},
    registry::{COMPONENT_DID_CATCH, Failure, Hook, Outcome, PluginError, UntypedHook, Value, argument},
    slots::OPS_FILTER,
};

/// Puts a script's function in the hook called `name`.
pub fn install(script: &Script, name: &str, function: Value) -> Outcome<()> {
    if config::FUNCTIONS.contains(&name) {
        return Err(format!("{name} belongs in the `config` export, not in fn.").into());
    }
    let viewer = script.viewer();
    let is_typed = viewer.system().erased_function(name).is_some() && untyped(viewer, name).is_none();
    if is_typed || name == "withErrorBoundary" {
        return Err(format!("A script cannot replace {name}.").into());
    }
    match port(name) {
        Some(port) => port.install(script, name, function),
        None => install_untyped(script, name, function),
    }
    Ok(())
}

/// What is in the hook called `name` now, if scripts can call it.
pub fn untyped(viewer: Viewer, name: &str) -> Option<Value> {
    if let Some(port) = port(name) {
        return port.untyped(viewer, name);
    }
    let call = viewer.system().function(&UntypedHook::named(name.to_owned()))?;
    Some(Value::function(move |values| call(viewer, values.to_vec()).unwrap_or(Ok(Value::Undefined))))
}

/// Fills `hook` with `call`. An error disables the plugin, and then the function that was there is used again.
pub fn replace<In: 'static, Out: 'static>(
    script: &Script,
    hook: &Hook<In, Out>,
    call: impl Fn(&In) -> Outcome<Out> + 'static,
) {
    let system = script.viewer().system();
    let script = script.clone();
    let before = system.function(hook);
    let replacement = move |viewer, input| {
        if script.is_enabled() {
            match call(&input) {
                Ok(output) => return Some(output),
                Err(error) => script.disable(error),
            }
        }
        before.as_ref()?(viewer, input)
    };
    system.set_function(hook, Rc::new(replacement));
}

fn install_untyped(script: &Script, name: &str, function: Value) {
    let system = script.viewer().system();
    let hook = UntypedHook::named(name.to_owned());
    let script = script.clone();
    let before = system.function(&hook);
    // An error goes to the caller, which may be the same plugin with a `catch`.
    let call = move |viewer, values: Vec<Value>| match &before {
        Some(before) if !script.is_enabled() => before(viewer, values),
        _ => Some(function.call(&values)),
    };
    system.set_function(&hook, Rc::new(call));
}

/// How a typed hook looks to a script.
pub struct Port<In, Out> {
    pub write_arguments: fn(Viewer, &In) -> Vec<Value>,
    pub read_arguments: fn(Viewer, &[Value]) -> Outcome<In>,
    pub write_result: fn(Viewer, Out) -> Outcome<Value>,
    pub read_result: fn(Viewer, Value) -> Outcome<Out>,
}

trait AnyPort {
    fn install(&self, script: &Script, name: &str, function: Value);
    fn untyped(&self, viewer: Viewer, name: &str) -> Option<Value>;
}

impl<In: 'static, Out: 'static> AnyPort for Port<In, Out> {
    fn install(&self, script: &Script, name: &str, function: Value) {
        let viewer = script.viewer();
        let Port { write_arguments: write, read_result: read, .. } = *self;
        let hook = Hook::named(name.to_owned());
        replace(script, &hook, move |input| read(viewer, function.call(&write(viewer, input))?));
    }

    fn untyped(&self, viewer: Viewer, name: &str) -> Option<Value> {
        let call = viewer.system().function(&Hook::<In, Out>::named(name.to_owned()))?;
        let Port { read_arguments: read, write_result: write, .. } = *self;
        Some(Value::function(move |values| {
            call(viewer, read(viewer, values)?).map_or(Ok(Value::Undefined), |output| write(viewer, output))
        }))
    }
}

fn port(name: &str) -> Option<Box<dyn AnyPort>> {
    /// Ties a port to its hook, so that their types cannot differ.
    fn of<In: 'static, Out: 'static>(name: &str, hook: Hook<In, Out>, port: Port<In, Out>) -> Option<Box<dyn AnyPort>> {
        if hook.name == name { Some(Box::new(port)) } else { None }
    }
    if let Some(generator) = name.strip_prefix("requestSnippetGenerator_") {
        return of(name, crate::viewer_core::slots::snippet_generator(generator), http::SNIPPET_GENERATOR);
    }
    let update_filter = action(|_, text: &String| vec![text.clone().into()], |_, it| Ok(argument(it, 0).to_text()));
    let update_spec =
        action(|_, text: &std::borrow::Cow<str>| vec![(**text).into()], |_, it| Ok(argument(it, 0).to_text().into()));
    let current_filter =
        selector(|_, text: Option<String>| Ok(text.into()), |_, text| Ok(text.as_text().map(str::to_owned)));
    let spec_url = selector(|_, url: String| Ok(url.into()), |_, url| Ok(url.to_text()));
    of(name, OPS_FILTER, listing::OPS_FILTER)
        .or(of(name, SHOW, action(listing::write_show, listing::read_show)))
        .or(of(name, IS_SHOWN, listing::IS_SHOWN))
        .or(of(name, UPDATE_FILTER, update_filter))
        .or(of(name, CURRENT_FILTER, current_filter))
        .or(of(name, UPDATE_SPEC, update_spec))
        .or(of(name, SPEC_URL, spec_url))
        .or(of(name, COMPONENT_DID_CATCH, action(write_failure, read_failure)))
}

fn action<In>(write: fn(Viewer, &In) -> Vec<Value>, read: fn(Viewer, &[Value]) -> Outcome<In>) -> Port<In, ()> {
    Port {
        write_arguments: write,
        read_arguments: read,
        write_result: |_, ()| Ok(Value::Undefined),
        read_result: |_, _| Ok(()),
    }
}

fn selector<Out>(write: fn(Viewer, Out) -> Outcome<Value>, read: fn(Viewer, Value) -> Outcome<Out>) -> Port<(), Out> {
    Port { write_arguments: |_, ()| Vec::new(), read_arguments: |_, _| Ok(()), write_result: write, read_result: read }
}

fn write_failure(_: Viewer, Failure { name, source, error }: &Failure) -> Vec<Value> {
    let stack = if name == source { format!("\n    at {name}") } else { format!("\n    at {source}\n    at {name}") };
    vec![Value::Error(error.clone()), Value::object([("componentStack", stack.into())])]
}

fn read_failure(_: Viewer, values: &[Value]) -> Outcome<Failure> {
    let error = match argument(values, 0) {
        Value::Error(error) => error,
        other => PluginError::new(other.to_text()),
    };
    let stack = argument(values, 1).get("componentStack").to_text();
    let mut names = stack.split("\n    at ").skip(1).map(str::to_owned);
    let source = names.next().unwrap_or_default();
    Ok(Failure { name: names.last().unwrap_or_else(|| source.clone()), source, error })
}
