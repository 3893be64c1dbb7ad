//! Promises, in both directions.

use futures::{FutureExt, StreamExt, channel::mpsc::unbounded};
use speclens_client::{Pending, js};

use super::Script;
use crate::viewer_core::{
    Viewer,
    registry::{Function, Outcome, PluginError, Value, argument},
};

/// How long a request waits for an interceptor's promise.
const MAX_WAIT_SECONDS: u64 = 30;

impl Script {
    /// The value, or what it resolves to. A rejection, or too long a wait, disables the plugin.
    pub async fn settle(&self, value: Outcome<Value>) -> Outcome<Value> {
        let outcome = match js::within(MAX_WAIT_SECONDS * 1000, self.wait_for(value?)).await {
            Some(Some(outcome)) => outcome,
            Some(None) => Err("It returned a promise that can never settle.".to_owned().into()),
            None => Err(format!("Its promise did not settle within {MAX_WAIT_SECONDS} seconds.").into()),
        };
        outcome.map_err(|error| self.fail(error))
    }

    /// For a result that nobody awaits: if it is a promise that rejects, that counts as a throw.
    pub fn watch(&self, value: Outcome<Value>) {
        let Ok(promise @ Value::Promise(_)) = value else { return };
        let script = self.clone();
        self.viewer().spawn_watcher(async move {
            if let Some(Err(error)) = script.wait_for(promise).await {
                script.disable(error);
            }
        });
    }

    /// Disables the plugin, and says so.
    pub fn fail(&self, error: PluginError) -> PluginError {
        self.disable(error);
        self.gone()
    }

    /// `None` if the script lets go of the promise while it is pending.
    async fn wait_for(&self, value: Value) -> Option<Outcome<Value>> {
        let Value::Promise(subscribe) = value else { return Some(Ok(value)) };
        let (sender, mut receiver) = unbounded();
        let callback = |read: fn(Value) -> Outcome<Value>| {
            let sender = sender.clone();
            Value::function(move |values| Ok(sender.unbounded_send(read(argument(values, 0))).is_ok().into()))
        };
        let as_error = |reason| match reason {
            Value::Error(error) => Err(error),
            other => Err(format!("It threw {}.", other.to_json()).into()),
        };
        if let Err(error) = subscribe.call(&[callback(Ok), callback(as_error)]) {
            return Some(Err(error));
        }
        // With only the script's senders left, the channel closes if it lets go of them.
        drop(sender);
        drop(subscribe);
        receiver.next().await
    }
}

/// A promise of work that starts now, whether or not the script waits for it.
pub fn promise(viewer: Viewer, work: Pending<Value>) -> Value {
    let work = work.shared();
    viewer.spawn(work.clone().map(drop));
    Value::Promise(Function::new(move |callbacks| {
        let resolve = argument(callbacks, 0);
        let work = work.clone();
        viewer.spawn(async move {
            let _ = resolve.call(&[work.await]);
        });
        Ok(Value::Undefined)
    }))
}
