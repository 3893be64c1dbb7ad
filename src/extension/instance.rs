//! All that ties this WASM instance to its page. Once `unmountViewer` has cut those ties, the browser frees the instance.

use std::{any::Any, cell::RefCell};

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::{crash, restart};
use crate::ui::notices::Notices;

thread_local! {
    static TIES: RefCell<Vec<Box<dyn Any>>> = RefCell::default();
    static NOTICES: Notices = Notices::default();
}

/// `createInstance` calls this first. `create_instance` gives a promise of another instance of this module.
#[wasm_bindgen]
pub fn connect(create_instance: Function, show_failure: Option<Function>) {
    restart::use_instances_from(create_instance);
    if let Some(show_failure) = show_failure {
        crash::report_to(show_failure);
    }
}

/// Takes the viewer off the page, and ends its listeners and tasks.
#[wasm_bindgen(js_name = unmountViewer)]
pub fn unmount_viewer() {
    drop(TIES.take());
}

/// Keeps a listener or a view until the viewer is unmounted.
pub fn keep(tie: impl Any) {
    TIES.with_borrow_mut(|ties| ties.push(Box::new(tie)));
}

/// The page's notices, which the viewer shares once there is one.
pub fn notices() -> Notices {
    NOTICES.with(Clone::clone)
}
