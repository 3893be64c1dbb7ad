//! Scripts keep running when the viewer moves to a new WASM instance: their engines are not part of it.

use std::{cell::Cell, collections::HashMap};

use js_sys::{Array, Map};
use leptos::prelude::untrack;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use speclens_settings::ResolvedPlugin;
use wasm_bindgen::{JsCast, JsValue};

use super::{
    Script, compile,
    loans::OpenLoans,
    members,
    wire::{self, Handles},
};
use crate::viewer_core::{
    Viewer,
    registry::{Function, Plugin, Value},
};

/// The viewer fills this namespace itself, from the Revision.
const SPEC_NAMESPACE: &str = "spec";

/// The scripts that a viewer had, and the state of its plugins.
pub struct RunningScripts {
    /// By plugin name.
    engines: Map,
    data: Data,
}

#[derive(Default, Serialize, Deserialize)]
struct Data {
    /// By plugin name.
    loans: HashMap<String, OpenLoans>,
    /// By namespace, in the format of `wire`.
    states: HashMap<String, Json>,
}

impl RunningScripts {
    /// `None` if a plugin's state holds what cannot be copied, such as a function.
    pub fn of(viewer: Viewer) -> Option<RunningScripts> {
        let mut running = RunningScripts { engines: Map::new(), data: Data::default() };
        let handles = NoLoans::default();
        for namespace in viewer.namespaces().into_iter().filter(|namespace| namespace != SPEC_NAMESPACE) {
            let state = untrack(|| viewer.state_of(&namespace));
            running.data.states.insert(namespace, wire::encode(&loaded(Value::clone(&state)), &handles));
        }
        if handles.was_needed.get() {
            return None;
        }
        for script in members::installed(viewer) {
            if let Some((engine, loans)) = script.hand_over() {
                running.engines.set(&script.name().into(), &engine);
                running.data.loans.insert(script.name().to_owned(), loans);
            }
        }
        Some(running)
    }

    pub fn to_js(&self) -> Result<JsValue, serde_json::Error> {
        let json = serde_json::to_string(&self.data)?;
        // State can nest more deeply than the reader allows, and the next instance would find out too late.
        serde_json::from_str::<Data>(&json)?;
        Ok(Array::of2(&self.engines, &json.into()).into())
    }

    pub fn from_js(value: &JsValue) -> Result<RunningScripts, serde_json::Error> {
        let parts: &Array = value.unchecked_ref();
        let data = serde_json::from_str(&parts.get(1).as_string().unwrap_or_default())?;
        Ok(RunningScripts { engines: parts.get(0).unchecked_into(), data })
    }

    pub fn restore_state(&self, viewer: Viewer) {
        for (namespace, state) in &self.data.states {
            viewer.set_state_of(namespace, wire::decode(state, &NoLoans::default()));
        }
    }

    /// A plugin that had been disabled stays so.
    pub fn take_over(&mut self, viewer: Viewer, entry: &ResolvedPlugin) -> Plugin {
        let Some(loans) = self.data.loans.remove(&entry.name) else { return Plugin::new(&entry.name) };
        let engine = self.engines.get(&entry.name.as_str().into()).unchecked_into();
        compile::plugin(Script::connect(viewer, &entry.name, engine, loans.into()), entry)
    }
}

/// `value`, with the parts of the spec in it copied out.
fn loaded(value: Value) -> Value {
    let each_item = |items: Vec<Value>| items.into_iter().map(loaded).collect();
    let each_entry = |entries: Vec<(String, Value)>| entries.into_iter().map(|(key, it)| (key, loaded(it))).collect();
    match value.loaded() {
        Value::Array(items) => Value::Array(each_item(items)),
        Value::List(items) => Value::List(each_item(items)),
        Value::Object(entries) => Value::Object(each_entry(entries)),
        Value::Map(entries) => Value::Map(each_entry(entries)),
        other => other,
    }
}

/// For values that must be plain data.
#[derive(Default)]
struct NoLoans {
    was_needed: Cell<bool>,
}

impl Handles for NoLoans {
    fn lend(&self, _: &Value) -> u32 {
        self.was_needed.set(true);
        0
    }

    fn lent(&self, _: u32) -> Value {
        Value::Undefined
    }

    fn borrow(&self, _: u32, _: u32, _: &str) -> Function {
        Function::new(|_| Ok(Value::Undefined))
    }

    fn borrowed_as(&self, _: &Function) -> Option<u32> {
        None
    }
}
