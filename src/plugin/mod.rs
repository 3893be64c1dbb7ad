//! The typed registry of named components and functions that the viewer is assembled from.

use std::{any::Any, borrow::Cow, cell::RefCell, collections::HashMap, marker::PhantomData, rc::Rc};

use leptos::prelude::*;

use crate::viewer::Viewer;

/// The name of a component that takes the props `P`.
pub struct Slot<P> {
    pub name: Cow<'static, str>,
    props: PhantomData<fn(P)>,
}

/// The name of a function from `In` to `Out`.
pub struct Hook<In, Out> {
    pub name: Cow<'static, str>,
    signature: PhantomData<fn(In) -> Out>,
}

/// WASM cannot catch a panic, so a component that cannot be drawn says so.
pub type Rendered = Result<AnyView, String>;
pub type Component<P> = Rc<dyn Fn(Viewer, P) -> Rendered>;
type Function<In, Out> = Rc<dyn Fn(Viewer, In) -> Out>;

/// A named set of components and functions. A later plugin's replace an earlier one's.
pub struct Plugin {
    pub name: String,
    components: Vec<(String, Box<dyn Any>)>,
    functions: Vec<(String, Box<dyn Any>)>,
}

/// One viewer's installed plugins.
#[derive(Default)]
pub struct System {
    components: RefCell<HashMap<String, Box<dyn Any>>>,
    functions: RefCell<HashMap<String, Box<dyn Any>>>,
}

/// Installs the built-in plugins, and then the user's. Runs again when the settings change.
pub async fn install(viewer: Viewer) {
    let preset = [
        crate::reference::plugin(),
        crate::schemas::plugin(),
        crate::search::plugin(),
        crate::problems::plugin(),
        crate::export::plugin(),
        crate::try_it::plugin(),
        crate::auth::plugin(),
    ];
    for plugin in preset {
        viewer.system().components.borrow_mut().extend(plugin.components);
        viewer.system().functions.borrow_mut().extend(plugin.functions);
    }
}

impl<P> Slot<P> {
    pub const fn new(name: &'static str) -> Self {
        Slot { name: Cow::Borrowed(name), props: PhantomData }
    }

    /// For a name that is put together, such as `JsonSchema_string_date`.
    pub fn named(name: String) -> Self {
        Slot { name: Cow::Owned(name), props: PhantomData }
    }
}

impl<In, Out> Hook<In, Out> {
    pub const fn new(name: &'static str) -> Self {
        Hook { name: Cow::Borrowed(name), signature: PhantomData }
    }

    pub fn named(name: String) -> Self {
        Hook { name: Cow::Owned(name), signature: PhantomData }
    }
}

impl Plugin {
    pub fn new(name: &str) -> Plugin {
        Plugin { name: name.to_owned(), components: Vec::new(), functions: Vec::new() }
    }

    pub fn component<P: 'static>(mut self, slot: Slot<P>, draw: impl Fn(Viewer, P) -> Rendered + 'static) -> Plugin {
        self.components.push((slot.name.into_owned(), Box::new(Rc::new(draw) as Component<P>)));
        self
    }

    pub fn function<In: 'static, Out: 'static>(
        mut self,
        hook: Hook<In, Out>,
        function: impl Fn(Viewer, In) -> Out + 'static,
    ) -> Plugin {
        self.functions.push((hook.name.into_owned(), Box::new(Rc::new(function) as Function<In, Out>)));
        self
    }
}

impl Viewer {
    /// Draws the component in `slot`, or nothing if there is none.
    pub fn render<P: 'static>(self, slot: Slot<P>, props: P) -> AnyView {
        let component = self.system().components.borrow().get(&*slot.name).and_then(|it| it.downcast_ref().cloned());
        match component.map(|draw: Component<P>| untrack(|| draw(self, props))) {
            None => ().into_any(),
            Some(Ok(view)) => view,
            Some(Err(cause)) => {
                view! { <p class="sl-notice sl-danger">{format!("Could not draw {}: {cause}", slot.name)}</p> }
                    .into_any()
            }
        }
    }

    pub fn has_component<P>(self, slot: &Slot<P>) -> bool {
        self.system().components.borrow().contains_key(&*slot.name)
    }

    /// Calls the function in `hook`, if there is one.
    pub fn call<In: 'static, Out: 'static>(self, hook: Hook<In, Out>, input: In) -> Option<Out> {
        let function: Function<In, Out> = self.system().functions.borrow().get(&*hook.name)?.downcast_ref().cloned()?;
        Some(function(self, input))
    }
}
