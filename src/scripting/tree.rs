//! Draws what a script's components return. An element that keeps its type and key keeps its DOM node and its state.

use std::{
    any::Any,
    collections::HashMap,
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use leptos::{prelude::*, task::spawn_local};
use send_wrapper::SendWrapper;

use super::{Script, element::draw_element, props::SUBJECT, sandbox::Borrowed};
use crate::viewer_core::{
    Viewer,
    registry::{Boundary, Callable, Element, Function, Outcome, PluginError, Value, argument},
};

/// Drawing recurses, and the viewer cannot survive a stack overflow.
const MAX_DEPTH: usize = 64;
/// Of all scripts together, on the page at one time.
const MAX_NODES: usize = 50_000;

/// One of the viewer's own components, as a value that a script can make elements of.
pub struct Native {
    pub key: String,
    pub source: Source,
    draw: Box<dyn Fn(Signal<Value>) -> AnyView>,
}

/// How a script came by a `Native`.
pub enum Source {
    /// From `getComponent`, under its key.
    Registry,
    /// As what its wrapper wraps.
    Wrapped,
    /// From `withErrorBoundary`.
    BoundaryAround(Function),
}

/// Where in a script's output something is drawn.
#[derive(Clone, Default)]
pub struct Scope {
    /// The plugin whose output this is.
    pub script: Option<Script>,
    /// The registry's name for the component being drawn.
    name: Arc<str>,
    typed_props: Option<SendWrapper<Rc<dyn Any>>>,
    depth: usize,
}

#[derive(Clone, Default)]
struct NodeCount(Arc<AtomicUsize>);

/// A list of children.
#[derive(Default)]
struct Nodes {
    /// In the order in which they are drawn.
    keys: Vec<String>,
    by_key: HashMap<String, Value>,
}

impl Native {
    pub fn value(key: String, source: Source, draw: impl Fn(Signal<Value>) -> AnyView + 'static) -> Value {
        Value::Function(Function::from_callable(Native { key, source, draw: Box::new(draw) }))
    }
}

impl Callable for Native {
    fn call(&self, _: &[Value]) -> Outcome<Value> {
        Err(PluginError::new("A component of the viewer cannot be called. Give it to createElement."))
    }
}

impl Scope {
    pub fn current() -> Scope {
        use_context().unwrap_or_default()
    }

    pub fn inside(self, script: &Script, name: &str, props: Rc<dyn Any>) -> Scope {
        let has_subject = !props.is::<()>() && !props.is::<crate::viewer_core::registry::UntypedProps>();
        let typed_props = if has_subject { Some(SendWrapper::new(props)) } else { self.typed_props };
        Scope { script: Some(script.clone()), name: name.into(), typed_props, depth: self.depth }
    }

    /// Those of the nearest component that is about something, such as an operation.
    pub fn typed_props(&self) -> Option<Rc<dyn Any>> {
        self.typed_props.as_deref().cloned()
    }

    pub fn provide(self) {
        provide_context(self);
    }

    pub fn warn(&self, text: &str) {
        if let Some(script) = &self.script {
            script.viewer().warn(script.name(), text);
        }
    }

    fn disable_for_too_many_nodes(&self) {
        self.disable(format!("It drew more than {MAX_NODES} elements."));
    }

    fn disable(&self, text: String) {
        if let Some(script) = &self.script {
            script.disable(text.into());
        }
    }
}

/// `content` is anything that React takes as children.
pub fn draw_tree(viewer: Viewer, content: Signal<Value>) -> AnyView {
    let scope = Scope::current();
    let nodes = memo(move |_| {
        let mut nodes = Nodes::default();
        nodes.add(content.try_get().unwrap_or_default(), "", &scope);
        if nodes.keys.len() > MAX_NODES {
            scope.disable_for_too_many_nodes();
            return Nodes::default();
        }
        nodes
    });
    let keys = move || nodes.try_with(|nodes| nodes.keys.clone()).unwrap_or_default();
    let draw = move |key: String| {
        // A node that has just been removed may be read once more before its view is.
        let node = memo(move |before| {
            let current = nodes.try_with(|nodes| nodes.by_key.get(&key).cloned()).flatten();
            current.or(before.cloned()).unwrap_or_default()
        });
        untrack(|| draw_node(viewer, node))
    };
    view! { <For each=keys key=String::clone children=draw /> }.into_any()
}

/// A memo that notifies each time it runs, whether or not its value has changed.
fn memo<T: Send + Sync + 'static>(compute: impl Fn(Option<&T>) -> T + Send + Sync + 'static) -> Memo<T> {
    Memo::new_with_compare(compute, |_, _| true)
}

impl Nodes {
    /// `path` is the child's position, by index in each array that holds it.
    fn add(&mut self, child: Value, path: &str, scope: &Scope) {
        let mut key = match child.clone().loaded() {
            Value::Undefined | Value::Null | Value::Bool(_) => return,
            Value::Array(items) | Value::List(items) => {
                for (index, item) in items.into_iter().take(MAX_NODES + 1).enumerate() {
                    self.add(item, &format!("{path}.{index}"), scope);
                }
                return;
            }
            Value::Text(_) | Value::Number(_) => first_of_one(path).to_owned(),
            Value::Element(element) => element_key(&element, first_of_one(path)),
            _ => {
                return scope
                    .warn("Only text, numbers, elements and arrays of them can be drawn. The rest is left out.");
            }
        };
        if self.by_key.contains_key(&key) {
            key += path;
        }
        if self.by_key.insert(key.clone(), child).is_none() {
            self.keys.push(key);
        }
    }
}

/// An only child keeps its key when it becomes the first of several.
fn first_of_one(path: &str) -> &str {
    if path.is_empty() { ".0" } else { path }
}

fn element_key(Element { kind, key, props }: &Element, path: &str) -> String {
    let identity = |function: &Function| match (function.downcast::<Borrowed>(), function.downcast::<Native>()) {
        (Some(own), _) => format!("{} {}", own.script.name(), own.identity),
        (_, Some(native)) => format!("{} {:?}", native.key, SUBJECT.map(|name| props.get(name).to_text())),
        _ => String::new(),
    };
    let kind = if let Value::Function(function) = kind { identity(function) } else { kind.to_text() };
    match key {
        Some(key) => {
            let (parent, _) = path.rsplit_once('.').unwrap_or_default();
            format!("{parent}:{key}<{kind}>")
        }
        None => format!("{path}<{kind}>"),
    }
}

fn draw_node(viewer: Viewer, node: Memo<Value>) -> AnyView {
    let mut scope = Scope::current();
    let NodeCount(count) = viewer.state(NodeCount::default);
    let too_many = count.fetch_add(1, Relaxed) >= MAX_NODES;
    on_cleanup(move || {
        count.fetch_sub(1, Relaxed);
    });
    if too_many {
        scope.disable_for_too_many_nodes();
    } else if scope.depth >= MAX_DEPTH {
        scope.disable(format!("Its elements are nested more than {MAX_DEPTH} deep."));
    }
    if scope.script.as_ref().is_none_or(Script::is_gone) {
        return ().into_any();
    }
    let Value::Element(element) = node.get_untracked() else {
        return (move || node.try_with(Value::to_text)).into_any();
    };
    let props = Signal::derive(move || match node.try_get() {
        Some(Value::Element(element)) => element.props.clone(),
        _ => Value::Undefined,
    });
    scope.depth += 1;
    let function = if let Value::Function(function) = &element.kind { Some(function) } else { None };
    if let Some(own) = function.and_then(Function::downcast::<Borrowed>) {
        scope.script = Some(own.script.clone());
        scope.clone().provide();
        return draw_tree(viewer, render(own.script.clone(), element.kind.clone(), props, scope.name));
    }
    scope.clone().provide();
    match (function.and_then(Function::downcast::<Native>), &element.kind) {
        (Some(native), _) => (native.draw)(props),
        (_, Value::Text(name)) => draw_element(viewer, scope, name, props),
        _ => draw_children(viewer, props),
    }
}

pub fn draw_children(viewer: Viewer, props: Signal<Value>) -> AnyView {
    draw_tree(viewer, Signal::derive(move || props.try_with(|props| props.get("children")).unwrap_or_default()))
}

/// What the component returns. It renders again when its props, its state or a selector that it called changes.
fn render(script: Script, component: Value, props: Signal<Value>, name: Arc<str>) -> Signal<Value> {
    let changed = ArcTrigger::new();
    let invalidate = Value::function({
        let changed = changed.clone();
        move |_| {
            // Later, since a change during a render would be lost.
            let changed = changed.clone();
            spawn_local(async move { changed.notify() });
            Ok(Value::Undefined)
        }
    });
    let instance = script.run("mount", &[component, invalidate]).unwrap_or_default();
    let (owner, unmounted) = (script.clone(), instance.clone());
    on_cleanup(move || run_later(owner, "unmount", unmounted));
    let boundary = Boundary::nearest();
    let tree = memo(move |_| {
        changed.track();
        match script.attempt("render", &[instance.clone(), props.try_get().unwrap_or_default()]) {
            Ok(rendered) => {
                let has_effects = argument(rendered.items(), 1).is_truthy();
                if has_effects {
                    run_later(script.clone(), "commit", instance.clone());
                }
                return argument(rendered.items(), 0);
            }
            Err(_) if script.is_gone() => {}
            Err(error) => match &boundary {
                Some(boundary) => boundary.catch(script.viewer(), &name, error),
                None => script.disable(error),
            },
        }
        Value::Null
    });
    tree.into()
}

/// Calls one of the runtime's functions on a component's instance, after the update that is under way.
fn run_later(script: Script, name: &'static str, instance: Value) {
    spawn_local(async move {
        // A failure disables the plugin, and is reported there.
        let _ = script.run(name, &[instance]);
    });
}
