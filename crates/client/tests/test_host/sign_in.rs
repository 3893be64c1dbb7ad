use std::{cell::Cell, collections::HashMap, rc::Rc};

use futures::FutureExt;
use serde_json::json;
use speclens_client::{
    auth::{CredentialKey, DEFAULT_REDIRECT_URI, Keeping, Outcome, Task},
    host::{LoginError, StorageError},
    wire::{ResponseHead, WireResponse},
};
use speclens_openapi::auth::{FlowKind, Secret};
use speclens_settings::Settings;

use crate::provider::{API, SPEC, World, json_response, key, sign_in};

/// The login page redirects at once with `answer`, in which `STATE` stands for the state that it was given.
fn world_with_login_page(answer: &'static str) -> World {
    let world = World::new();
    world.host.serve(move |request| {
        if request.url.path() == "/token" {
            return json_response(request, &json!({ "access_token": "exchanged" }));
        }
        let query: HashMap<_, _> = request.url.query_pairs().collect();
        let mut head = ResponseHead::new(request.url.clone(), 302);
        let location = format!("{}{}", query["redirect_uri"], answer.replace("STATE", &query["state"]));
        head.headers.push(("location".to_owned(), location));
        WireResponse { head, body: Vec::new() }
    });
    world
}

#[test]
fn an_entered_secret_is_saved_remembered_and_removed() {
    let mut world = World::new();
    let changes = Rc::new(Cell::new(0));
    let counter = changes.clone();
    let _watching = world.login.watch(Box::new(move || counter.set(counter.get() + 1)));
    world.complete(world.login.save(key(), Secret::Key("typed".to_owned()), false)).unwrap();
    assert_eq!(world.token().as_deref(), Some("typed"));
    assert_eq!(world.complete(world.login.credentials("https://other.example")).unwrap().held, []);
    world.complete(world.login.remember(API, true)).unwrap();
    assert_eq!(world.held().unwrap().keeping, Keeping::Remembered);
    world.complete(world.login.log_out(key())).unwrap();
    assert_eq!(world.held(), None);
    assert_eq!(changes.get(), 3);
}

#[test]
fn a_secret_needs_a_server_and_a_modest_size() {
    let mut world = World::new();
    let nowhere = CredentialKey { origin: "file://".to_owned(), ..key() };
    let saved = world.complete(world.login.save(nowhere, Secret::Key("typed".to_owned()), false));
    assert_eq!(saved, Err(LoginError::NoServer));
    let saved = world.complete(world.login.save(key(), Secret::Key("x".repeat(200_000)), false));
    assert_eq!(saved, Err(StorageError::TooLarge { limit: 128 * 1024 }.into()));
    assert_eq!(saved.unwrap_err().to_string(), "This is too large to save: the limit is 128 KB.");
    assert_eq!(world.held(), None);
}

#[test]
fn a_preset_for_no_named_site_is_only_offered() {
    let mut world = World::new();
    assert_eq!(world.complete(world.login.use_preset(key(), false)), Err(LoginError::PresetRemoved));
    let presets = json!([{ "authDefinitionKey": "oauth", "apiKeyValue": "preset" }]);
    let file = json!({ "version": 1, "defaults": { "preauthorizeApiKey": presets } });
    world.host.change_settings(&Settings::default().import(&file.to_string()).unwrap().settings.resolve(SPEC));
    let credentials = world.complete(world.login.credentials(API)).unwrap();
    assert_eq!((credentials.held, credentials.offered), (vec![], vec!["oauth".to_owned()]));
    world.complete(world.login.use_preset(key(), false)).unwrap();
    assert_eq!(world.token().as_deref(), Some("preset"));
}

#[test]
fn flows_without_a_user_end_in_one_request_and_reuse_the_client_secret() {
    let mut world = World::new();
    world.answer_with(&[json!({ "access_token": "machine" }), json!({ "access_token": "person" })]);
    assert_eq!(world.run(sign_in(FlowKind::ClientCredentials, "secret")), Ok(Outcome::Done));
    assert_eq!(world.last_form()["grant_type"], "client_credentials");
    assert_eq!(world.token().as_deref(), Some("machine"));
    assert_eq!(world.run(sign_in(FlowKind::Password, "")), Ok(Outcome::Done));
    let form = world.last_form();
    assert_eq!([&form["username"], &form["password"], &form["client_secret"]], ["ada", "pass", "secret"]);
    assert_eq!(world.token().as_deref(), Some("person"));
}

#[test]
fn the_code_from_the_login_window_is_exchanged_once() {
    let mut world = world_with_login_page("?code=C&state=STATE");
    assert_eq!(world.run(sign_in(FlowKind::AuthorizationCode, "")), Ok(Outcome::AwaitsUser(None)));
    assert_eq!(world.run(Task::Finish), Ok(Outcome::Done));
    let form = world.last_form();
    assert_eq!([&form["code"], &form["redirect_uri"]], ["C", DEFAULT_REDIRECT_URI]);
    assert_eq!(form["code_verifier"].len(), 64);
    assert_eq!(world.token().as_deref(), Some("exchanged"));
    assert_eq!(world.run(Task::Finish), Err(LoginError::Interrupted));
}

#[test]
fn a_redirect_gives_a_token_only_with_the_right_state() {
    #[track_caller]
    fn check(flow: FlowKind, answer: &'static str, expected: Result<&str, &str>) {
        let mut world = world_with_login_page(answer);
        world.run(sign_in(flow, "")).unwrap();
        let ending = world.run(Task::Finish);
        assert_eq!(world.token().as_deref(), expected.ok());
        assert_eq!(ending.err().map(|error| error.to_string()).as_deref(), expected.err());
        assert_eq!(world.host.requests().len(), 1);
    }
    let wrong_state = "The reply was refused: its \"state\" is not the one that was sent.";
    check(FlowKind::Implicit, "#access_token=A&state=STATE", Ok("A"));
    check(FlowKind::Implicit, "#access_token=A&state=other", Err(wrong_state));
    check(FlowKind::AuthorizationCode, "?code=C&state=other", Err(wrong_state));
    check(FlowKind::AuthorizationCode, "?error=access_denied&state=STATE", Err("The provider said: access_denied"));
}

#[test]
fn a_login_that_nobody_finishes_is_cancelled_or_times_out() {
    let mut world = World::new();
    world.run(sign_in(FlowKind::AuthorizationCode, "")).unwrap();
    let finish = world.spawn(world.login.run(Task::Finish, None));
    world.wait(1);
    world.complete(world.login.cancel()).unwrap();
    assert_eq!(finish.now_or_never(), Some(Ok(Outcome::Cancelled)));

    world.run(sign_in(FlowKind::AuthorizationCode, "")).unwrap();
    let mut finish = world.spawn(world.login.run(Task::Finish, None));
    world.wait(30 * 60 - 1);
    assert_eq!((&mut finish).now_or_never(), None);
    world.wait(1);
    assert_eq!(finish.now_or_never(), Some(Err(LoginError::LoginTimedOut)));
}

fn device_code() -> serde_json::Value {
    json!({ "device_code": "D", "user_code": "U", "verification_uri": "https://id.example/go", "interval": 2, "expires_in": 20 })
}

#[test]
fn the_device_flow_polls_at_the_providers_pace_and_outlasts_an_interruption() {
    let mut world = World::new();
    let [pending, slow] = ["authorization_pending", "slow_down"].map(|error| json!({ "error": error }));
    world.answer_with(&[device_code(), pending, slow, json!({ "access_token": "device" })]);
    let Ok(Outcome::AwaitsUser(Some(code))) = world.run(sign_in(FlowKind::DeviceAuthorization, "")) else { panic!() };
    assert_eq!((code.code.as_str(), code.url.as_str()), ("U", "https://id.example/go"));

    let interrupted = world.spawn(world.login.run(Task::Finish, None));
    world.wait(2);
    assert_eq!(world.last_form()["device_code"], "D");
    drop(interrupted);
    let finish = world.spawn(world.login.run(Task::Finish, None));
    world.wait(2 + 6);
    assert_eq!(world.host.requests().len(), 3);
    world.wait(1);
    assert_eq!(finish.now_or_never(), Some(Ok(Outcome::Done)));
    assert_eq!(world.token().as_deref(), Some("device"));
}

#[test]
fn a_device_code_expires() {
    let mut world = World::new();
    world.answer_with(&[device_code()]);
    world.run(sign_in(FlowKind::DeviceAuthorization, "")).unwrap();
    world.host.serve(|request| json_response(request, &json!({ "error": "authorization_pending" })));
    let finish = world.spawn(world.login.run(Task::Finish, None));
    world.wait(20);
    assert_eq!(finish.now_or_never(), Some(Err(LoginError::DeviceCodeExpired)));
}
