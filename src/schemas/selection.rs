//! What the reader has chosen for one body: the response, media type, example and variants.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use leptos::prelude::*;
use speclens_openapi::{
    Node, NodeKey, Operation,
    example::{self, Example, Sample, Wishes},
    schema::{Choice, Direction, Picks, Place, Property},
    spec::{MediaType, Response, Role},
};

use super::{external, slots::MODEL_PROPERTY_MACRO};
use crate::viewer::Viewer;

/// A `Copy` handle on choices that last as long as the viewer. Everything that reads them is reactive.
#[derive(Clone, Copy)]
pub struct Selection {
    pub(super) viewer: Viewer,
    subject: Subject,
    response: RwSignal<usize>,
    /// By name, so that the choice carries over to another response that offers the same.
    media_type: RwSignal<Option<&'static str>>,
    /// An index into `examples`; any past the end stands for the generated one.
    example: RwSignal<usize>,
    picks: RwSignal<Picks>,
}

#[derive(Clone, Copy)]
enum Subject {
    Request(Operation),
    Response(Operation),
    Schema(Node<'static>),
}

/// The subject's kind, its node, and the path, since several paths may share one operation.
type Key = (u8, NodeKey, &'static str);

#[derive(Clone, Default)]
struct Selections(Rc<RefCell<HashMap<Key, Selection>>>);

impl Selection {
    pub fn request(viewer: Viewer, operation: Operation) -> Selection {
        Selection::of(viewer, Subject::Request(operation), (0, operation.node.identity(), operation.path))
    }

    pub fn response(viewer: Viewer, operation: Operation) -> Selection {
        Selection::of(viewer, Subject::Response(operation), (1, operation.node.identity(), operation.path))
    }

    pub fn media_types(self) -> Vec<MediaType> {
        match self.subject {
            Subject::Request(operation) => operation.request_body().and_then(Result::ok).map(|body| body.content),
            Subject::Response(operation) => {
                operation.responses().into_iter().nth(self.response.get()).map(|it| it.content)
            }
            Subject::Schema(node) => {
                Some(vec![MediaType { name: "application/json", schema: Some(node), ..MediaType::default() }])
            }
        }
        .unwrap_or_default()
    }

    /// The one chosen, and at first the first.
    pub fn media_type_index(self) -> usize {
        let chosen = self.media_type.get();
        self.media_types().iter().position(|media_type| Some(media_type.name) == chosen).unwrap_or(0)
    }

    pub fn media_type(self) -> Option<MediaType> {
        self.media_types().into_iter().nth(self.media_type_index())
    }

    pub fn select_media_type(self, index: usize) {
        self.media_type.set(untrack(|| self.media_types()).get(index).map(|media_type| media_type.name));
        self.example.set(if self.picks.with_untracked(Picks::is_empty) { 0 } else { usize::MAX });
    }

    /// The variants that the reader has picked.
    pub fn picks(self) -> Picks {
        self.picks.get()
    }

    /// The spec's example that is chosen, or `None` for the generated one.
    pub fn example(self) -> Option<Example> {
        self.examples().into_iter().nth(self.example.get())
    }

    /// The body to show or send. It is made on each call, so keep it in a memo.
    pub fn sample(self) -> Option<Sample> {
        let (media_type, example) = (self.media_type()?, self.example());
        let call_macro = |property: &Property| self.viewer.call(MODEL_PROPERTY_MACRO, property.clone()).flatten();
        let wishes = Wishes { direction: self.direction(), picks: self.picks(), property_macro: Some(&call_macro) };
        example::for_media_type(self.viewer.spec(), &media_type, example.as_ref(), &wishes)
            .or_else(|| external::sample(self.viewer, &example?.external?))
    }

    pub(super) fn schema(viewer: Viewer, node: Node<'static>) -> Selection {
        Selection::of(viewer, Subject::Schema(node), (2, node.identity(), ""))
    }

    /// In a webhook or a callback it is the API that sends the request.
    pub(super) fn direction(self) -> Direction {
        match self.subject {
            Subject::Request(operation) if operation.role == Role::Path => Direction::Request,
            Subject::Response(operation) if operation.role != Role::Path => Direction::Request,
            Subject::Request(_) | Subject::Response(_) => Direction::Response,
            Subject::Schema(_) => Direction::Either,
        }
    }

    pub(super) fn response_index(self) -> usize {
        self.response.get()
    }

    pub(super) fn select_response(self, index: usize) {
        if self.response.get_untracked() != index {
            self.response.set(index);
            self.example.set(0);
            self.picks.set(Picks::default());
        }
    }

    pub(super) fn examples(self) -> Vec<Example> {
        self.media_type().map(|it| Example::of_media_type(self.viewer.spec(), &it)).unwrap_or_default()
    }

    pub(super) fn example_index(self) -> usize {
        self.example.get().min(self.examples().len())
    }

    pub(super) fn select_example(self, index: usize) {
        self.example.set(index);
    }

    /// Only a generated example can follow a pick, so this switches to it.
    pub(super) fn pick(self, place: &Place, choice: &Choice, index: usize) {
        self.picks.update(|picks| picks.set(place, choice, index));
        self.example.set(usize::MAX);
    }

    /// The reader's picks, and elsewhere the variants that the generated example has.
    pub(super) fn shown_picks(self) -> Picks {
        let generated = self.example().is_none().then(|| self.sample()).flatten();
        generated.map_or_else(|| self.picks(), |sample| sample.picks)
    }

    fn of(viewer: Viewer, subject: Subject, key: Key) -> Selection {
        let make = || Selection {
            viewer,
            subject,
            response: RwSignal::new(match subject {
                Subject::Response(operation) => Response::first_to_show(&operation.responses()),
                _ => 0,
            }),
            media_type: RwSignal::new(None),
            example: RwSignal::new(0),
            picks: RwSignal::default(),
        };
        *viewer.state(Selections::default).0.borrow_mut().entry(key).or_insert_with(|| viewer.lasting(make))
    }
}
