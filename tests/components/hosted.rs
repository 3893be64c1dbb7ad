//! A viewer on a `TestHost`, which is no extension, and acting on it as a user does.

use std::{cell::Cell, rc::Rc};

use leptos::prelude::{document, window_event_listener_untyped};
use speclens::{
    viewer::{Mounted, Viewer, actions::UPDATE_SPEC},
    widgets::sleep,
};
use speclens_client::{
    js,
    testing::TestHost,
    wire::{ResponseHead, WireRequest, WireResponse},
};
use speclens_openapi::Document;
use speclens_settings::Resolved;
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement};

pub const SPEC_URL: &str = "https://example.com/openapi.yaml";

pub struct Hosted {
    pub host: Rc<TestHost>,
    root: HtmlElement,
    mounted: Mounted,
}

impl Hosted {
    pub async fn new(spec: &str) -> Hosted {
        Hosted::on(TestHost::new(SPEC_URL.parse().unwrap()), spec).await
    }

    /// Unmounts the viewer, and mounts another on the same host.
    pub async fn reload(self, spec: &str) -> Hosted {
        // A browser ends the task that changed something before it leaves the page.
        sleep(0).await;
        let host = self.host.clone();
        drop(self);
        Hosted::on(host, spec).await
    }

    pub fn viewer(&self) -> Viewer {
        self.mounted.viewer().unwrap()
    }

    /// Replaces the spec as a plugin does, and waits until it is drawn.
    pub async fn swap(&self, spec: &str) {
        let before = self.find(".sl-app").await;
        self.viewer().call(UPDATE_SPEC, spec.to_owned().into());
        until("the new drawing", || (!before.is_connected()).then_some(())).await;
    }

    pub fn has(&self, selector: &str) -> bool {
        self.root.query_selector(selector).unwrap().is_some()
    }

    pub async fn find(&self, selector: &str) -> HtmlElement {
        until(selector, || self.root.query_selector(selector).unwrap()).await.unchecked_into()
    }

    pub async fn click(&self, selector: &str) {
        self.find(selector).await.click();
    }

    pub async fn fill(&self, selector: &str, text: &str) {
        let input = self.find(selector).await;
        js_sys::Reflect::set(&input, &"value".into(), &text.into()).unwrap();
        let kind = if input.tag_name() == "SELECT" { "change" } else { "input" };
        input.dispatch_event(&Event::new(kind).unwrap()).unwrap();
        sleep(0).await;
    }

    pub async fn value(&self, selector: &str) -> String {
        let input = self.find(selector).await;
        // Leptos sets an input's value a moment after it draws it.
        sleep(0).await;
        js::property(&input, "value").as_string().unwrap()
    }

    pub async fn expect_text(&self, selector: &str, part: &str) {
        let text = || self.root.query_selector(selector).unwrap()?.text_content();
        until(&format!("{part} in {selector}"), || text().filter(|text| text.contains(part))).await;
    }

    pub async fn open(&self, operation: &str) {
        self.click(&format!("[data-operation='{operation}'] h3 > button")).await;
    }

    /// Presses Execute, and gives the request that the host got.
    pub async fn execute(&self) -> WireRequest {
        let count = self.host.requests().len();
        self.click("[data-action=execute]").await;
        until("a request", || self.host.requests().into_iter().nth(count)).await
    }

    async fn on(host: Rc<TestHost>, spec: &str) -> Hosted {
        assert_no_uncaught_error();
        let root: HtmlElement = document().create_element("div").unwrap().unchecked_into();
        document().body().unwrap().append_child(&root).unwrap();
        let spec = Document::parse(spec.to_owned(), SPEC_URL.parse().unwrap()).keep();
        let mounted = speclens::mount(root.clone(), host.host(), spec, Resolved::default()).await;
        Hosted { host, root, mounted }
    }
}

impl Drop for Hosted {
    fn drop(&mut self) {
        self.root.remove();
    }
}

pub fn json_response(request: &WireRequest, status: u16, body: &str) -> WireResponse {
    let mut head = ResponseHead::new(request.url.clone(), status);
    head.headers.push(("content-type".to_owned(), "application/json".to_owned()));
    WireResponse { head, body: body.into() }
}

pub fn header<'a>(request: &'a WireRequest, name: &str) -> Option<&'a str> {
    request.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name)).map(|header| &*header.value)
}

pub async fn until<T>(what: &str, look: impl Fn() -> Option<T>) -> T {
    for _ in 0..1000 {
        assert_no_uncaught_error();
        if let Some(found) = look() {
            return found;
        }
        sleep(10).await;
    }
    panic!("timed out waiting for {what}");
}

/// A panic in one of a viewer's tasks is outside the test's own, so the test runner does not count it.
pub fn assert_no_uncaught_error() {
    thread_local! {
        static HAS_FAILED: Rc<Cell<bool>> = {
            let has_failed = Rc::new(Cell::new(false));
            for event in ["error", "unhandledrejection"] {
                let has_failed = has_failed.clone();
                window_event_listener_untyped(event, move |_| has_failed.set(true));
            }
            has_failed
        };
    }
    assert!(!HAS_FAILED.with(|has_failed| has_failed.take()), "an error was not caught: see the console output");
}
