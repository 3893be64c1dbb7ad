//! The untyped values that plugins share: state, action payloads, and all that a script sends or receives.

use std::{any::Any, fmt, rc::Rc, sync::Arc};

use send_wrapper::SendWrapper;
use speclens_openapi::{Kind, Node};

use super::{Outcome, PluginError};

/// Named as a script sees them: `List` and `Map` are Immutable's.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Undefined,
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
    List(Vec<Value>),
    Map(Vec<(String, Value)>),
    /// A `List` or `Map` that is made when it is read, so that handing out a large spec costs nothing.
    Lazy {
        is_list: bool,
        read: Function,
    },
    Function(Function),
    /// The function takes `resolve` and `reject`.
    Promise(Function),
    Element(Arc<Element>),
    Error(PluginError),
    /// The receiver's own `system`.
    System,
    /// An object under this name, whose missing members are errors.
    Strict(String, Box<Value>),
    /// Means something only to the script that made it, such as a `Date`.
    Opaque(Function),
}

/// What `React.createElement` makes.
#[derive(Debug, PartialEq)]
pub struct Element {
    /// A tag name, a component, or `Null` for a fragment.
    pub kind: Value,
    pub key: Option<String>,
    pub props: Value,
}

#[derive(Clone)]
pub struct Function(SendWrapper<Rc<dyn Callable>>);

pub trait Callable: Any {
    fn call(&self, arguments: &[Value]) -> Outcome<Value>;
}

impl Value {
    pub fn object<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
        Value::Object(entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    }

    pub fn map<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
        Value::Map(entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    }

    pub fn lazy_map(read: impl Fn() -> Value + 'static) -> Value {
        Value::Lazy { is_list: false, read: Function::new(move |_| Ok(read())) }
    }

    pub fn function(call: impl Fn(&[Value]) -> Outcome<Value> + 'static) -> Value {
        Value::Function(Function::new(call))
    }

    pub fn element(kind: Value, props: Value) -> Value {
        Value::Element(Arc::new(Element { kind, key: None, props }))
    }

    /// A part of a document, as `Map`s and `List`s.
    pub fn immutable(node: Node<'static>) -> Value {
        match node.kind() {
            Kind::Object => {
                Value::lazy_map(move || Value::map(node.entries().map(|(key, it)| (key, Value::immutable(it)))))
            }
            Kind::Array => {
                let read = Function::new(move |_| Ok(Value::List(node.items().map(Value::immutable).collect())));
                Value::Lazy { is_list: true, read }
            }
            _ => Value::plain(node),
        }
    }

    /// A part of a document, as objects and arrays.
    pub fn plain(node: Node) -> Value {
        Value::parse(&node.to_value().to_json()).unwrap_or_default()
    }

    pub fn parse(json: &str) -> Option<Value> {
        serde_json::from_str(json).ok().as_ref().map(Value::from_json)
    }

    pub fn from_json(json: &serde_json::Value) -> Value {
        match json {
            serde_json::Value::Null => Value::Null,
            serde_json::Value::Bool(flag) => Value::Bool(*flag),
            serde_json::Value::Number(number) => number.as_f64().map_or(Value::Null, Value::Number),
            serde_json::Value::String(text) => Value::Text(text.clone()),
            serde_json::Value::Array(items) => Value::Array(items.iter().map(Value::from_json).collect()),
            serde_json::Value::Object(map) => Value::object(map.iter().map(|(key, it)| (&**key, Value::from_json(it)))),
        }
    }

    /// What JSON cannot hold becomes `null`.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Value::Bool(flag) => (*flag).into(),
            Value::Number(number) if *number == (*number as i64) as f64 => (*number as i64).into(),
            Value::Number(number) => (*number).into(),
            Value::Text(text) => text.as_str().into(),
            Value::Array(items) | Value::List(items) => items.iter().map(Value::to_json).collect(),
            Value::Object(entries) | Value::Map(entries) => {
                let defined = entries.iter().filter(|(_, value)| *value != Value::Undefined);
                serde_json::Value::Object(defined.map(|(key, value)| (key.clone(), value.to_json())).collect())
            }
            Value::Lazy { .. } => self.clone().loaded().to_json(),
            _ => serde_json::Value::Null,
        }
    }

    /// As it would be typed into an input: text as it is, nothing as "", and the rest as JSON.
    pub fn to_text(&self) -> String {
        match self {
            Value::Text(text) => text.clone(),
            Value::Undefined | Value::Null => String::new(),
            _ => self.to_json().to_string(),
        }
    }

    /// The content of a `Lazy`; any other value as it is.
    pub fn loaded(self) -> Value {
        match self {
            Value::Lazy { read, .. } => read.call(&[]).unwrap_or_default(),
            other => other,
        }
    }

    /// A member of an `Object` or `Map`, or `Undefined`.
    pub fn get(&self, key: &str) -> Value {
        match self {
            Value::Lazy { .. } => self.clone().loaded().get(key),
            _ => self.entries().iter().find(|(other, _)| other == key).map(|(_, it)| it.clone()).unwrap_or_default(),
        }
    }

    /// This `Object` or `Map` with a member replaced or added.
    pub fn with(self, key: &str, value: impl Into<Value>) -> Value {
        let mut changed = self.loaded();
        if let Value::Object(entries) | Value::Map(entries) = &mut changed {
            match entries.iter_mut().find(|(other, _)| other == key) {
                Some((_, old)) => *old = value.into(),
                None => entries.push((key.to_owned(), value.into())),
            }
        }
        changed
    }

    pub fn entries(&self) -> &[(String, Value)] {
        if let Value::Object(entries) | Value::Map(entries) = self { entries } else { &[] }
    }

    pub fn items(&self) -> &[Value] {
        if let Value::Array(items) | Value::List(items) = self { items } else { &[] }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    pub fn is_nothing(&self) -> bool {
        matches!(self, Value::Undefined | Value::Null)
    }

    pub fn is_truthy(&self) -> bool {
        !matches!(self, Value::Undefined | Value::Null | Value::Bool(false) | Value::Number(0.0))
            && self.as_text() != Some("")
    }

    pub fn call(&self, arguments: &[Value]) -> Outcome<Value> {
        match self {
            Value::Function(function) => function.call(arguments),
            _ => Err(PluginError::new("A function was expected.")),
        }
    }
}

/// One of a call's arguments, or `Undefined`.
pub fn argument(arguments: &[Value], index: usize) -> Value {
    arguments.get(index).cloned().unwrap_or_default()
}

impl Function {
    pub fn new(call: impl Fn(&[Value]) -> Outcome<Value> + 'static) -> Function {
        Function::from_callable(Closure(Box::new(call)))
    }

    pub fn from_callable(callable: impl Callable) -> Function {
        Function(SendWrapper::new(Rc::new(callable)))
    }

    pub fn call(&self, arguments: &[Value]) -> Outcome<Value> {
        self.0.call(arguments)
    }

    pub fn downcast<T: Callable>(&self) -> Option<&T> {
        (&**self.0 as &dyn Any).downcast_ref()
    }
}

type Call = dyn Fn(&[Value]) -> Outcome<Value>;

struct Closure(Box<Call>);

impl Callable for Closure {
    fn call(&self, arguments: &[Value]) -> Outcome<Value> {
        self.0(arguments)
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Function")
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::Text(text)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Value {
        Value::Bool(flag)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Value {
        Value::Number(number)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Value {
        option.map_or(Value::Undefined, Into::into)
    }
}
