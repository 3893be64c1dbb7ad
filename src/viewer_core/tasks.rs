//! Tasks that end together.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    rc::Rc,
};

use futures::future::{AbortHandle, abortable};
use speclens_client::Pending;

#[derive(Default)]
pub struct Tasks {
    running: Rc<RefCell<HashMap<u64, AbortHandle>>>,
    started: Cell<u64>,
    has_ended: Cell<bool>,
}

impl Tasks {
    /// Does nothing once the tasks have ended.
    pub fn spawn(&self, task: Pending<()>) {
        if self.has_ended.get() {
            return;
        }
        let number = self.started.replace(self.started.get() + 1);
        let (task, handle) = abortable(task);
        let running = self.running.clone();
        running.borrow_mut().insert(number, handle);
        wasm_bindgen_futures::spawn_local(async move {
            let _ = task.await;
            running.borrow_mut().remove(&number);
        });
    }

    pub fn is_idle(&self) -> bool {
        self.running.borrow().is_empty()
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended.get()
    }

    /// Drops each task at the point where it waits.
    pub fn end(&self) {
        self.has_ended.set(true);
        self.running.take().values().for_each(AbortHandle::abort);
    }
}
