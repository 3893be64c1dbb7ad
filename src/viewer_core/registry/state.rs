//! State plugins: one signal for each namespace, changed by actions and reducers, and read by selectors.

use std::{cell::RefCell, collections::HashMap, rc::Rc, sync::Arc};

use leptos::prelude::*;

use super::{Hook, Outcome, Plugin, Value};
use crate::viewer_core::Viewer;

/// What an action creator returns: a Flux Standard Action.
pub struct Dispatch {
    pub kind: &'static str,
    pub payload: Value,
}

type Reducer = Rc<dyn Fn(Value, &Value) -> Outcome<Value>>;

#[derive(Default)]
pub(super) struct Stores {
    states: RefCell<HashMap<String, ArcRwSignal<Arc<Value>>>>,
    pub reducers: RefCell<Vec<InstalledReducer>>,
}

#[derive(Clone)]
pub(super) struct InstalledReducer {
    namespace: String,
    /// The type of action that it handles.
    kind: String,
    reduce: Reducer,
}

/// `layout` for `layoutActions.show` or `layoutSelectors.isShown`.
pub fn namespace_of(hook: &str) -> Option<&str> {
    let (group, _) = hook.split_once('.')?;
    group.strip_suffix("Actions").or(group.strip_suffix("Selectors"))
}

impl Plugin {
    pub fn action<In: 'static>(self, hook: Hook<In, ()>, create: impl Fn(In) -> Dispatch + 'static) -> Plugin {
        self.function(hook, move |viewer, input| {
            let Dispatch { kind, payload } = create(input);
            // Only a script's reducer can fail, and then it has been reported already.
            let _ = viewer.dispatch(&Value::object([("type", kind.into()), ("payload", payload)]));
        })
    }

    /// `reduce` gets the namespace's `Map` and the payload, and returns the next `Map`.
    pub fn reducer(
        self,
        namespace: &'static str,
        kind: &'static str,
        reduce: impl Fn(Value, Value) -> Value + 'static,
    ) -> Plugin {
        let reducer = Rc::new(move |state, action: &Value| Ok(reduce(state, action.get("payload"))));
        self.step(move |viewer| viewer.set_reducer(namespace, kind, reducer))
    }

    /// `select` gets its namespace's `Map`. Whoever calls the selector follows that state.
    pub fn selector<In: 'static, Out: 'static>(
        self,
        hook: Hook<In, Out>,
        select: impl Fn(&Value, In) -> Out + 'static,
    ) -> Plugin {
        let namespace = namespace_of(&hook.name).unwrap_or_default().to_owned();
        self.function(hook, move |viewer, input| select(&viewer.state_of(&namespace), input))
    }
}

impl Viewer {
    /// Gives `action` to the reducer for its `type` in every namespace.
    pub fn dispatch(self, action: &Value) -> Outcome<()> {
        let kind = action.get("type");
        let reducers = self.system().stores.reducers.borrow().clone();
        for InstalledReducer { namespace, reduce, .. } in reducers.iter().filter(|it| kind.as_text() == Some(&it.kind))
        {
            let next = untrack(|| reduce(Value::clone(&self.state_of(namespace)), action))?;
            self.set_state_of(namespace, next);
        }
        Ok(())
    }

    /// A `Map`. Reactive.
    pub fn state_of(self, namespace: &str) -> Arc<Value> {
        self.store(namespace).get()
    }

    pub fn set_state_of(self, namespace: &str, state: Value) {
        let store = self.store(namespace);
        if *store.get_untracked() != state {
            store.set(Arc::new(state));
        }
    }

    pub fn set_reducer(self, namespace: &str, kind: &str, reducer: Reducer) {
        let mut reducers = self.system().stores.reducers.borrow_mut();
        reducers.retain(|other| other.namespace != namespace || other.kind != kind);
        reducers.push(InstalledReducer { namespace: namespace.to_owned(), kind: kind.to_owned(), reduce: reducer });
    }

    pub fn reducer(self, namespace: &str, kind: &str) -> Option<Reducer> {
        let reducers = self.system().stores.reducers.borrow();
        reducers.iter().find(|it| it.namespace == namespace && it.kind == kind).map(|it| it.reduce.clone())
    }

    /// The namespaces that have state.
    pub(crate) fn namespaces(self) -> Vec<String> {
        self.system().stores.states.borrow().keys().cloned().collect()
    }

    fn store(self, namespace: &str) -> ArcRwSignal<Arc<Value>> {
        let mut states = self.system().stores.states.borrow_mut();
        states.entry(namespace.to_owned()).or_insert_with(|| ArcRwSignal::new(Arc::new(Value::map([])))).clone()
    }
}
