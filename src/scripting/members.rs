//! The members of the `system` that a script is given.

use leptos::prelude::*;

use super::{Script, components, functions, listing, sandbox::nested};
use crate::viewer_core::{
    Viewer,
    registry::{Hook, PluginError, UntypedHook, Value, argument, namespace_of},
    slots::ListedTag,
};

/// The installed scripts. Kept in the registry, so that it ends with the installation.
const SCRIPTS: Hook<(), Vec<Script>> = Hook::new("scripts");

/// Gives `script` the system, now and after each later change.
pub fn admit(script: &Script) {
    let viewer = script.viewer();
    let mut scripts = viewer.call(SCRIPTS, ()).unwrap_or_else(|| {
        install_for_scripts(viewer);
        Vec::new()
    });
    scripts.push(script.clone());
    viewer.system().set_function(&SCRIPTS, std::rc::Rc::new(move |_, ()| Some(scripts.clone())));
    refresh(viewer);
}

pub fn installed(viewer: Viewer) -> Vec<Script> {
    viewer.call(SCRIPTS, ()).unwrap_or_default()
}

pub fn refresh(viewer: Viewer) {
    let members = members(viewer);
    for script in installed(viewer) {
        name_functions(&script, "system", &members);
        // A script that fails here has been reported.
        let _ = script.run("extendSystem", std::slice::from_ref(&members));
    }
}

/// Names each function by its path, such as `system.specActions.updateSpec`.
fn name_functions(script: &Script, path: &str, value: &Value) {
    match value {
        Value::Function(function) => script.name_function(path.to_owned(), function),
        Value::Strict(_, group) => name_functions(script, path, group),
        _ => {
            for (key, member) in value.entries() {
                name_functions(script, &format!("{path}.{key}"), member);
            }
        }
    }
}

fn members(viewer: Viewer) -> Value {
    let mut groups = Value::object([]);
    for name in viewer.system().function_names() {
        let Some(present) = functions::untyped(viewer, &name) else { continue };
        let (group, member, function) = match name.split_once('.') {
            Some((group, member)) if namespace_of(&name).is_some() => (group, member, bound_late(viewer, name.clone())),
            // Bound now, so that a plugin can keep a function of `fn` and call it from the one that replaces it.
            _ => ("fn", name.as_str(), present),
        };
        let grown = Value::Object(groups.get(group).entries().to_vec()).with(member, function);
        groups = groups.with(group, grown);
    }
    let strict = |(name, group): &(String, Value)| (name.clone(), Value::Strict(name.clone(), Box::new(group.clone())));
    Value::Object(groups.entries().iter().map(strict).chain(viewer.system().root_injects()).collect())
}

/// Goes through the wrappers of later plugins too.
fn bound_late(viewer: Viewer, name: String) -> Value {
    Value::function(move |values| nested(|| functions::untyped(viewer, &name).unwrap_or_default().call(values)))
}

/// What only scripts need, since Rust reads the same things from the viewer directly.
fn install_for_scripts(viewer: Viewer) {
    let system = viewer.system();
    let function = |name: &str, call: fn(Viewer, &[Value]) -> Value| {
        let hook = UntypedHook::named(name.to_owned());
        system.set_function(&hook, std::rc::Rc::new(move |viewer, values| Some(Ok(call(viewer, &values)))));
    };
    function("specSelectors.specStr", |viewer, _| viewer.spec().document().source().into());
    function("specSelectors.specJson", |viewer, _| Value::immutable(viewer.spec().root()));
    function("specSelectors.info", |viewer, _| spec_part(viewer, "info"));
    function("specSelectors.version", |viewer, _| spec_part(viewer, "info").get("version"));
    function("specSelectors.servers", |viewer, _| spec_part(viewer, "servers"));
    function("specSelectors.isOAS3", |viewer, _| {
        (viewer.spec().version() > speclens_openapi::Version::Swagger2).into()
    });
    function("specSelectors.definitions", |viewer, _| named_parts(viewer.spec().schemas()));
    function("specSelectors.securityDefinitions", |viewer, _| named_parts(viewer.spec().security_schemes()));
    function("specSelectors.taggedOperations", |viewer, _| {
        let tags = viewer.outline().tags.iter().enumerate();
        let listed: Vec<_> = tags.map(|(tag, it)| ListedTag { tag, operations: it.operations.clone() }).collect();
        listing::write_tags(viewer, &listed)
    });
    function("withErrorBoundary", |viewer, values| components::with_error_boundary(viewer, argument(values, 0)));
    components::install_error_boundary(viewer);
    super::auth::install(viewer);

    system
        .set_root_inject("getConfigs", Value::function(move |_| Ok(Value::from_json(&viewer.settings().to_config()))));
    system.set_root_inject("getComponent", Value::function(move |values| get_component(viewer, values)));
}

pub fn spec_part(viewer: Viewer, key: &str) -> Value {
    let spec = viewer.spec();
    spec.root().get(key).and_then(|node| spec.resolve(node).ok()).map(Value::immutable).into()
}

fn named_parts(parts: Vec<(&'static str, speclens_openapi::Node<'static>)>) -> Value {
    Value::map(parts.into_iter().map(|(name, node)| (name, Value::immutable(node))))
}

/// Every component gets the system as props, so the second argument, `container`, changes nothing.
fn get_component(viewer: Viewer, values: &[Value]) -> Result<Value, PluginError> {
    let name = argument(values, 0).to_text();
    let component = untrack(|| components::named(viewer, &name));
    if component.is_none() && !argument(values, 2).get("failSilently").is_truthy() {
        web_sys::console::warn_1(&format!("Speclens has no component named {name}.").into());
    }
    Ok(component.unwrap_or(Value::Null))
}
