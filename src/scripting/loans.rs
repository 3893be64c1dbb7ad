//! The viewer's values that a script holds by number.
//!
//! A script outlives the WASM instance that lent them. So each function that a script may keep has a recipe, from which
//! the next instance makes it again under the same number.

use std::{cell::RefCell, collections::HashMap};

use serde::{Deserialize, Serialize};

use super::{
    Script, components,
    sandbox::Borrowed,
    tree::{Native, Source},
    wire::Handles,
};
use crate::viewer_core::registry::{Function, Value};

#[derive(Default)]
pub struct Loans {
    values: HashMap<u32, Value>,
    /// What earlier instances lent.
    earlier: HashMap<u32, Recipe>,
    next_handle: u32,
    /// The functions that have been given each name, oldest first.
    named: HashMap<String, Vec<Function>>,
}

/// The loans as they cross to the next instance.
#[derive(Serialize, Deserialize)]
pub struct OpenLoans {
    recipes: HashMap<u32, Recipe>,
    next_handle: u32,
}

#[derive(Clone, Serialize, Deserialize)]
enum Recipe {
    Named {
        name: String,
        index: usize,
    },
    Component(String),
    BoundaryAround(Box<Recipe>),
    /// The script's own function.
    Own {
        handle: u32,
        identity: u32,
        name: String,
    },
}

impl Loans {
    pub fn lend(&mut self, value: &Value) -> u32 {
        let handle = self.next_handle;
        self.next_handle = handle.wrapping_add(1);
        self.values.insert(handle, value.clone());
        handle
    }

    /// `Undefined` for a number that is not lent, or whose value cannot be made again.
    pub fn get(loans: &RefCell<Loans>, handle: u32, script: &Script) -> Value {
        if let Some(value) = loans.borrow().values.get(&handle) {
            return value.clone();
        }
        let recipe = loans.borrow().earlier.get(&handle).cloned();
        let Some(value) = recipe.and_then(|recipe| loans.borrow().make(&recipe, script)) else {
            return Value::Undefined;
        };
        loans.borrow_mut().values.insert(handle, value.clone());
        value
    }

    pub fn remove(&mut self, handle: u32) -> Option<Value> {
        self.earlier.remove(&handle);
        self.values.remove(&handle)
    }

    /// Installing gives the same names in the same order in every instance, so a name and an index tell a function.
    pub fn name(&mut self, name: String, function: &Function) {
        self.named.entry(name).or_default().push(function.clone());
    }

    /// The script's own handles that recipes still need.
    pub fn handles_in_recipes(&self) -> Vec<u32> {
        self.earlier.values().filter_map(Recipe::own_handle).collect()
    }

    pub fn open_loans(&self, script: &Script) -> OpenLoans {
        let mut recipes = self.earlier.clone();
        for (&handle, value) in &self.values {
            if let Value::Function(function) = value
                && let Some(recipe) = self.recipe_of(function, script)
            {
                recipes.insert(handle, recipe);
            }
        }
        OpenLoans { recipes, next_handle: self.next_handle }
    }

    fn recipe_of(&self, function: &Function, script: &Script) -> Option<Recipe> {
        if let Some(handle) = script.borrowed_as(function) {
            let Borrowed { identity, name, .. } = function.downcast()?;
            return Some(Recipe::Own { handle, identity: *identity, name: name.clone() });
        }
        for (name, functions) in &self.named {
            if let Some(index) = functions.iter().position(|named| named == function) {
                return Some(Recipe::Named { name: name.clone(), index });
            }
        }
        let native: &Native = function.downcast()?;
        match &native.source {
            Source::Registry => Some(Recipe::Component(native.key.clone())),
            Source::BoundaryAround(inner) => Some(Recipe::BoundaryAround(Box::new(self.recipe_of(inner, script)?))),
            Source::Wrapped => None,
        }
    }

    fn make(&self, recipe: &Recipe, script: &Script) -> Option<Value> {
        match recipe {
            Recipe::Named { name, index } => {
                // A name is given fewer times once another plugin has been disabled.
                let functions = self.named.get(name)?;
                Some(Value::Function(functions.get(*index).or(functions.last())?.clone()))
            }
            Recipe::Component(name) => components::named(script.viewer(), name),
            Recipe::BoundaryAround(inner) => {
                Some(components::with_error_boundary(script.viewer(), self.make(inner, script)?))
            }
            Recipe::Own { handle, identity, name } => Some(Value::Function(script.borrow(*handle, *identity, name))),
        }
    }
}

impl Recipe {
    fn own_handle(&self) -> Option<u32> {
        match self {
            Recipe::Own { handle, .. } => Some(*handle),
            Recipe::BoundaryAround(inner) => inner.own_handle(),
            Recipe::Named { .. } | Recipe::Component(_) => None,
        }
    }
}

impl From<OpenLoans> for Loans {
    fn from(open: OpenLoans) -> Loans {
        Loans { earlier: open.recipes, next_handle: open.next_handle, ..Loans::default() }
    }
}
