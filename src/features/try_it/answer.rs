//! A response as it is shown: decoded, split into items if it is a stream, and compared with the spec.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_client::wire::ResponseHead;
use speclens_openapi::{
    Operation,
    response::{Checker, Framing, Item, Splitter},
};

use super::reading::Reading;
use crate::viewer_core::session::Received;

/// How many of a stream's latest items are shown. The raw body has them all.
const MAX_SHOWN_ITEMS: usize = 500;
/// How many items of a stream are checked, and how many findings about them are kept.
const MAX_CHECKED_ITEMS: usize = 1000;
const MAX_ITEM_FINDINGS: usize = 100;

#[derive(Clone, Copy, Default)]
pub struct Answer {
    /// Set for a stream when it starts, and for any other response together with `reading`.
    pub head: RwSignal<Option<ResponseHead>>,
    /// The names of the browser's cookies that went with the request, if the host says. Set before `head`.
    pub cookies: RwSignal<Option<Vec<String>>>,
    pub size: RwSignal<usize>,
    pub milliseconds: RwSignal<Option<u32>>,
    /// A stream's latest items, numbered from 1.
    pub items: RwSignal<Vec<(usize, Arc<Item>)>>,
    pub reading: RwSignal<Option<Arc<Reading>>>,
    /// How the response differs from the spec.
    pub findings: RwSignal<Vec<String>>,
    /// Whether the body was compared with a schema.
    pub is_checked: RwSignal<bool>,
    /// Counts the responses, so that each gets a view of its own.
    pub number: RwSignal<usize>,
}

/// A stream of events or JSON lines that is being read.
pub struct Stream {
    answer: Answer,
    framing: Framing,
    splitter: Splitter,
    checker: Checker,
}

impl Answer {
    pub fn clear(self) {
        self.head.set(None);
        self.cookies.set(None);
        self.size.set(0);
        self.milliseconds.set(None);
        self.items.set(Vec::new());
        self.reading.set(None);
        self.findings.set(Vec::new());
        self.is_checked.set(false);
        self.number.update(|number| *number += 1);
    }

    /// Shows the head at once if the response is a stream.
    pub fn start_stream(self, operation: Operation, head: &ResponseHead) -> Option<Stream> {
        let (framing, checker) = (framing_of(head)?, checker_of(operation, head));
        self.findings.set(checker.check_head(&head.headers));
        self.head.set(Some(head.clone()));
        Some(Stream { answer: self, framing, splitter: Splitter::new(framing), checker })
    }

    /// Shows a response that has just ended. A stream's items are shown already.
    pub fn finish(self, operation: Operation, received: &Received) {
        let reading = Arc::new(Reading::new(&received.head, received.body.clone()));
        if framing_of(&received.head).is_none() && received.interruption.is_none() {
            let checker = checker_of(operation, &received.head);
            let mut findings = checker.check_head(&received.head.headers);
            if received.has_body()
                && let Some(about_body) = checker.check_body(reading.text.as_ref().map_or("", |text| text))
            {
                self.is_checked.set(true);
                findings.extend(about_body);
            }
            self.findings.set(findings);
        }
        self.size.set(received.size);
        self.milliseconds.set(Some(received.milliseconds));
        self.reading.set(Some(reading));
        self.head.set(Some(received.head.clone()));
    }

    /// Shows an earlier response, as this version of the spec judges it.
    pub fn replay(self, operation: Operation, received: &Received) {
        self.clear();
        self.cookies.set(received.cookies.clone());
        if let Some(mut stream) = self.start_stream(operation, &received.head) {
            stream.push(&received.body);
            if received.interruption.is_none() {
                stream.finish();
            }
        }
        self.finish(operation, received);
    }
}

impl Stream {
    pub fn push(&mut self, bytes: &[u8]) {
        let items = self.splitter.push(bytes);
        self.add(items);
    }

    pub fn finish(&mut self) {
        let last = self.splitter.finish();
        self.add(last.into_iter().collect());
    }

    fn add(&self, items: Vec<Item>) {
        let answer = self.answer;
        let next = answer.items.with_untracked(|shown| shown.last().map_or(1, |(number, _)| number + 1));
        let numbered: Vec<_> = (next..).zip(items.into_iter().map(Arc::new)).collect();
        for (number, item) in numbered.iter().take_while(|(number, _)| *number <= MAX_CHECKED_ITEMS) {
            let Some(messages) = self.checker.check_item(self.framing, item) else { break };
            answer.is_checked.set(true);
            if !messages.is_empty() && answer.findings.with_untracked(Vec::len) < MAX_ITEM_FINDINGS {
                answer.findings.write().extend(messages.iter().map(|message| format!("Item {number}: {message}")));
            }
        }
        answer.items.update(|shown| {
            shown.extend(numbered);
            shown.drain(..shown.len().saturating_sub(MAX_SHOWN_ITEMS));
        });
    }
}

pub fn framing_of(head: &ResponseHead) -> Option<Framing> {
    Framing::of(head.header("content-type")?)
}

fn checker_of(operation: Operation, head: &ResponseHead) -> Checker {
    Checker::new(operation, head.status, head.header("content-type").unwrap_or_default())
}
