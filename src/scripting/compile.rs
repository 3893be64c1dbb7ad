//! From the object that a script plugin returns to changes in the registry.

use std::{cell::RefCell, rc::Rc, sync::Arc};

use speclens_settings::ResolvedPlugin;

use super::{Script, components, config, functions, members};
use crate::viewer_core::{
    Viewer,
    registry::{Callable, Function, Outcome, Plugin, PluginError, Value, argument, namespace_of},
};

/// In the order in which they are installed.
const PARTS: [&str; 7] =
    ["fn", "statePlugins", "components", "wrapComponents", "rootInjects", "safeRender", "afterLoad"];
const STATE_PARTS: [&str; 5] = ["actions", "reducers", "selectors", "wrapActions", "wrapSelectors"];

pub fn plugin(script: Script, entry: &ResolvedPlugin) -> Plugin {
    let settings = entry.settings.clone().into();
    let after_load = Rc::new(RefCell::new(Vec::new()));
    let (loading, collected) = (script.clone(), after_load.clone());
    Plugin::new(&entry.name)
        .keep(script.closer())
        .step(move |_| match install_module(&loading, &settings) {
            Ok(functions) => *collected.borrow_mut() = functions,
            Err(error) => loading.disable(error),
        })
        .after_load(move |_| {
            for function in after_load.take() {
                if let Err(error) = run_after_load(&script, &function) {
                    return script.disable(error);
                }
            }
        })
}

/// Returns the `afterLoad` functions.
fn install_module(script: &Script, settings: &serde_json::Value) -> Outcome<Vec<Value>> {
    let module = script.open(Value::from_json(settings))?;
    members::admit(script);
    let mut after_load = Vec::new();
    for compile in module.get("plugins").items() {
        let parts = compile.call(&[])?;
        install_parts(script, &parts)?;
        let function = parts.get("afterLoad");
        if !function.is_nothing() {
            after_load.push(function);
        }
        members::refresh(script.viewer());
    }
    config::install(script, &module.get("config"))?;
    Ok(after_load)
}

fn install_parts(script: &Script, parts: &Value) -> Outcome<()> {
    let viewer = script.viewer();
    check_keys("A plugin", parts, &PARTS)?;
    for (name, function) in functions_in(parts, "fn")? {
        functions::install(script, &name, function)?;
    }
    for (namespace, state_parts) in parts.get("statePlugins").entries() {
        install_state_plugin(script, namespace, state_parts)?;
    }
    for (name, component) in functions_in(parts, "components")? {
        components::install(script, &name, component)?;
    }
    for (name, factory) in functions_in(parts, "wrapComponents")? {
        components::wrap(script, &name, &factory)?;
    }
    inject(viewer, &parts.get("rootInjects"));
    if let options @ Value::Object(_) = parts.get("safeRender") {
        let names: Vec<_> = options.get("componentList").items().iter().map(Value::to_text).collect();
        viewer.guard_components(&names, options.get("fullOverride").is_truthy());
    }
    Ok(())
}

fn install_state_plugin(script: &Script, namespace: &str, parts: &Value) -> Outcome<()> {
    let viewer = script.viewer();
    check_keys(&format!("statePlugins.{namespace}"), parts, &STATE_PARTS)?;
    for (name, create) in functions_in(parts, "actions")? {
        let owner = script.clone();
        let action = Value::function(move |values| perform(&owner, create.call(values)?));
        functions::install(script, &format!("{namespace}Actions.{name}"), action)?;
    }
    for (kind, reduce) in functions_in(parts, "reducers")? {
        install_reducer(script, namespace, kind, reduce);
    }
    for (name, select) in functions_in(parts, "selectors")? {
        let name = format!("{namespace}Selectors.{name}");
        functions::install(script, &name, bind_selector(viewer, &name, select))?;
    }
    for (part, group) in [("wrapActions", "Actions"), ("wrapSelectors", "Selectors")] {
        for (name, factory) in functions_in(parts, part)? {
            wrap(script, &format!("{namespace}{group}.{name}"), &factory, group == "Selectors")?;
        }
    }
    Ok(())
}

/// Dispatches what an action creator returned. A function is a thunk, which gets the system.
fn perform(script: &Script, action: Value) -> Outcome<Value> {
    match action {
        Value::Function(thunk) => thunk.call(&[Value::System]),
        Value::Promise(_) => {
            let viewer = script.viewer();
            let script = script.clone();
            let work = async move {
                let settled = script.settle(Ok(action)).await;
                settled.and_then(|action| perform(&script, action)).unwrap_or_default()
            };
            Ok(super::promise::promise(viewer, Box::pin(work)))
        }
        _ => script.viewer().dispatch(&action).map(|()| Value::Undefined),
    }
}

fn install_reducer(script: &Script, namespace: &str, kind: String, reduce: Value) {
    let owner = script.clone();
    let before = script.viewer().reducer(namespace, &kind);
    let complaint = PluginError::new(format!("The reducer for {kind} must return the state, which is a Map."));
    let reducer = move |state: Value, action: &Value| match &before {
        Some(before) if owner.is_gone() => before(state, action),
        None if owner.is_gone() => Ok(state),
        _ => match reduce.call(&[state, action.clone()])?.loaded() {
            next @ Value::Map(_) => Ok(next),
            _ => Err(owner.fail(complaint.clone())),
        },
    };
    script.viewer().set_reducer(namespace, &kind, Rc::new(reducer));
}

fn wrap(script: &Script, name: &str, factory: &Value, is_selector: bool) -> Outcome<()> {
    let viewer = script.viewer();
    let Some(original) = functions::untyped(viewer, name) else {
        viewer.warn(script.name(), &format!("It wraps {name}, which does not exist."));
        return Ok(());
    };
    // Swagger UI's manual passes the state on to the original selector, and its own plugins do not.
    let original = Value::function(move |values| match values {
        [Value::Lazy { read, .. }, rest @ ..] if is_selector && read.downcast::<State>().is_some() => {
            original.call(rest)
        }
        _ => original.call(values),
    });
    script.name_original(name, &original);
    match factory.call(&[original, Value::System])? {
        wrapper @ Value::Function(_) if is_selector => {
            functions::install(script, name, bind_selector(viewer, name, wrapper))
        }
        wrapper @ Value::Function(_) => functions::install(script, name, wrapper),
        _ => Err(format!("The wrapper of {name} must return a function.").into()),
    }
}

/// A namespace's state, which is copied to the script only if it looks inside.
struct State(Arc<Value>);

impl Callable for State {
    fn call(&self, _: &[Value]) -> Outcome<Value> {
        Ok(Value::clone(&self.0))
    }
}

fn bind_selector(viewer: Viewer, name: &str, select: Value) -> Value {
    let namespace = namespace_of(name).unwrap_or_default().to_owned();
    Value::function(move |values| {
        let state = Value::Lazy { is_list: false, read: Function::from_callable(State(viewer.state_of(&namespace))) };
        match select.call(&[&[state], values].concat())? {
            Value::Function(with_system) => with_system.call(&[Value::System]),
            selected => Ok(selected),
        }
    })
}

fn run_after_load(script: &Script, function: &Value) -> Outcome<()> {
    let returned = function.call(&[])?;
    inject(script.viewer(), &argument(returned.items(), 0));
    script.watch(Ok(argument(returned.items(), 1)));
    members::refresh(script.viewer());
    Ok(())
}

fn inject(viewer: Viewer, values: &Value) {
    for (name, value) in values.entries() {
        viewer.system().set_root_inject(name, value.clone());
    }
}

fn check_keys(what: &str, object: &Value, known: &[&str]) -> Outcome<()> {
    let Value::Object(entries) = object else {
        return Err(format!("{what} must give an object, with any of {}.", known.join(", ")).into());
    };
    match entries.iter().find(|(key, _)| !known.contains(&key.as_str())) {
        Some((key, _)) => Err(format!("{what} cannot have \"{key}\", only {}.", known.join(", ")).into()),
        None => Ok(()),
    }
}

fn functions_in(parts: &Value, part: &str) -> Outcome<Vec<(String, Value)>> {
    let members = parts.get(part).entries().to_vec();
    match members.iter().find(|(_, value)| !matches!(value, Value::Function(_))) {
        Some((name, _)) => Err(format!("{part}.{name} must be a function.").into()),
        None => Ok(members),
    }
}
