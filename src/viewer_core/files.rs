//! Loads the other files of a spec: concurrently, once each, and only when a part needs them.

use std::{
    cell::{Cell, RefCell},
    collections::{BTreeSet, HashMap},
    rc::Rc,
};

use futures::{FutureExt, StreamExt, future::Shared, stream};
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use speclens_client::{
    Pending,
    host::Http,
    text,
    wire::{Failure, Purpose, WireResponse},
};
use speclens_openapi::{Node, Spec, request::Request};
use url::Url;

use super::{Viewer, http};
use crate::ui::parse_decoded;

/// Enough to keep a connection busy without flooding a server.
const CONCURRENT_LOADS: usize = 16;

#[derive(Clone, Copy)]
pub struct Files(&'static SendWrapper<Loader>);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub finished: usize,
    pub wanted: usize,
}

struct Loader {
    spec: &'static Spec,
    http: Rc<dyn Http>,
    /// Whose plugins see each request and response.
    viewer: Cell<Option<Viewer>>,
    loads: RefCell<HashMap<Url, Shared<Pending<()>>>>,
    progress: ArcRwSignal<Progress>,
    refused_origins: ArcRwSignal<BTreeSet<String>>,
}

impl Files {
    pub(super) fn new(spec: &'static Spec, http: Rc<dyn Http>) -> Files {
        let loader = Loader {
            spec,
            http,
            viewer: Cell::new(None),
            loads: RefCell::default(),
            progress: ArcRwSignal::default(),
            refused_origins: ArcRwSignal::default(),
        };
        Files(Box::leak(Box::new(SendWrapper::new(loader))))
    }

    pub fn spec(self) -> &'static Spec {
        self.0.spec
    }

    /// Reactive.
    pub fn progress(self) -> Progress {
        self.0.progress.get()
    }

    /// The origins that hold files of this spec and have no grant. Reactive.
    pub fn refused_origins(self) -> BTreeSet<String> {
        self.0.refused_origins.get()
    }

    /// Ends when every reference reachable from `starts` can be followed, or has failed.
    pub async fn load_for(self, starts: Vec<Node<'static>>) {
        self.load_until_complete(&|| self.spec().references().missing(starts.iter().copied())).await;
    }

    /// Loads what `missing` names, again and again, since each file may name more.
    pub async fn load_until_complete(self, missing: &dyn Fn() -> Vec<Url>) {
        loop {
            let loads: Vec<_> = missing().into_iter().map(|url| self.load(url)).collect();
            if loads.is_empty() {
                return;
            }
            stream::iter(loads).buffer_unordered(CONCURRENT_LOADS).count().await;
        }
    }

    pub(super) fn intercept_with(self, viewer: Viewer) {
        self.0.viewer.set(Some(viewer));
    }

    /// Ends the loads under way. A part that still needs those files asks for them again.
    pub(super) fn cancel_loads(self) {
        drop(self.0.loads.take());
        self.0.progress.update(|progress| progress.wanted = progress.finished);
    }

    /// Lets the files that failed be asked for again.
    pub(super) fn forget_failures(self) {
        self.spec().references().forget_failures();
        self.0.refused_origins.set(BTreeSet::new());
    }

    fn load(self, url: Url) -> Shared<Pending<()>> {
        let mut loads = self.0.loads.borrow_mut();
        let start = || {
            self.0.progress.update(|progress| progress.wanted += 1);
            self.fetch(url.clone()).boxed_local().shared()
        };
        loads.entry(url.clone()).or_insert_with(start).clone()
    }

    async fn fetch(self, url: Url) {
        let outcome = self.read(&url).await;
        if let Err(Failure::NotGranted(origin)) = &outcome {
            self.0.refused_origins.write().insert(origin.clone());
        }
        let document = match outcome {
            // After a redirect, the file's own references start from where it really is.
            Ok(WireResponse { head, body }) => {
                Ok(parse_decoded(text::decode_file(body, head.charset()), head.url).await)
            }
            Err(failure) => Err(failure.to_string()),
        };
        self.spec().references().add(url.clone(), document);
        self.0.loads.borrow_mut().remove(&url);
        self.0.progress.update(|progress| progress.finished += 1);
    }

    async fn read(self, url: &Url) -> Result<WireResponse, Failure> {
        let Some(viewer) = self.0.viewer.get() else { return self.0.http.fetch_document(url).await };
        let plain = Request::new("GET", url.clone());
        let request = http::intercept_request(viewer, plain.clone()).await.map_err(Failure::Other)?;
        // A local file has no use for headers.
        let response = if request == plain || request.url.scheme() == "file" {
            self.0.http.fetch_document(&request.url).await?
        } else {
            let wire = http::to_wire(viewer, &request, Purpose::Document).map_err(Failure::Other)?;
            WireResponse::collect(self.0.http.send(wire)).await?
        };
        let response = http::intercept_response(viewer, response).await.map_err(Failure::Other)?;
        if (200..300).contains(&response.head.status) {
            Ok(response)
        } else {
            Err(Failure::Status(response.head.status))
        }
    }
}
