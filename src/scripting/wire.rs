//! Values as JSON, to and from extension/script/guest/wire.js.
//!
//! Scalars and plain objects stand for themselves. Everything else is an array that starts with its kind, such as
//! `["list", 1, 2]`. What cannot be copied is lent under a number, and comes back as `["yours", number]`.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use crate::viewer_core::registry::{Element, Function, Value};

/// The numbers under which the two sides lend things to each other.
pub trait Handles {
    fn lend(&self, value: &Value) -> u32;
    fn lent(&self, handle: u32) -> Value;
    fn borrow(&self, handle: u32, identity: u32, name: &str) -> Function;
    /// The script's own number, if the function was borrowed from it.
    fn borrowed_as(&self, function: &Function) -> Option<u32>;
}

pub fn encode(value: &Value, handles: &dyn Handles) -> Json {
    let inner = |value: &Value| encode(value, handles);
    let tagged =
        |kind: &str, parts: &mut dyn Iterator<Item = Json>| std::iter::once(kind.into()).chain(parts).collect();
    match value {
        Value::Undefined => json!(["undefined"]),
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::Text(_) => value.to_json(),
        Value::Array(items) => tagged("array", &mut items.iter().map(inner)),
        Value::List(items) => tagged("list", &mut items.iter().map(inner)),
        Value::Map(entries) => {
            tagged("map", &mut entries.iter().flat_map(|(key, it)| [key.as_str().into(), inner(it)]))
        }
        Value::Object(entries) => Json::Object(entries.iter().map(|(key, it)| (key.clone(), inner(it))).collect()),
        Value::Lazy { is_list, .. } => json!(["lazy", handles.lend(value), is_list]),
        Value::Function(function) | Value::Opaque(function) => match (handles.borrowed_as(function), value) {
            (Some(handle), _) => json!(["yours", handle]),
            (None, Value::Opaque(_)) => json!(["opaque", handles.lend(value)]),
            (None, _) => json!(["function", handles.lend(value)]),
        },
        Value::Promise(subscribe) => json!(["promise", inner(&Value::Function(subscribe.clone()))]),
        Value::Element(element) => json!(["element", inner(&element.kind), element.key, inner(&element.props)]),
        Value::Error(error) => json!(["error", error]),
        Value::System => json!(["system"]),
        Value::Strict(name, members) => json!(["strict", name, inner(members)]),
    }
}

/// The script can tamper with its end, so anything malformed is read as `Undefined`.
pub fn decode(json: &Json, handles: &dyn Handles) -> Value {
    let inner = |json: &Json| decode(json, handles);
    let (kind, parts) = match json {
        Json::Object(entries) => return Value::object(entries.iter().map(|(key, it)| (key.as_str(), inner(it)))),
        Json::Array(items) => items.split_first().unwrap_or((&Json::Null, &[])),
        scalar => return Value::from_json(scalar),
    };
    match (kind.as_str().unwrap_or_default(), parts) {
        ("array", items) => Value::Array(items.iter().map(inner).collect()),
        ("list", items) => Value::List(items.iter().map(inner).collect()),
        ("map", items) => {
            Value::map(items.as_chunks().0.iter().filter_map(|[key, value]| Some((key.as_str()?, inner(value)))))
        }
        ("function", [handle, identity, Json::String(name)]) => {
            Value::Function(handles.borrow(number(handle), number(identity), name))
        }
        ("opaque", [handle]) => Value::Opaque(handles.borrow(number(handle), number(handle), "")),
        ("yours", [handle]) => handles.lent(number(handle)),
        ("promise", [subscribe]) => match inner(subscribe) {
            Value::Function(subscribe) => Value::Promise(subscribe),
            _ => Value::Undefined,
        },
        ("element", [kind, key, props]) => {
            let key = key.as_str().map(str::to_owned);
            Value::Element(Arc::new(Element { kind: inner(kind), key, props: inner(props) }))
        }
        ("error", [error]) => Value::Error(serde_json::from_value(error.clone()).unwrap_or_default()),
        ("system", []) => Value::System,
        _ => Value::Undefined,
    }
}

pub fn number(json: &Json) -> u32 {
    json.as_u64().and_then(|number| number.try_into().ok()).unwrap_or(u32::MAX)
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::viewer_core::registry::PluginError;

    #[derive(Default)]
    struct TestHandles(RefCell<Vec<Value>>);

    impl Handles for TestHandles {
        fn lend(&self, value: &Value) -> u32 {
            self.0.borrow_mut().push(value.clone());
            self.0.borrow().len() as u32 - 1
        }
        fn lent(&self, handle: u32) -> Value {
            self.0.borrow().get(handle as usize).cloned().unwrap_or_default()
        }
        fn borrow(&self, handle: u32, _: u32, _: &str) -> Function {
            Function::new(move |_| Ok(f64::from(handle).into()))
        }
        fn borrowed_as(&self, _: &Function) -> Option<u32> {
            None
        }
    }

    #[test]
    fn data_comes_back_as_it_went() {
        let check =
            |value: Value| assert_eq!(decode(&encode(&value, &TestHandles::default()), &TestHandles::default()), value);
        check(Value::Undefined);
        check(Value::System);
        check(Value::Array(vec!["map".into(), Value::Null, 1.5.into()]));
        check(Value::map([("b", Value::List(vec![true.into()])), ("a", Value::object([("c", Value::Undefined)]))]));
        check(Value::element("p".into(), Value::object([("children", "text".into())])));
        check(Value::Error(PluginError { message: "no".into(), plugin: Some("a".into()), line: Some(3) }));
    }

    #[test]
    fn functions_are_lent_and_borrowed() {
        let handles = TestHandles::default();
        let function = Value::function(|_| Ok(Value::Null));
        assert_eq!(encode(&function, &handles), json!(["function", 0]));
        assert_eq!(decode(&json!(["yours", 0]), &handles), function);
        assert_eq!(decode(&json!(["function", 7, 7, "f"]), &handles).call(&[]), Ok(7.0.into()));
    }

    #[test]
    fn malformed_values_are_undefined() {
        for json in [json!([]), json!([1]), json!(["yours", -1]), json!(["element"]), json!(["promise", 1])] {
            assert_eq!(decode(&json, &TestHandles::default()), Value::Undefined);
        }
    }
}
