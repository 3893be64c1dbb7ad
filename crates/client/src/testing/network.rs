use std::{cell::RefCell, collections::HashMap, rc::Rc};

use futures::{
    FutureExt, StreamExt,
    future::{pending, ready},
    stream::{self, LocalBoxStream},
};
use speclens_openapi::auth::Challenge;
use url::Url;

use crate::{
    Error, Pending,
    host::{Assets, Http},
    oauth::{Answer, LoginWindow, TokenHttp},
    wire::{Failure, Purpose, ResponseHead, SendEvent, WireRequest, WireResponse},
};

const MAX_LOGIN_REDIRECTS: usize = 20;

type Handler = Rc<dyn Fn(&WireRequest) -> WireResponse>;

/// Files, and one server for every other address.
#[derive(Default)]
pub struct TestNetwork {
    files: RefCell<HashMap<String, String>>,
    handler: RefCell<Option<Handler>>,
    requests: RefCell<Vec<WireRequest>>,
}

impl TestNetwork {
    pub fn serve(&self, handler: Handler) {
        self.handler.replace(Some(handler));
    }

    pub fn requests(&self) -> Vec<WireRequest> {
        self.requests.borrow().clone()
    }

    pub fn add_file(&self, name: &str, text: &str) {
        self.files.borrow_mut().insert(name.to_owned(), text.to_owned());
    }

    fn file_at(&self, url: &Url) -> Option<WireResponse> {
        let text = self.files.borrow().get(url.as_str())?.clone();
        Some(WireResponse { head: ResponseHead::new(url.clone(), 200), body: text.into_bytes() })
    }

    fn respond(&self, request: WireRequest) -> WireResponse {
        self.requests.borrow_mut().push(request.clone());
        if let Some(file) = self.file_at(&request.url) {
            return file;
        }
        // The handler may replace itself.
        let handler = self.handler.borrow().clone();
        match handler {
            Some(handler) => handler(&request),
            None => WireResponse { head: ResponseHead::new(request.url, 404), body: Vec::new() },
        }
    }
}

impl Http for TestNetwork {
    fn send(&self, request: WireRequest) -> LocalBoxStream<'static, SendEvent> {
        let WireResponse { head, body } = self.respond(request);
        stream::iter([SendEvent::Sent, SendEvent::Head(head), SendEvent::Chunk(body), SendEvent::End]).boxed_local()
    }

    fn fetch_document(&self, url: &Url) -> Pending<Result<WireResponse, Failure>> {
        let response =
            self.file_at(url).unwrap_or_else(|| self.respond(WireRequest::get(url.clone(), Purpose::Document)));
        let result = match response.head.status {
            200..300 => Ok(response),
            status => Err(Failure::Status(status)),
        };
        ready(result).boxed_local()
    }
}

impl Assets for TestNetwork {
    fn url(&self, path: &str) -> String {
        format!("/{path}")
    }

    fn module_url(&self, path: &str) -> String {
        self.url(path)
    }

    fn read(&self, path: &str) -> Pending<Result<String, Error>> {
        ready(self.files.borrow().get(path).cloned().ok_or_else(|| Failure::Status(404).into())).boxed_local()
    }
}

impl TokenHttp for TestNetwork {
    fn fetch(&self, request: WireRequest) -> Answer<'_, WireResponse> {
        let response = self.respond(request);
        Box::pin(async {
            // Like a real answer, it lets other tasks run first, so that jobs can overlap.
            yield_once().await;
            Ok(response)
        })
    }
}

impl LoginWindow for TestNetwork {
    fn open(&self) -> Answer<'_, i64> {
        ready(Ok(0)).boxed_local()
    }

    fn wait_for_redirect<'a>(
        &'a self,
        _window: i64,
        login_page: &'a Url,
        challenge: &'a Challenge,
    ) -> Answer<'a, Option<Url>> {
        let mut url = login_page.clone();
        for _ in 0..MAX_LOGIN_REDIRECTS {
            let response = self.respond(WireRequest::get(url.clone(), Purpose::Token));
            let Some(next) = response.head.header("location").and_then(|target| url.join(target).ok()) else { break };
            if challenge.is_answered_by(&next) {
                return ready(Ok(Some(next))).boxed_local();
            }
            url = next;
        }
        pending().boxed_local()
    }

    fn close(&self, _window: i64) -> Pending<()> {
        ready(()).boxed_local()
    }
}

async fn yield_once() {
    let mut has_yielded = false;
    std::future::poll_fn(|context| {
        if std::mem::replace(&mut has_yielded, true) {
            return std::task::Poll::Ready(());
        }
        context.waker().wake_by_ref();
        std::task::Poll::Pending
    })
    .await;
}
