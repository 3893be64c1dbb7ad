use std::{
    cell::RefCell,
    rc::{Rc, Weak},
};

use crate::Subscription;

/// Listeners, each of which lasts as long as its subscription.
pub struct Watchers<T>(RefCell<Vec<Weak<Listener<T>>>>);

type Listener<T> = Box<dyn Fn(T)>;

impl<T: Clone + 'static> Watchers<T> {
    pub fn add(&self, listener: Listener<T>) -> Subscription {
        let listener = Rc::new(listener);
        self.0.borrow_mut().push(Rc::downgrade(&listener));
        Subscription::new(move || drop(listener))
    }

    pub fn call(&self, value: &T) {
        self.0.borrow_mut().retain(|listener| listener.strong_count() > 0);
        // A listener may add or end others.
        let listeners = self.0.borrow().clone();
        for listener in listeners.iter().filter_map(Weak::upgrade) {
            listener(value.clone());
        }
    }
}

impl<T> Default for Watchers<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}
