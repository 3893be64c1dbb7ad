//! Scripts' components in the registry, and the registry's components in scripts.

use std::{
    any::{Any, TypeId},
    rc::Rc,
};

use leptos::prelude::*;
use send_wrapper::SendWrapper;

use super::{
    Script, props,
    sandbox::Borrowed,
    tree::{Native, Scope, Source, draw_tree},
};
use crate::{
    ui::afresh_if,
    viewer_core::{
        Viewer,
        registry::{Draw, Outcome, Rendered, UntypedProps, Value, owned},
        slots::{InputProps, STANDALONE_LAYOUT},
    },
};

const ERROR_BOUNDARY: &str = "ErrorBoundary";
const INPUT_PREFIX: &str = "JsonSchema_";

pub fn install(script: &Script, name: &str, component: Value) -> Outcome<()> {
    let system = script.viewer().system();
    let before = system.component(name);
    let props = match &before {
        Some(entry) => check_props(name, entry.props)?,
        None if name.starts_with(INPUT_PREFIX) => TypeId::of::<InputProps>(),
        None => TypeId::of::<UntypedProps>(),
    };
    script.run("register", std::slice::from_ref(&component))?;
    system.set_component(name, props, replacement(script, name, component, before.map(|entry| entry.draw)));
    Ok(())
}

pub fn wrap(script: &Script, name: &str, factory: &Value) -> Outcome<()> {
    let viewer = script.viewer();
    let Some(entry) = viewer.system().component(name) else {
        viewer.warn(script.name(), &format!("It wraps the component {name}, which does not exist."));
        return Ok(());
    };
    let props = check_props(name, entry.props)?;
    let mut outcome = Ok(Value::Undefined);
    viewer.system().wrap_component(name, &mut |inner, before| {
        let own_name = name.to_owned();
        let draw =
            move |props| inner(viewer, props).unwrap_or_else(|cause| viewer.draw_failure(&own_name, cause.into()));
        let original =
            native(viewer, format!("{name} {}", viewer.unique_id()), Source::Wrapped, name, props, Rc::new(draw));
        script.name_original(name, &original);
        let wrapper = factory.call(&[original, Value::System]).and_then(|wrapper| match wrapper {
            Value::Function(_) => Ok(wrapper),
            _ => Err(format!("The wrapper of {name} must return a component.").into()),
        });
        outcome = wrapper.clone().and_then(|wrapper| script.run("register", &[wrapper]));
        wrapper.map_or(before.clone(), |wrapper| replacement(script, name, wrapper, Some(before)))
    });
    outcome.map(drop)
}

/// What `getComponent` gives: it draws whatever is under the name when it is drawn.
pub fn named(viewer: Viewer, name: &str) -> Option<Value> {
    let props = viewer.system().component(name)?.props;
    let own_name = name.to_owned();
    let draw = Rc::new(move |props| viewer.render_erased(&own_name, props));
    Some(native(viewer, name.to_owned(), Source::Registry, name, props, draw))
}

pub fn install_error_boundary(viewer: Viewer) {
    let draw = |viewer: Viewer, props: Box<dyn Any>| -> Rendered {
        let props = *props.downcast::<UntypedProps>().map_err(|_| "It needs children.")?;
        let name = props.try_with_untracked(|props| props.get("targetName").to_text()).unwrap_or_default();
        let children = Signal::derive(move || props.try_with(|props| props.get("children")).unwrap_or_default());
        Ok(viewer.draw_in_boundary(&name, Box::new(|| draw_tree(viewer, children))))
    };
    viewer.system().set_component(ERROR_BOUNDARY, TypeId::of::<UntypedProps>(), Rc::new(draw));
}

pub fn with_error_boundary(viewer: Viewer, component: Value) -> Value {
    let Value::Function(function) = &component else { return Value::Null };
    let (name, key) = if let Some(own) = function.downcast::<Borrowed>() {
        (own.name.clone(), format!("{} {}", own.script.name(), own.identity))
    } else if let Some(native) = function.downcast::<Native>() {
        (native.key.clone(), native.key.clone())
    } else {
        Default::default()
    };
    Native::value(format!("{ERROR_BOUNDARY} {key}"), Source::BoundaryAround(function.clone()), move |props| {
        viewer.draw_in_boundary(&name, Box::new(|| draw_tree(viewer, element_of(component.clone(), props))))
    })
}

fn check_props(name: &str, props: TypeId) -> Outcome<TypeId> {
    let is_replaceable = props::is_supported(props) && name != ERROR_BOUNDARY;
    if is_replaceable {
        Ok(props)
    } else {
        Err(format!("A script cannot replace or wrap the component {name}.").into())
    }
}

fn native(
    viewer: Viewer,
    key: String,
    source: Source,
    name: &str,
    wanted: TypeId,
    draw: Rc<dyn Fn(Box<dyn Any>) -> AnyView>,
) -> Value {
    let name = name.to_owned();
    Native::value(key, source, move |given| match props::read(viewer, wanted, given, Scope::current().typed_props()) {
        Some(props) => draw(props),
        None => viewer.draw_failure(&name, "Its props name nothing in this spec.".to_owned().into()),
    })
}

/// A script's component, under its name in the registry.
struct Replacement {
    script: Script,
    name: String,
    component: Value,
    /// What was under the name before.
    before: Option<Draw>,
}

/// Draws the script's component for as long as the plugin is enabled, and then the one that it replaced.
fn replacement(script: &Script, name: &str, component: Value, before: Option<Draw>) -> Draw {
    let replacement = Replacement { script: script.clone(), name: name.to_owned(), component, before };
    let replacement = SendWrapper::new(Rc::new(replacement));
    Rc::new(move |viewer, props| {
        let replacement = replacement.clone();
        let script = replacement.script.clone();
        let props = SendWrapper::new(Rc::<dyn Any>::from(props));
        let draw = move |is_enabled: bool| {
            let Replacement { script, name, component, before } = &**replacement;
            if !is_enabled {
                return draw_instead(viewer, name, before.as_ref(), &**props);
            }
            let (own_name, own_props) = (name.clone(), props.clone());
            let given = Signal::derive(move || props::write(viewer, &own_name, &**own_props));
            owned(Box::new(|| {
                Scope::current().inside(script, name, Rc::clone(&props)).provide();
                draw_tree(viewer, element_of(component.clone(), given))
            }))
        };
        Ok(afresh_if(move || script.is_enabled(), draw))
    })
}

fn draw_instead(viewer: Viewer, name: &str, before: Option<&Draw>, props: &dyn Any) -> AnyView {
    let Some(props) = props::copy(props) else { return ().into_any() };
    if let Some(before) = before {
        before(viewer, props).unwrap_or_else(|cause| viewer.draw_failure(name, cause.into()))
    } else if let Some(type_and_format) = name.strip_prefix(INPUT_PREFIX) {
        let by_type = type_and_format.split_once('_').map(|(type_name, _)| format!("{INPUT_PREFIX}{type_name}"));
        let by_type = by_type.filter(|name| viewer.system().component(name).is_some());
        viewer.render_erased(by_type.as_deref().unwrap_or("JsonSchema_string"), props)
    } else if name == viewer.options().layout {
        viewer.render(STANDALONE_LAYOUT, ())
    } else {
        ().into_any()
    }
}

fn element_of(component: Value, props: Signal<Value>) -> Signal<Value> {
    Signal::derive(move || Value::element(component.clone(), props.try_get().unwrap_or_default()))
}
