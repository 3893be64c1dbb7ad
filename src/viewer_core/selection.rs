//! What the reader has chosen for one body: the response, media type, example and variants.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use leptos::prelude::*;
use speclens_openapi::{
    Node, Operation, Spec,
    example::{self, Example, Sample, Wishes},
    request::BodyChoice,
    schema::{Choice, Direction, Picks, Place, Property},
    spec::{MediaType, Response, Role},
};

use super::{
    Viewer, external_examples,
    session::{BodyChoices, ExampleChoice, operation_key},
    slots::MODEL_PROPERTY_MACRO,
};

/// A `Copy` handle that reads the Session's choices against one Revision. Everything that reads them is reactive.
#[derive(Clone, Copy)]
pub struct Selection {
    pub(crate) viewer: Viewer,
    spec: &'static Spec,
    subject: Subject,
    choices: RwSignal<BodyChoices>,
    response_index: Memo<usize>,
}

#[derive(Clone, Copy)]
enum Subject {
    Request(Operation),
    Response(Operation),
    Schema(Node<'static>),
}

/// By their keys in the Session.
#[derive(Clone, Default)]
struct Selections(Rc<RefCell<HashMap<String, Selection>>>);

impl Selection {
    pub fn request(viewer: Viewer, operation: Operation) -> Selection {
        Selection::of(viewer, Subject::Request(operation), format!("the request of {}", operation_key(operation)))
    }

    pub fn response(viewer: Viewer, operation: Operation) -> Selection {
        Selection::of(viewer, Subject::Response(operation), format!("the response of {}", operation_key(operation)))
    }

    pub fn media_types(self) -> Vec<MediaType> {
        match self.subject {
            Subject::Request(operation) => match operation.request_body() {
                Some(Ok(body)) => body.content,
                _ => Vec::new(),
            },
            Subject::Response(operation) => match operation.responses().into_iter().nth(self.response_index()) {
                Some(response) => response.content,
                None => Vec::new(),
            },
            Subject::Schema(node) => {
                vec![MediaType { name: "application/json", schema: Some(node), ..MediaType::default() }]
            }
        }
    }

    /// The one chosen, and at first the first. The choice carries over to another response that offers the same.
    pub fn media_type_index(self) -> usize {
        let chosen = self.choices.with(|choices| choices.media_type.clone());
        self.media_types().iter().position(|media_type| Some(media_type.name) == chosen.as_deref()).unwrap_or(0)
    }

    pub fn media_type(self) -> Option<MediaType> {
        self.media_types().into_iter().nth(self.media_type_index())
    }

    pub fn select_media_type(self, index: usize) {
        let name = untrack(|| self.media_types()).get(index).map(|media_type| media_type.name.to_owned());
        self.change(|choices| {
            choices.media_type = name;
            choices.example = if choices.picks.is_empty() { ExampleChoice::First } else { ExampleChoice::Generated };
        });
    }

    /// The variants that the reader has picked.
    pub fn picks(self) -> Picks {
        self.choices.with(|choices| choices.picks.clone())
    }

    /// The spec's example that is chosen, or `None` for the generated one.
    pub fn example(self) -> Option<Example> {
        self.examples().into_iter().nth(self.example_index())
    }

    /// The body to show or send. It is made on each call, so keep it in a memo.
    pub fn sample(self) -> Option<Sample> {
        let (media_type, example) = (self.media_type()?, self.example());
        let call_macro = |property: &Property| self.viewer.call(MODEL_PROPERTY_MACRO, property.clone()).flatten();
        let wishes = Wishes { direction: self.direction(), picks: self.picks(), property_macro: Some(&call_macro) };
        example::for_media_type(self.spec, &media_type, example.as_ref(), &wishes)
            .or_else(|| external_examples::sample(self.viewer, &example?.external?))
    }

    pub(crate) fn schema(viewer: Viewer, name: &str, node: Node<'static>) -> Selection {
        Selection::of(viewer, Subject::Schema(node), format!("the schema {name}"))
    }

    /// In a webhook or a callback it is the API that sends the request.
    pub(crate) fn direction(self) -> Direction {
        match self.subject {
            Subject::Request(operation) if operation.role == Role::Path => Direction::Request,
            Subject::Response(operation) if operation.role != Role::Path => Direction::Request,
            Subject::Request(_) | Subject::Response(_) => Direction::Response,
            Subject::Schema(_) => Direction::Either,
        }
    }

    pub(crate) fn response_index(self) -> usize {
        self.response_index.get()
    }

    pub(crate) fn select_response(self, index: usize) {
        let Subject::Response(operation) = self.subject else { return };
        if self.response_index.get_untracked() == index {
            return;
        }
        self.change(|choices| {
            choices.status = operation.responses().get(index).map(|response| response.status.to_owned());
            choices.example = ExampleChoice::First;
            choices.picks = Picks::default();
        });
    }

    pub(crate) fn examples(self) -> Vec<Example> {
        self.media_type().map(|it| Example::of_media_type(self.spec, &it)).unwrap_or_default()
    }

    /// The generated example is listed after the spec's own.
    pub(crate) fn example_index(self) -> usize {
        match self.choices.with(|choices| choices.example.clone()) {
            ExampleChoice::First => 0,
            ExampleChoice::Named(name) => {
                self.examples().iter().position(|example| example.name.unwrap_or_default() == name).unwrap_or(0)
            }
            ExampleChoice::Generated => self.examples().len(),
        }
    }

    pub(crate) fn select_example(self, index: usize) {
        let choice = match untrack(|| self.examples()).get(index) {
            Some(example) => ExampleChoice::Named(example.name.unwrap_or_default().to_owned()),
            None => ExampleChoice::Generated,
        };
        self.change(|choices| choices.example = choice);
    }

    /// Only a generated example can follow a pick, so this switches to it.
    pub(crate) fn pick(self, place: &Place, choice: &Choice, index: usize) {
        self.change(|choices| {
            choices.picks.set_by_name(place, choice, index);
            choices.example = ExampleChoice::Generated;
        });
    }

    /// The reader's picks, and elsewhere the variants that the generated example has.
    pub(crate) fn shown_picks(self) -> Picks {
        if self.example().is_none()
            && let Some(generated) = self.sample()
        {
            return generated.picks;
        }
        self.picks()
    }

    /// What a request's body is prefilled from.
    pub(super) fn body_choice(self) -> BodyChoice {
        let media_type = self.media_type().map(|it| it.name.to_owned()).unwrap_or_default();
        match self.example() {
            Some(example) => BodyChoice { media_type, example: example.name.map(str::to_owned), variants: Vec::new() },
            None => BodyChoice { media_type, example: None, variants: self.picks().names() },
        }
    }

    /// Chooses the media type of this name, if the spec still offers it.
    pub(super) fn keep_media_type(self, name: &str) {
        let index = untrack(|| self.media_types()).iter().position(|media_type| media_type.name == name);
        if index.is_some() && index != Some(untrack(|| self.media_type_index())) {
            self.choices.update(|choices| choices.media_type = Some(name.to_owned()));
        }
    }

    fn change(self, change: impl FnOnce(&mut BodyChoices)) {
        self.choices.update(change);
        if let Subject::Request(operation) = self.subject {
            let choice = untrack(|| self.body_choice());
            self.viewer.session().draft(operation).update(|draft| draft.values.choose_body(choice));
        }
    }

    fn of(viewer: Viewer, subject: Subject, key: String) -> Selection {
        let make = |key: &String| {
            let choices = RwSignal::from(viewer.session().choices.row(key));
            let response_index = Memo::new(move |_| {
                let Subject::Response(operation) = subject else { return 0 };
                let responses = operation.responses();
                let is_chosen = |response: &Response| choices.read().status.as_deref() == Some(response.status);
                responses.iter().position(is_chosen).unwrap_or_else(|| Response::first_to_show(&responses))
            });
            Selection { viewer, spec: viewer.spec(), subject, choices, response_index }
        };
        let selections = viewer.state(Selections::default);
        *selections.0.borrow_mut().entry(key).or_insert_with_key(|key| viewer.lasting(|| make(key)))
    }
}
