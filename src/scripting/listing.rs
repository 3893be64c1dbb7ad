//! Tags, operations and places, in the shapes that Swagger UI gives them.

use std::collections::HashSet;

use speclens_openapi::{Operation, Target, links::link_name};

use super::functions::Port;
use crate::viewer_core::{
    Viewer,
    registry::{Outcome, Value, argument},
    slots::ListedTag,
};

pub const OPS_FILTER: Port<(Vec<ListedTag>, String), Vec<ListedTag>> = Port {
    write_arguments: |viewer, (tags, phrase)| vec![write_tags(viewer, tags), phrase.clone().into()],
    read_arguments: |viewer, values| Ok((read_tags(viewer, argument(values, 0))?, argument(values, 1).to_text())),
    write_result: |viewer, tags| Ok(write_tags(viewer, &tags)),
    read_result: read_tags,
};

pub const IS_SHOWN: Port<Target, bool> = Port {
    write_arguments: |viewer, target| vec![write_place(viewer, *target)],
    read_arguments: |viewer, values| read_place(viewer, &argument(values, 0)),
    write_result: |_, is_shown| Ok(is_shown.into()),
    read_result: |_, is_shown| Ok(is_shown.is_truthy()),
};

pub fn write_show(viewer: Viewer, &(target, open): &(Target, bool)) -> Vec<Value> {
    vec![write_place(viewer, target), open.into()]
}

pub fn read_show(viewer: Viewer, values: &[Value]) -> Outcome<(Target, bool)> {
    Ok((read_place(viewer, &argument(values, 0))?, values.get(1).is_none_or(Value::is_truthy)))
}

/// Swagger UI's `taggedOperations`: each tag's name, with its `tagDetails` and `operations`.
pub fn write_tags(viewer: Viewer, tags: &[ListedTag]) -> Value {
    Value::map(tags.iter().filter_map(|listed| {
        let tag = viewer.outline().tags.get(listed.tag)?;
        let indexes = listed.operations.clone();
        let details = move || {
            let operations = Value::List(indexes.iter().map(|&index| write_operation(viewer, index)).collect());
            Value::map([("tagDetails", tag.node.map(Value::immutable).into()), ("operations", operations)])
        };
        Some((tag.name, Value::lazy_map(details)))
    }))
}

pub fn write_operation(viewer: Viewer, index: usize) -> Value {
    let Some(operation) = viewer.outline().operations.get(index) else { return Value::Undefined };
    let method = operation.method.to_lowercase();
    Value::map([
        ("id", format!("{method}-{}", operation.path).into()),
        ("path", operation.path.into()),
        ("method", method.into()),
        ("operation", Value::immutable(operation.node)),
    ])
}

/// Whether `value` has the operation's `path` and `method`.
pub fn names_operation(value: &Value, operation: &Operation) -> bool {
    value.get("path").as_text() == Some(operation.path)
        && value.get("method").to_text().eq_ignore_ascii_case(operation.method)
}

pub fn tag_named(viewer: Viewer, name: &str) -> Option<usize> {
    viewer.outline().tags.iter().position(|tag| tag.name == name)
}

/// Tags and operations that the spec does not have are left out, and so are repeats.
fn read_tags(viewer: Viewer, value: Value) -> Outcome<Vec<ListedTag>> {
    let Value::Map(entries) = value else {
        return Err("opsFilter must return a Map of tags, like the one that it is given.".to_owned().into());
    };
    let outline = viewer.outline();
    let read = |(name, details): (String, Value)| {
        let tag = tag_named(viewer, &name)?;
        let own = &outline.tags.get(tag)?.operations;
        let index_of = |item: &Value| {
            let (path, method) = (item.get("path").to_text(), item.get("method").to_text());
            let is_named = |it: &Operation| it.path == path && it.method.eq_ignore_ascii_case(&method);
            own.iter().copied().find(|&index| outline.operations.get(index).is_some_and(is_named))
        };
        let mut seen = HashSet::new();
        let listed = details.get("operations");
        Some(ListedTag {
            tag,
            operations: listed.items().iter().filter_map(index_of).filter(|it| seen.insert(*it)).collect(),
        })
    };
    Ok(entries.into_iter().filter_map(read).collect())
}

fn write_place(viewer: Viewer, target: Target) -> Value {
    let outline = viewer.outline();
    let tag_name = |tag: usize| outline.tags.get(tag).map(|tag| tag.name).into();
    Value::Array(match target {
        Target::Tag(tag) => vec!["operations-tag".into(), tag_name(tag)],
        Target::Operation { tag, operation } => {
            vec!["operations".into(), tag_name(tag), outline.operations.get(operation).map(|it| link_name(*it)).into()]
        }
        Target::Schemas => vec!["components".into(), "schemas".into()],
        Target::Schema(name) => vec!["components".into(), "schemas".into(), name.into()],
    })
}

fn read_place(viewer: Viewer, value: &Value) -> Outcome<Target> {
    let outline = viewer.outline();
    let operation_in = |tag: usize, name: &str| {
        let is_named = |index: &usize| outline.operations.get(*index).is_some_and(|it| link_name(*it) == name);
        Some(Target::Operation { tag, operation: outline.tags.get(tag)?.operations.iter().copied().find(is_named)? })
    };
    let place = match value.items().iter().filter_map(Value::as_text).collect::<Vec<_>>().as_slice() {
        ["operations-tag", tag] => tag_named(viewer, tag).map(Target::Tag),
        ["operations", tag, name] => tag_named(viewer, tag).and_then(|tag| operation_in(tag, name)),
        ["components", "schemas"] | ["definitions"] => Some(Target::Schemas),
        ["components", "schemas", name] | ["definitions", name] => viewer.links().schema(name),
        _ => None,
    };
    place.ok_or_else(|| format!("{} names no tag, operation or schema of this spec.", value.to_json()).into())
}
