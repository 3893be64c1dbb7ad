//! The viewer's end of one plugin's engine: calls in both directions, and turning the plugin off.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use leptos::prelude::*;
use send_wrapper::SendWrapper;
use serde_json::{Value as Json, json};
use speclens_client::{Error, Subscription, js};
use wasm_bindgen::prelude::*;

use super::{
    loans::{Loans, OpenLoans},
    wire::{self, Handles},
};
use crate::viewer_core::{
    Viewer,
    registry::{Callable, Function, Outcome, PluginError, Value},
};

/// How deeply calls between plugins and the viewer may nest. The viewer cannot survive a stack overflow.
const MAX_NESTED_CALLS: usize = 24;
/// The fixed handles of extension/script/guest/main.js.
const START: u32 = 0;
const OPEN: u32 = 2;

thread_local! {
    /// Counted for the thread, as the stack is.
    static NESTED_CALLS: Cell<usize> = const { Cell::new(0) };
}

#[derive(Clone)]
pub struct Script(SendWrapper<Rc<Sandbox>>);

struct Sandbox {
    viewer: Viewer,
    name: String,
    /// `None` once the plugin is disabled or uninstalled.
    engine: RefCell<Option<Engine>>,
    is_enabled: ArcRwSignal<bool>,
    /// Why it was disabled.
    failure: RefCell<Option<PluginError>>,
    /// What `open` in main.js returned.
    runtime: RefCell<Rc<Value>>,
    loans: RefCell<Loans>,
    /// The script's handles that the viewer has finished with, to be sent with the next call.
    returned: RefCell<Vec<u32>>,
    calls_under_way: Cell<usize>,
}

/// A function, or an opaque value, that lives in a script.
pub struct Borrowed {
    pub script: Script,
    /// The same for every loan of the same function.
    pub identity: u32,
    pub name: String,
    handle: u32,
}

/// Runs `call` unless too many calls are nested already.
pub fn nested<T>(call: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let depth = NESTED_CALLS.replace(NESTED_CALLS.get() + 1);
    let too_deep = || format!("Calls through the system are nested more than {MAX_NESTED_CALLS} deep.").into();
    let outcome = if depth < MAX_NESTED_CALLS { call() } else { Err(too_deep()) };
    NESTED_CALLS.set(depth);
    outcome
}

impl Script {
    pub async fn start(viewer: Viewer, name: &str, source: &str) -> Result<Script, Error> {
        let module = js::settle(import_module(&viewer.client().assets.module_url("script/engine.js"))).await?;
        let engine = js::settle(js::invoke(&module, "createSandbox", &[name.into(), source.into()])?).await?;
        Ok(Script::connect(viewer, name, engine.unchecked_into(), Loans::default()))
    }

    /// From here on, the engine's calls come to `viewer`.
    pub fn connect(viewer: Viewer, name: &str, engine: Engine, loans: Loans) -> Script {
        let sandbox = Rc::new(Sandbox {
            viewer,
            name: name.to_owned(),
            engine: RefCell::new(Some(engine.clone())),
            is_enabled: ArcRwSignal::new(true),
            failure: RefCell::default(),
            runtime: RefCell::default(),
            loans: RefCell::new(loans),
            returned: RefCell::default(),
            calls_under_way: Cell::new(0),
        });
        let weak = Rc::downgrade(&sandbox);
        let call_host = Closure::<dyn Fn(String) -> String>::new(move |message: String| {
            weak.upgrade().map(|sandbox| Script(SendWrapper::new(sandbox)).answer(&message)).unwrap_or_default()
        });
        engine.set_call_host(call_host.into_js_value());
        Script(SendWrapper::new(sandbox))
    }

    /// The engine and what it has borrowed, for another viewer to `connect` to. `None` if the plugin is disabled.
    pub fn hand_over(&self) -> Option<(Engine, OpenLoans)> {
        Some((self.0.engine.borrow().clone()?, self.0.loans.borrow().open_loans(self)))
    }

    /// Runs the plugin's module, unless it has run, and returns its exports and the runtime's functions.
    pub fn open(&self, settings: Value) -> Outcome<Rc<Value>> {
        self.call(START, &[])?;
        let needed = self.0.loans.borrow().handles_in_recipes().into_iter().map(|it| f64::from(it).into()).collect();
        let runtime = Rc::new(self.call(OPEN, &[settings, Value::Array(needed)])?);
        self.0.runtime.replace(runtime.clone());
        Ok(runtime)
    }

    /// Call it before `function` is given to the script: see `Loans::name`.
    pub fn name_function(&self, name: String, function: &Function) {
        self.0.loans.borrow_mut().name(name, function);
    }

    /// The same, for what a wrapper of `wrapped` is given.
    pub fn name_original(&self, wrapped: &str, original: &Value) {
        if let Value::Function(function) = original {
            self.name_function(format!("original {wrapped}"), function);
        }
    }

    pub fn viewer(&self) -> Viewer {
        self.0.viewer
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Reactive.
    pub fn is_enabled(&self) -> bool {
        self.0.is_enabled.get()
    }

    /// Calls one of the runtime's functions. A throw disables the plugin.
    pub fn run(&self, name: &str, arguments: &[Value]) -> Outcome<Value> {
        self.call(self.runtime_handle(name), arguments)
    }

    /// [`Script::run`], where the caller deals with a throw.
    pub fn attempt(&self, name: &str, arguments: &[Value]) -> Outcome<Value> {
        self.send(self.runtime_handle(name), arguments)
    }

    /// From here on, whatever the plugin replaced or wrapped is used again.
    pub fn disable(&self, error: PluginError) {
        if self.0.engine.borrow().is_some() {
            self.0.viewer.report_disabled(self.name(), &error.to_string());
            self.0.failure.replace(Some(error));
            self.close();
            self.0.is_enabled.set(false);
        }
    }

    /// What a call gives once the plugin is disabled or uninstalled.
    pub fn gone(&self) -> PluginError {
        let cause = self.0.failure.borrow().as_ref().map(|error| format!(" {error}")).unwrap_or_default();
        self.blamed(PluginError::new(format!("The plugin {} is disabled.{cause}", self.name())))
    }

    pub fn is_gone(&self) -> bool {
        self.0.engine.borrow().is_none()
    }

    /// Frees the engine when it is dropped.
    pub fn closer(&self) -> Subscription {
        let script = self.clone();
        Subscription::new(move || script.close())
    }

    fn close(&self) {
        drop((self.0.engine.take(), self.0.runtime.take(), self.0.loans.take()));
    }

    fn runtime_handle(&self, name: &str) -> u32 {
        let Value::Function(function) = self.0.runtime.borrow().get(name) else { return u32::MAX };
        self.borrowed_as(&function).unwrap_or(u32::MAX)
    }

    fn blamed(&self, error: PluginError) -> PluginError {
        PluginError { plugin: error.plugin.or_else(|| Some(self.0.name.clone())), ..error }
    }

    fn call(&self, handle: u32, arguments: &[Value]) -> Outcome<Value> {
        self.send(handle, arguments).inspect_err(|error| {
            // While the plugin is further up the stack, it may yet catch the error.
            if self.0.calls_under_way.get() == 0 && error.plugin.as_deref() == Some(self.name()) {
                self.disable(error.clone());
            }
        })
    }

    fn send(&self, handle: u32, arguments: &[Value]) -> Outcome<Value> {
        let engine = self.0.engine.borrow().clone().ok_or_else(|| self.gone())?;
        let arguments: Vec<_> = arguments.iter().map(|value| wire::encode(value, self)).collect();
        let reply = nested(|| {
            let message = json!([handle, arguments, self.0.returned.take()]).to_string();
            self.0.calls_under_way.update(|count| count + 1);
            let reply = engine.call(&message);
            self.0.calls_under_way.update(|count| count - 1);
            Ok(reply.unwrap_or_default())
        });
        let reply: Json = serde_json::from_str(&reply.map_err(|error| self.blamed(error))?).unwrap_or_default();
        if let Some(value) = reply.get("value").filter(|_| !self.is_gone()) {
            let value = wire::decode(value, self);
            self.forget(&reply["released"]);
            return Ok(value);
        }
        if let Ok(error) = serde_json::from_value(reply["error"].clone()) {
            return Err(self.blamed(error));
        }
        self.disable(PluginError::new(reply["stopped"].as_str().unwrap_or("Its engine gave no answer.")));
        Err(self.gone())
    }

    /// Handles a call from the script.
    fn answer(&self, message: &str) -> String {
        let message: Json = serde_json::from_str(message).unwrap_or_default();
        let callee = self.lent(wire::number(&message[0]));
        let arguments: Vec<_> = message[1].as_array().into_iter().flatten().map(|it| wire::decode(it, self)).collect();
        self.forget(&message[2]);
        let outcome = match callee {
            Value::Undefined => {
                Err(PluginError::new("It used a value from before the spec was replaced. Read it again."))
            }
            Value::Lazy { .. } => Ok(callee.loaded()),
            _ => callee.call(&arguments),
        };
        match outcome {
            Ok(value) => json!({ "value": wire::encode(&value, self) }),
            Err(error) => json!({ "error": error }),
        }
        .to_string()
    }

    fn forget(&self, handles: &Json) {
        for handle in handles.as_array().into_iter().flatten() {
            // Dropped after the borrow ends, since that may return a handle too.
            let value = self.0.loans.borrow_mut().remove(wire::number(handle));
            drop(value);
        }
    }
}

impl Handles for Script {
    fn lend(&self, value: &Value) -> u32 {
        self.0.loans.borrow_mut().lend(value)
    }

    fn lent(&self, handle: u32) -> Value {
        Loans::get(&self.0.loans, handle, self)
    }

    fn borrow(&self, handle: u32, identity: u32, name: &str) -> Function {
        Function::from_callable(Borrowed { script: self.clone(), identity, name: name.to_owned(), handle })
    }

    fn borrowed_as(&self, function: &Function) -> Option<u32> {
        function.downcast::<Borrowed>().filter(|it| Rc::ptr_eq(&it.script.0, &self.0)).map(|it| it.handle)
    }
}

impl Callable for Borrowed {
    fn call(&self, arguments: &[Value]) -> Outcome<Value> {
        self.script.call(self.handle, arguments)
    }
}

impl Drop for Borrowed {
    fn drop(&mut self) {
        self.script.0.returned.borrow_mut().push(self.handle);
    }
}

#[wasm_bindgen]
extern "C" {
    /// What `createSandbox` in extension/script/engine.js gives.
    #[derive(Clone)]
    pub type Engine;
    #[wasm_bindgen(method, catch)]
    fn call(this: &Engine, message: &str) -> Result<String, JsValue>;
    #[wasm_bindgen(method, setter, js_name = callHost)]
    fn set_call_host(this: &Engine, call_host: JsValue);

    #[wasm_bindgen(js_name = import)]
    fn import_module(url: &str) -> JsValue;
}
