//! A connection that carries one request and its response.

use futures::{
    StreamExt,
    channel::mpsc::{UnboundedReceiver, unbounded},
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;
use wasm_bindgen::JsValue;

use crate::{Error, Subscription, api};

/// A `runtime.Port`. Dropping it disconnects.
pub struct Port {
    port: JsValue,
    incoming: UnboundedReceiver<String>,
    _listeners: [Subscription; 2],
}

impl Port {
    pub fn connect(name: &str) -> Result<Self, Error> {
        Self::new(api::call_now("runtime.connect", &[api::to_js(&json!({ "name": name }))])?)
    }

    pub fn new(port: JsValue) -> Result<Self, Error> {
        let (arrived, incoming) = unbounded();
        let ended = arrived.clone();
        let on_message = api::listen_js(&api::property(&port, "onMessage"), &[], move |[message, ..]| {
            let _ = arrived.unbounded_send(message.as_string().unwrap_or_default());
            JsValue::UNDEFINED
        })?;
        let on_disconnect = api::listen_js(&api::property(&port, "onDisconnect"), &[], move |_| {
            ended.close_channel();
            // Chromium logs an error that nobody reads.
            api::lookup("runtime.lastError")
        })?;
        Ok(Self { port, incoming, _listeners: [on_message, on_disconnect] })
    }

    /// A function that posts to the other end, and fails once that has gone.
    pub fn poster<T: Serialize>(&self) -> impl Fn(T) -> Result<(), Error> + use<T> {
        let port = self.port.clone();
        move |message| api::invoke(&port, "postMessage", &[serde_json::to_string(&message)?.into()]).map(drop)
    }

    /// `None` once the other end has gone.
    pub async fn receive<T: DeserializeOwned>(&mut self) -> Option<T> {
        serde_json::from_str(&self.incoming.next().await?).ok()
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        let _ = api::invoke(&self.port, "disconnect", &[]);
    }
}
