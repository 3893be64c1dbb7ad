use std::cell::{Cell, RefCell};

use futures::{FutureExt, channel::oneshot, future::select};

use crate::{Pending, auth, js, oauth::Runtime};

/// In a browser the real time passes too, because the viewer compares a token's expiry with it.
const HAS_REAL_TIME: bool = cfg!(target_arch = "wasm32");

/// A clock that a test can move on.
#[derive(Default)]
pub struct TestClock {
    skipped_seconds: Cell<u64>,
    timers: RefCell<Vec<Timer>>,
    ids_given: Cell<u64>,
}

struct Timer {
    due: u64,
    /// Dropping it ends the wait.
    _alarm: oneshot::Sender<()>,
}

impl TestClock {
    pub fn advance(&self, seconds: u64) {
        self.skipped_seconds.set(self.skipped_seconds.get().saturating_add(seconds));
        self.timers.borrow_mut().retain(|timer| timer.due > self.now());
    }
}

impl Runtime for TestClock {
    fn now(&self) -> u64 {
        let real = if HAS_REAL_TIME { auth::now() } else { 0 };
        real.saturating_add(self.skipped_seconds.get())
    }

    fn sleep(&self, seconds: u64) -> Pending<()> {
        let (alarm, rung) = oneshot::channel();
        if seconds > 0 {
            self.timers.borrow_mut().push(Timer { due: self.now().saturating_add(seconds), _alarm: alarm });
        }
        if HAS_REAL_TIME {
            return select(rung, js::sleep(seconds.saturating_mul(1000)).boxed_local()).map(drop).boxed_local();
        }
        rung.map(drop).boxed_local()
    }

    /// Distinct, which is all that a test needs.
    fn random_id(&self) -> String {
        self.ids_given.set(self.ids_given.get() + 1);
        format!("{:032x}", self.ids_given.get())
    }
}
