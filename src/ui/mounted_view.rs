//! A view on the page, which ends at the moment when it is dropped.

use std::{any::Any, cell::Cell, rc::Rc};

use leptos::{mount::mount_to, prelude::*};
use web_sys::HtmlElement;

/// Leptos's own handle lets the view's effects run for another tick, when the signals that they read may be disposed.
#[must_use]
pub struct MountedView {
    owner: Option<Owner>,
    handle: Option<Box<dyn Any>>,
}

impl MountedView {
    pub fn new<V: IntoView + 'static>(parent: HtmlElement, view: impl FnOnce() -> V + 'static) -> MountedView {
        let owner = Rc::new(Cell::new(None));
        let found_owner = owner.clone();
        let handle = mount_to(parent, move || {
            found_owner.set(Owner::current());
            view()
        });
        MountedView { owner: owner.take(), handle: Some(Box::new(handle)) }
    }
}

impl Drop for MountedView {
    fn drop(&mut self) {
        // Removing an element fires its `blur` handler, which may read the view's signals.
        self.handle = None;
        if let Some(owner) = &self.owner {
            owner.pause();
            owner.cleanup();
        }
    }
}
