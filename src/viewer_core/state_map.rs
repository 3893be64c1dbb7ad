//! One value of each type.

use std::{
    any::{Any, TypeId},
    cell::RefCell,
    collections::HashMap,
};

#[derive(Default)]
pub struct StateMap(RefCell<HashMap<TypeId, Box<dyn Any>>>);

impl StateMap {
    /// `init` may itself use the map.
    pub fn get_or_insert_with<T: Clone + 'static>(&self, init: impl FnOnce() -> T) -> T {
        let existing = self.0.borrow().get(&TypeId::of::<T>()).and_then(|value| value.downcast_ref().cloned());
        existing.unwrap_or_else(|| {
            let value = init();
            self.0.borrow_mut().insert(TypeId::of::<T>(), Box::new(value.clone()));
            value
        })
    }

    pub fn clear(&self) {
        drop(self.0.take());
    }
}
