//! One job on session storage at a time, in order of arrival. `futures::lock::Mutex` promises no order.

use std::cell::Cell;

use futures::channel::oneshot;

/// The next job starts when this is dropped.
pub struct Turn {
    _done: oneshot::Sender<()>,
}

/// Takes a place in the queue at once, and waits for the jobs before it.
pub fn wait_for_turn() -> impl Future<Output = Turn> {
    let (done, finished) = oneshot::channel();
    let previous = LAST_JOB.replace(Some(finished));
    async move {
        if let Some(previous) = previous {
            let _ = previous.await;
        }
        Turn { _done: done }
    }
}

thread_local! {
    static LAST_JOB: Cell<Option<oneshot::Receiver<()>>> = const { Cell::new(None) };
}

#[cfg(test)]
mod tests {
    use futures::FutureExt;

    use super::*;

    #[test]
    fn turns_come_in_order_of_arrival() {
        let [mut first, mut second, mut third] = [(); 3].map(|()| wait_for_turn().boxed_local());
        let turn = (&mut first).now_or_never().unwrap();
        assert!((&mut third).now_or_never().is_none());
        assert!((&mut second).now_or_never().is_none());
        drop(turn);
        assert!((&mut third).now_or_never().is_none());
        assert!(second.now_or_never().is_some());
        assert!(third.now_or_never().is_some());
    }
}
