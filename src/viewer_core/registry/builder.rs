//! A plugin: the changes that it makes to the registry.

use std::{any::TypeId, rc::Rc};

use super::{Draw, Hook, Rendered, Slot, Value, system::Call};
use crate::viewer_core::Viewer;

pub type Component<P> = Rc<dyn Fn(Viewer, P) -> Rendered>;
type Step = Box<dyn FnOnce(Viewer)>;

/// Changes are made in the order in which they are written, and a later plugin's win. A preset is a list of plugins.
pub struct Plugin {
    pub name: String,
    pub(super) steps: Vec<Step>,
    pub(super) after_load: Vec<Step>,
}

impl Plugin {
    pub fn new(name: &str) -> Plugin {
        Plugin { name: name.to_owned(), steps: Vec::new(), after_load: Vec::new() }
    }

    pub fn component<P: 'static>(self, slot: Slot<P>, draw: impl Fn(Viewer, P) -> Rendered + 'static) -> Plugin {
        self.erased_component(slot.name.into_owned(), TypeId::of::<P>(), erase(draw))
    }

    /// `wrapper` gets the component that was there. If there was none, nothing happens.
    pub fn wrap_component<P: 'static>(
        self,
        slot: Slot<P>,
        wrapper: impl Fn(Viewer, Component<P>, P) -> Rendered + 'static,
    ) -> Plugin {
        let wrapper = Rc::new(wrapper);
        self.step(move |viewer| {
            viewer.system().wrap_component(&slot.name, &mut |inner, _| {
                let original: Component<P> = Rc::new(move |viewer, props| inner(viewer, Box::new(props)));
                let wrapper = wrapper.clone();
                erase(move |viewer, props| wrapper(viewer, original.clone(), props))
            });
        })
    }

    pub fn remove_component<P: 'static>(self, slot: Slot<P>) -> Plugin {
        self.step(move |viewer| {
            viewer.system().registry.borrow_mut().components.remove(&*slot.name);
        })
    }

    pub fn function<In: 'static, Out: 'static>(
        self,
        hook: Hook<In, Out>,
        function: impl Fn(Viewer, In) -> Out + 'static,
    ) -> Plugin {
        let call: Call<In, Out> = Rc::new(move |viewer, input| Some(function(viewer, input)));
        self.erased_function(hook.name.into_owned(), Rc::new(call))
    }

    /// Also `wrapActions` and `wrapSelectors`. The original gives `None` if no earlier plugin fills the hook.
    pub fn wrap_function<In: 'static, Out: 'static>(
        self,
        hook: Hook<In, Out>,
        wrapper: impl Fn(Viewer, &dyn Fn(In) -> Option<Out>, In) -> Option<Out> + 'static,
    ) -> Plugin {
        self.step(move |viewer| {
            let original = viewer.system().function(&hook);
            let call = move |viewer, input| wrapper(viewer, &|input| original.as_ref()?(viewer, input), input);
            viewer.system().set_function(&hook, Rc::new(call));
        })
    }

    /// Adds a member to the `system` that scripts see.
    pub fn root_inject(self, name: &'static str, value: impl FnOnce(Viewer) -> Value + 'static) -> Plugin {
        self.step(move |viewer| viewer.system().set_root_inject(name, value(viewer)))
    }

    /// Sets options, as far as a `configUrl` could.
    pub fn config(self, config: serde_json::Value) -> Plugin {
        let name = self.name.clone();
        self.step(move |viewer| viewer.apply_config(&name, &config))
    }

    /// Runs once every plugin is installed, before the first drawing.
    pub fn after_load(mut self, run: impl FnOnce(Viewer) + 'static) -> Plugin {
        self.after_load.push(Box::new(run));
        self
    }

    /// `resource` is dropped when the plugin is uninstalled, or if it is never installed.
    pub fn keep(self, resource: impl std::any::Any) -> Plugin {
        self.step(move |viewer| viewer.system().registry.borrow_mut().kept.push(Box::new(resource)))
    }

    /// Runs while the plugin is installed, and sees the registry as the changes before it left it.
    pub fn step(mut self, run: impl FnOnce(Viewer) + 'static) -> Plugin {
        self.steps.push(Box::new(run));
        self
    }

    fn erased_component(self, name: String, props: TypeId, draw: Draw) -> Plugin {
        self.step(move |viewer| viewer.system().set_component(&name, props, draw))
    }

    fn erased_function(self, name: String, call: Rc<dyn std::any::Any>) -> Plugin {
        self.step(move |viewer| viewer.system().set_erased_function(&name, call))
    }
}

impl Viewer {
    /// Applies a plugin's options, and reports those that a plugin cannot set.
    pub fn apply_config(self, plugin: &str, config: &serde_json::Value) {
        let mut settings = speclens_settings::Resolved::clone(&self.settings());
        let mut generators = settings.options.request_snippets_generators.clone();
        for note in settings.apply_config(config) {
            self.warn(plugin, &format!("config: {note}."));
        }
        // Each plugin lists only its own generators, and the user's titles win.
        let added = &mut settings.options.request_snippets_generators;
        added.retain(|new| generators.iter().all(|old| old.name != new.name));
        generators.append(added);
        *added = generators;
        self.set_settings(settings);
    }
}

fn erase<P: 'static>(draw: impl Fn(Viewer, P) -> Rendered + 'static) -> Draw {
    Rc::new(move |viewer, props| {
        draw(viewer, *props.downcast().map_err(|_| "It was given another component's props.")?)
    })
}
