//! One viewer's installed plugins, and how they are drawn and called.

use std::{
    any::{Any, TypeId},
    cell::{Cell, RefCell},
    collections::HashMap,
    rc::Rc,
};

use leptos::prelude::*;

use super::{Hook, Rendered, Slot, UntypedProps, Value, safe_render::SafeRender, state::Stores};
use crate::viewer_core::Viewer;

#[derive(Default)]
pub struct System {
    pub(super) registry: RefCell<Registry>,
    /// Unlike the registry, state is kept when the plugins are installed again.
    pub(super) stores: Stores,
    /// Counts the installations that have been started.
    pub(super) installations: Cell<usize>,
}

#[derive(Default)]
pub(super) struct Registry {
    pub components: HashMap<String, Entry>,
    /// Each is a `Call` of its hook's types.
    pub functions: HashMap<String, Rc<dyn Any>>,
    pub root_injects: HashMap<String, Value>,
    pub safe_render: SafeRender,
    pub kept: Vec<Box<dyn Any>>,
    /// Whether a wrapper replaces the wrappers before it, as `pluginLoadType: legacy` asks.
    pub is_legacy: bool,
}

/// A component with the type of its props erased, so that one piece of code serves every slot.
pub type Draw = Rc<dyn Fn(Viewer, Box<dyn Any>) -> Rendered>;
/// Gives `None` where a plugin that was disabled had nothing before it.
pub(super) type Call<In, Out> = Rc<dyn Fn(Viewer, In) -> Option<Out>>;

#[derive(Clone)]
pub struct Entry {
    pub props: TypeId,
    pub draw: Draw,
    /// Without the wrappers of the user's plugins.
    pub(super) unwrapped: Draw,
}

impl Viewer {
    /// Draws the component in `slot`, or nothing if there is none.
    pub fn render<P: 'static>(self, slot: Slot<P>, props: P) -> AnyView {
        self.render_erased(&slot.name, Box::new(props))
    }

    pub fn render_erased(self, name: &str, mut props: Box<dyn Any>) -> AnyView {
        let Some(entry) = self.system().component(name) else { return ().into_any() };
        // A script's own component, such as a layout, may be named where no props are given.
        if props.is::<()>() && entry.props == TypeId::of::<UntypedProps>() {
            props = Box::new(UntypedProps::derive(|| Value::object([])));
        }
        untrack(|| self.draw_safely(name, Box::new(move || (entry.draw)(self, props))))
    }

    pub fn has_component<P>(self, slot: &Slot<P>) -> bool {
        self.system().component(&slot.name).is_some()
    }

    /// Calls the function, action or selector in `hook`, if there is one.
    pub fn call<In: 'static, Out: 'static>(self, hook: Hook<In, Out>, input: In) -> Option<Out> {
        self.system().function(&hook)?(self, input)
    }

    /// A value from a plugin's `rootInjects`.
    pub fn root_inject(self, name: &str) -> Option<Value> {
        self.system().registry.borrow().root_injects.get(name).cloned()
    }
}

impl System {
    pub fn component(&self, name: &str) -> Option<Entry> {
        self.registry.borrow().components.get(name).cloned()
    }

    pub fn set_component(&self, name: &str, props: TypeId, draw: Draw) {
        let entry = Entry { props, unwrapped: draw.clone(), draw };
        self.registry.borrow_mut().components.insert(name.to_owned(), entry);
    }

    /// `wrap` gets what its wrapper is to draw inside, and what is drawn now. Without such a component it is not called.
    pub fn wrap_component(&self, name: &str, wrap: &mut dyn FnMut(Draw, Draw) -> Draw) {
        let Some(entry) = self.component(name) else { return };
        let inner = if self.registry.borrow().is_legacy { &entry.unwrapped } else { &entry.draw };
        let draw = wrap(inner.clone(), entry.draw.clone());
        self.registry.borrow_mut().components.insert(name.to_owned(), Entry { draw, ..entry });
    }

    /// The function that is in `hook` now, which later plugins do not change.
    pub fn function<In: 'static, Out: 'static>(&self, hook: &Hook<In, Out>) -> Option<Call<In, Out>> {
        self.erased_function(&hook.name)?.downcast_ref().cloned()
    }

    pub fn set_function<In: 'static, Out: 'static>(&self, hook: &Hook<In, Out>, call: Call<In, Out>) {
        self.set_erased_function(&hook.name, Rc::new(call));
    }

    pub fn function_names(&self) -> Vec<String> {
        self.registry.borrow().functions.keys().cloned().collect()
    }

    pub fn root_injects(&self) -> Vec<(String, Value)> {
        self.registry.borrow().root_injects.clone().into_iter().collect()
    }

    pub fn set_root_inject(&self, name: &str, value: Value) {
        self.registry.borrow_mut().root_injects.insert(name.to_owned(), value);
    }

    pub fn erased_function(&self, name: &str) -> Option<Rc<dyn Any>> {
        self.registry.borrow().functions.get(name).cloned()
    }

    /// Drops every plugin. Their state stays.
    pub(crate) fn uninstall(&self) {
        self.registry.take();
        self.stores.reducers.take();
    }

    pub(super) fn set_erased_function(&self, name: &str, call: Rc<dyn Any>) {
        self.registry.borrow_mut().functions.insert(name.to_owned(), call);
    }
}
