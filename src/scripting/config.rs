//! A script's `config` export: the options that are functions, and any others that it sets.

use std::rc::Rc;

use speclens_client::Pending;
use speclens_openapi::Document;

use super::{Script, functions::replace, http, listing, props};
use crate::viewer_core::{
    registry::{Hook, Outcome, Value},
    slots::{
        MODEL_PROPERTY_MACRO, ON_COMPLETE, OPERATIONS_SORTER, PARAMETER_MACRO, REQUEST_INTERCEPTOR,
        RESPONSE_INTERCEPTOR, TAGS_SORTER,
    },
};

pub const FUNCTIONS: [&str; 7] = [
    "requestInterceptor",
    "responseInterceptor",
    "parameterMacro",
    "modelPropertyMacro",
    "tagsSorter",
    "operationsSorter",
    "onComplete",
];
/// A configuration written for Swagger UI always has some of these, which here the browser's tab decides.
const PLACEMENT: [&str; 3] = ["url", "dom_id", "domNode"];

pub fn install(script: &Script, config: &Value) -> Outcome<()> {
    let mut options = serde_json::Map::new();
    for (name, value) in config.entries().iter().filter(|(name, _)| !PLACEMENT.contains(&name.as_str())) {
        if let Value::Function(_) = value {
            install_function(script, name, value.clone())?;
        } else {
            options.insert(name.clone(), value.to_json());
        }
    }
    if !options.is_empty() {
        script.viewer().apply_config(script.name(), &options.into());
    }
    Ok(())
}

fn install_function(script: &Script, name: &str, function: Value) -> Outcome<()> {
    let viewer = script.viewer();
    let owner = script.clone();
    match name {
        "requestInterceptor" => intercept(
            script,
            &REQUEST_INTERCEPTOR,
            move |request| function.call(&[http::write_request(request)]),
            |value, request| http::read_request(value, &request),
        ),
        "responseInterceptor" => intercept(
            script,
            &RESPONSE_INTERCEPTOR,
            move |response| owner.run("interceptResponse", &[function.clone(), http::write_response(response)]),
            http::read_response,
        ),
        "parameterMacro" => replace(script, &PARAMETER_MACRO, move |(operation, parameter)| {
            Ok(read_default(function.call(&[Value::plain(operation.node), Value::plain(parameter.node)])?))
        }),
        "modelPropertyMacro" => replace(script, &MODEL_PROPERTY_MACRO, move |property| {
            Ok(read_default(function.call(&[props::keywords(&property.schema, Value::object([]), Value::plain)])?))
        }),
        "tagsSorter" => replace(script, &TAGS_SORTER, move |tags| {
            let name = |tag: usize| viewer.outline().tags.get(tag).map(|tag| tag.name).into();
            sort(&owner, tags, tags.iter().map(|listed| name(listed.tag)).collect(), &function)
        }),
        "operationsSorter" => replace(script, &OPERATIONS_SORTER, move |indexes| {
            sort(&owner, indexes, indexes.iter().map(|&it| listing::write_operation(viewer, it)).collect(), &function)
        }),
        "onComplete" => {
            let before = viewer.system().function(&ON_COMPLETE);
            let on_complete = move |viewer, ()| {
                if let Some(before) = &before {
                    before(viewer, ());
                }
                owner.watch(function.call(&[]));
                Some(())
            };
            viewer.system().set_function(&ON_COMPLETE, Rc::new(on_complete));
        }
        _ => return Err(format!("config.{name} cannot be a function. These can: {}.", FUNCTIONS.join(", ")).into()),
    }
    Ok(())
}

/// Runs after the interceptors of earlier plugins. A failure stops this request; later ones go on without the plugin.
fn intercept<T: 'static>(
    script: &Script,
    hook: &Hook<T, Pending<Result<T, String>>>,
    call: impl Fn(&T) -> Outcome<Value> + 'static,
    read: fn(&Value, T) -> Outcome<T>,
) {
    let system = script.viewer().system();
    let script = script.clone();
    let before = system.function(hook);
    let call = Rc::new(call);
    let interceptor = move |viewer, mut message: T| {
        let (script, before, call) = (script.clone(), before.clone(), call.clone());
        Some(Box::pin(async move {
            if let Some(before) = before {
                message = before(viewer, message).ok_or("An interceptor gave no answer.")?.await?;
            }
            if script.is_gone() {
                return Ok(message);
            }
            let returned = script.settle(call(&message)).await;
            returned.and_then(|value| read(&value, message)).map_err(|error| script.fail(error).to_string())
        }) as Pending<_>)
    };
    system.set_function(hook, Rc::new(interceptor));
}

/// The engine sorts, because a comparison that contradicts itself would make Rust's sort panic.
fn sort<T: Clone>(script: &Script, items: &[T], values: Vec<Value>, compare: &Value) -> Outcome<Vec<T>> {
    let order = script.run("order", &[Value::Array(values), compare.clone()])?;
    let mut unplaced: Vec<_> = items.iter().cloned().map(Some).collect();
    let mut take =
        |index: &Value| if let Value::Number(at) = index { unplaced.get_mut(*at as usize)?.take() } else { None };
    Ok(order.items().iter().filter_map(&mut take).collect())
}

fn read_default(value: Value) -> Option<speclens_openapi::Value> {
    if value.is_nothing() {
        return None;
    }
    let document = Document::parse_as(value.to_json().to_string(), speclens_openapi::Format::Json);
    Some(document.root().to_value())
}
