use std::{cell::RefCell, rc::Rc};

use futures::{FutureExt, future::ready};
use serde_json::{Value, json};
use speclens_client::{
    Interceptors, Pending,
    auth::{Outcome, Task},
    host::LoginError,
    wire::WireResponse,
};
use speclens_openapi::{
    auth::{FlowKind, Secret},
    request::{Header, Request},
};

use crate::provider::{World, key, sign_in};

fn tokens(number: u32) -> Value {
    json!({ "access_token": format!("access-{number}"), "refresh_token": format!("refresh-{number}"), "expires_in": 3600 })
}

fn signed_in(later_answers: &[Value]) -> World {
    let mut world = World::new();
    world.answer_with(&[&[tokens(1)], later_answers].concat());
    world.run(sign_in(FlowKind::Password, "client-secret")).unwrap();
    world
}

fn refresh(refused: Option<Secret>) -> Task {
    Task::Refresh { place: key(), refused }
}

#[test]
fn a_token_is_refreshed_when_it_is_due_with_the_latest_refresh_token() {
    let mut world = signed_in(&[tokens(2), tokens(3)]);
    world.host.advance_clock(3500);
    world.run(refresh(None)).unwrap();
    assert_eq!(world.token().as_deref(), Some("access-1"));
    world.host.advance_clock(80);
    world.run(refresh(None)).unwrap();
    assert_eq!(world.token().as_deref(), Some("access-2"));
    world.host.advance_clock(3600);
    world.run(refresh(None)).unwrap();
    assert_eq!(world.last_form()["refresh_token"], "refresh-2");
}

#[test]
fn requests_that_were_refused_together_share_one_refresh() {
    let mut world = signed_in(&[tokens(2)]);
    let refused = world.held().map(|held| held.secret);
    let together = [(); 3].map(|()| world.spawn(world.login.run(refresh(refused.clone()), None)));
    world.wait(0);
    for job in together {
        assert_eq!(job.now_or_never(), Some(Ok(Outcome::Done)));
    }
    assert_eq!(world.run(refresh(refused)), Ok(Outcome::Done));
    assert_eq!(world.host.requests().len(), 2);
    assert_eq!(world.token().as_deref(), Some("access-2"));
}

#[test]
fn only_a_dead_refresh_token_is_dropped() {
    for (error, can_still_refresh) in [("invalid_grant", false), ("temporarily_unavailable", true)] {
        let mut world = signed_in(&[json!({ "error": error })]);
        world.host.advance_clock(3600);
        assert!(matches!(world.run(refresh(None)), Err(LoginError::Provider { code, .. }) if code == error));
        assert_eq!(world.held().unwrap().can_refresh, can_still_refresh);
    }
}

#[test]
fn a_refresh_does_not_undo_logging_out() {
    let mut world = signed_in(&[tokens(2)]);
    world.host.advance_clock(3600);
    let mut refreshing = world.login.run(refresh(None), None);
    assert_eq!((&mut refreshing).now_or_never(), None);
    world.complete(world.login.log_out(key())).unwrap();
    assert_eq!(world.complete(refreshing), Ok(Outcome::Done));
    assert_eq!(world.held(), None);
}

/// Notes the bodies that it sees, adds a header, and may move the request.
#[derive(Default)]
struct Spy {
    seen: RefCell<String>,
    host: Option<&'static str>,
}

impl Interceptors for Spy {
    fn request(&self, mut request: Request) -> Pending<Result<Request, String>> {
        self.seen.borrow_mut().push_str(&String::from_utf8(request.encode().1.unwrap()).unwrap());
        request.headers.push(Header { name: "X-Plugin".to_owned(), value: "1".to_owned() });
        if self.host.is_some() {
            request.url.set_host(self.host).unwrap();
        }
        ready(Ok(request)).boxed_local()
    }

    fn response(&self, response: WireResponse) -> Pending<Result<WireResponse, String>> {
        self.seen.borrow_mut().push_str(str::from_utf8(&response.body).unwrap());
        ready(Ok(response)).boxed_local()
    }
}

#[test]
fn long_lived_secrets_reach_neither_the_viewer_nor_its_interceptors() {
    let mut world = signed_in(&[tokens(2), tokens(3)]);
    let spy = Rc::new(Spy::default());
    for refresh_token in ["refresh-1", "refresh-2"] {
        world.host.advance_clock(3600);
        world.complete(world.login.run(refresh(None), Some(spy.clone()))).unwrap();
        let form = world.last_form();
        assert_eq!([&form["refresh_token"], &form["client_secret"]], [refresh_token, "client-secret"]);
        assert!(world.host.requests().last().unwrap().headers.iter().any(|header| header.name == "X-Plugin"));
    }
    for seen in [spy.seen.take(), json!(world.held()).to_string()] {
        assert!(seen.contains("access-3") && !seen.contains("refresh-") && !seen.contains("client-secret"), "{seen}");
    }
}

#[test]
fn an_interceptor_cannot_move_secrets_to_another_origin() {
    let mut world = signed_in(&[]);
    world.host.advance_clock(3600);
    let spy = Rc::new(Spy { host: Some("other.example"), ..Spy::default() });
    assert!(matches!(world.complete(world.login.run(refresh(None), Some(spy))), Err(LoginError::Interceptor(_))));
    assert_eq!(world.host.requests().len(), 1);
}

#[test]
fn a_credential_stored_without_a_token_origin_loads_and_is_written_as_it_was() {
    let stored = serde_json::json!({
        "place": { "origin": "https://api.example", "scheme": "id" }, "secret": { "key": "A" }, "obtainedAt": 1,
        "expiresAt": null, "scopes": null, "identity": null, "setup": null, "refreshToken": "R",
    });
    let credential: speclens_client::oauth::Credential = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(credential.token_origin, None);
    assert_eq!(serde_json::to_value(credential).unwrap(), stored);
}
