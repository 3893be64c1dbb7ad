//! The typed props of the viewer's components, as a script sees them and gives them.

use std::{
    any::{Any, TypeId},
    rc::Rc,
};

use leptos::prelude::*;
use speclens_openapi::{Node, Operation, Target, schema::Schema};

use super::{listing, members::spec_part};
use crate::viewer_core::{
    Viewer,
    registry::{Failure, PluginError, UntypedProps, Value, argument},
    slots::{INFO, InputProps, ListedOperation, ListedTag, NamedSchema, SchemeProps},
};

/// The props that say which thing a component is about. When they change, it is drawn anew.
pub const SUBJECT: [&str; 4] = ["path", "method", "tag", "name"];

/// The props of the component `name`, for a script. Reactive. Types that are not listed here give none.
pub fn write(viewer: Viewer, name: &str, props: &dyn Any) -> Value {
    if let Some(untyped) = props.downcast_ref::<UntypedProps>() {
        untyped.try_get().unwrap_or_default()
    } else if let Some(input) = props.downcast_ref::<InputProps>() {
        write_input(input)
    } else if let Some(&operation) = props.downcast_ref() {
        write_operation(operation, operation.tags().next())
    } else if let Some(&ListedOperation { operation, target }) = props.downcast_ref() {
        let tag = if let Target::Operation { tag, .. } = target { viewer.outline().tags.get(tag) } else { None };
        write_operation(operation, tag.map(|tag| tag.name))
    } else if let Some(listed) = props.downcast_ref::<ListedTag>() {
        let tags = listing::write_tags(viewer, std::slice::from_ref(listed));
        let (name, details) = tags.entries().first().cloned().unwrap_or_default();
        Value::object([("tag", name.into()), ("tagObj", details)])
    } else if let Some(Failure { name, error, .. }) = props.downcast_ref() {
        Value::object([("name", name.as_str().into()), ("error", Value::Error(error.clone()))])
    } else if let Some(&NamedSchema { name, node }) = props.downcast_ref() {
        Value::object([("name", name.into()), ("schema", Value::immutable(node))])
    } else if let Some(SchemeProps { scheme, .. }) = props.downcast_ref() {
        let written = viewer.spec().security_schemes().into_iter().find(|(name, _)| *name == scheme.name);
        let schema = written.map(|(_, node)| Value::immutable(node));
        Value::object([("name", scheme.name.into()), ("schema", schema.into())])
    } else if name == INFO.name {
        Value::object([("info", spec_part(viewer, "info")), ("url", viewer.client().spec_address().into())])
    } else {
        Value::object([])
    }
}

/// Props of the type `wanted`, from what a script gives and from those of the component that it stands in.
pub fn read(viewer: Viewer, wanted: TypeId, given: Signal<Value>, around: Option<Rc<dyn Any>>) -> Option<Box<dyn Any>> {
    let around = around.as_deref().unwrap_or(&());
    let now = given.try_get_untracked()?;
    Some(if wanted == TypeId::of::<UntypedProps>() {
        Box::new(given)
    } else if wanted == TypeId::of::<InputProps>() {
        Box::new(read_input(given, around.downcast_ref::<InputProps>()?.clone()))
    } else if wanted == TypeId::of::<Operation>() {
        Box::new(read_operation(viewer, &now, around)?)
    } else if wanted == TypeId::of::<ListedOperation>() {
        Box::new(read_listed_operation(viewer, &now, around)?)
    } else if wanted == TypeId::of::<ListedTag>() {
        Box::new(read_listed_tag(viewer, &now, around)?)
    } else if wanted == TypeId::of::<NamedSchema>() {
        let name = now.get("name").as_text().or(around.downcast_ref::<NamedSchema>().map(|it| it.name))?.to_owned();
        let (name, node) = viewer.spec().schemas().into_iter().find(|(other, _)| *other == name)?;
        Box::new(NamedSchema { name, node })
    } else if wanted == TypeId::of::<Failure>() {
        let name = now.get("name").to_text();
        let error = around.downcast_ref::<Failure>().map_or_else(PluginError::default, |it| it.error.clone());
        Box::new(Failure { source: name.clone(), name, error })
    } else if wanted == TypeId::of::<()>() {
        Box::new(())
    } else {
        copy(around).filter(|copied| (**copied).type_id() == wanted)?
    })
}

/// Whether a script can stand in for a component with these props.
pub fn is_supported(props: TypeId) -> bool {
    copiers().iter().any(|copier| copier.props == props)
}

pub fn copy(props: &dyn Any) -> Option<Box<dyn Any>> {
    copiers().iter().find_map(|copier| (copier.copy)(props))
}

/// Adds the keywords of a schema, and of those that it refers to or joins, to an `Object` or `Map`.
pub fn keywords(schema: &Schema, empty: Value, convert: fn(Node<'static>) -> Value) -> Value {
    let all = schema.parts().iter().rev().flat_map(|part| part.entries()).filter(|(key, _)| *key != "$ref");
    all.fold(empty, |keywords, (key, node)| keywords.with(key, convert(node)))
}

/// Clones props of one type, and gives `None` for any other.
struct Copier {
    props: TypeId,
    copy: fn(&dyn Any) -> Option<Box<dyn Any>>,
}

fn copiers() -> Vec<Copier> {
    fn of<P: Any + Clone>() -> Copier {
        Copier { props: TypeId::of::<P>(), copy: |props| Some(Box::new(props.downcast_ref::<P>()?.clone())) }
    }
    vec![
        of::<()>(),
        of::<UntypedProps>(),
        of::<InputProps>(),
        of::<Operation>(),
        of::<ListedOperation>(),
        of::<ListedTag>(),
        of::<NamedSchema>(),
        of::<SchemeProps>(),
        of::<Failure>(),
    ]
}

fn write_operation(operation: Operation, tag: Option<&str>) -> Value {
    let own = [
        ("path", operation.path.into()),
        ("method", operation.method.to_lowercase().into()),
        ("tag", tag.into()),
        ("operationId", operation.id().into()),
        ("summary", operation.summary().into()),
        ("op", Value::immutable(operation.node)),
    ];
    let whole = Value::map(own.clone());
    Value::object(own).with("operation", whole.clone()).with("operationProps", whole)
}

fn read_operation(viewer: Viewer, given: &Value, around: &dyn Any) -> Option<Operation> {
    let around = around.downcast_ref().copied().or(around.downcast_ref().map(|it: &ListedOperation| it.operation));
    let is_named = |operation: &Operation| listing::names_operation(given, operation);
    let same = around.filter(|operation| given.get("path").is_nothing() || is_named(operation));
    same.or_else(|| viewer.outline().operations.iter().copied().find(is_named))
}

fn read_listed_tag(viewer: Viewer, given: &Value, around: &dyn Any) -> Option<ListedTag> {
    let tag = listing::tag_named(viewer, &given.get("tag").to_text());
    if let Some(same) = around.downcast_ref::<ListedTag>()
        && tag.is_none_or(|tag| tag == same.tag)
    {
        return Some(same.clone());
    }
    let tag = tag?;
    Some(ListedTag { tag, operations: viewer.outline().tags.get(tag)?.operations.clone() })
}

fn read_listed_operation(viewer: Viewer, given: &Value, around: &dyn Any) -> Option<ListedOperation> {
    let operation = read_operation(viewer, given, around)?;
    if let Some(same) = around.downcast_ref::<ListedOperation>().filter(|it| it.operation == operation) {
        return Some(*same);
    }
    let index = viewer.outline().operations.iter().position(|other| *other == operation)?;
    let tag = listing::tag_named(viewer, &given.get("tag").to_text());
    let target =
        tag.map(|tag| Target::Operation { tag, operation: index }).or_else(|| viewer.links().first_place_of(index))?;
    Some(ListedOperation { operation, target })
}

fn write_input(input: &InputProps) -> Value {
    let on_change = input.on_change;
    let schema = input.schema.clone();
    let on_change = Value::function(move |values| {
        untrack(|| on_change.try_run(argument(values, 0).to_text()));
        Ok(Value::Undefined)
    });
    let errors = input.errors.try_get().unwrap_or_default().into_iter().map(Value::from).collect();
    Value::object([
        ("value", input.value.try_get().into()),
        ("onChange", on_change),
        ("schema", Value::lazy_map(move || keywords(&schema, Value::map([]), Value::immutable))),
        ("errors", Value::List(errors)),
        ("required", input.required.into()),
        ("description", input.name.as_str().into()),
        ("id", input.id.as_str().into()),
        ("dataParam", input.hook.as_deref().into()),
    ])
}

fn read_input(given: Signal<Value>, around: InputProps) -> InputProps {
    let InputProps { value, on_change, .. } = around;
    let prop = move |name| given.try_with(|given| given.get(name)).unwrap_or_default();
    let value = Signal::derive(move || match prop("value") {
        Value::Undefined => value.try_get().unwrap_or_default(),
        given => given.to_text(),
    });
    let on_change = Callback::new(move |text: String| {
        if let Value::Function(handler) = untrack(|| prop("onChange")) {
            let _ = handler.call(&[text.into()]);
        } else {
            on_change.try_run(text);
        }
    });
    InputProps { value, on_change, ..around }
}
