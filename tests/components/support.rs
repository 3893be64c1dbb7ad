//! Mounting a viewer on an in-memory host, and looking at what it drew.

use std::rc::Rc;

use leptos::prelude::document;
use speclens::{
    host::MemoryHost,
    viewer::{Mounted, mount},
    widgets::sleep,
};
use speclens_openapi::Document;
use speclens_settings::Resolved;
use url::Url;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

/// A viewer in the test page, removed when this is dropped.
pub struct Shown {
    pub root: HtmlElement,
    pub host: Rc<MemoryHost>,
    pub mounted: Mounted,
}

impl Shown {
    pub async fn new(spec: &str, settings: Resolved) -> Shown {
        let url = Url::parse("https://example.com/api/openapi.yaml").unwrap();
        let root: HtmlElement = document().create_element("div").unwrap().unchecked_into();
        document().body().unwrap().append_child(&root).unwrap();
        let host = MemoryHost::new(url.clone());
        let mounted = mount(root.clone(), host.clone(), Document::parse(spec.to_owned(), url).keep(), settings).await;
        Shown { root, host, mounted }
    }

    pub fn all(&self, selector: &str) -> Vec<HtmlElement> {
        let found = self.root.query_selector_all(selector).unwrap();
        (0..found.length()).map(|index| found.item(index).unwrap().unchecked_into()).collect()
    }

    /// Waits until exactly `count` elements match.
    pub async fn expect(&self, selector: &str, count: usize) -> Vec<HtmlElement> {
        for _ in 0..500 {
            if self.all(selector).len() == count {
                return self.all(selector);
            }
            sleep(20).await;
        }
        panic!("expected {count} of {selector}, found {}", self.all(selector).len());
    }
}

impl Drop for Shown {
    fn drop(&mut self) {
        self.root.remove();
    }
}
