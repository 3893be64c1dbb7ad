//! Swagger UI's `initOAuth` and `preauthorize…` methods, and its `auth` actions and selectors.

use std::rc::Rc;

use futures::future::try_join_all;
use leptos::prelude::untrack;
use speclens_client::Pending;
use speclens_openapi::auth::{Login, Secret};

use super::promise::promise;
use crate::viewer_core::{
    Viewer,
    registry::{Outcome, UntypedHook, Value, argument},
    slots::{AUTHORIZED, INIT_OAUTH, LOG_OUT, PREAUTHORIZE, SHOW_AUTH_DIALOG},
};

type Method = fn(Viewer, &[Value]) -> Outcome<Value>;

pub fn install(viewer: Viewer) {
    let methods: [(&str, Method); 3] = [
        ("initOAuth", init_oauth),
        ("preauthorizeApiKey", preauthorize_api_key),
        ("preauthorizeBasic", preauthorize_basic),
    ];
    for (name, method) in methods {
        viewer.system().set_root_inject(name, Value::function(move |values| untrack(|| method(viewer, values))));
    }
    let functions: [(&str, Method); 3] = [
        ("authActions.logout", log_out),
        ("authActions.showDefinitions", show_definitions),
        ("authSelectors.authorized", authorized),
    ];
    for (name, function) in functions {
        let call = move |viewer, values: Vec<Value>| Some(function(viewer, &values));
        viewer.system().set_function(&UntypedHook::named(name.to_owned()), Rc::new(call));
    }
}

fn init_oauth(viewer: Viewer, values: &[Value]) -> Outcome<Value> {
    viewer.call(INIT_OAUTH, argument(values, 0).to_json()).transpose()?;
    Ok(Value::Undefined)
}

fn preauthorize_api_key(viewer: Viewer, values: &[Value]) -> Outcome<Value> {
    let saving = viewer.call(PREAUTHORIZE, (text(values, 0), Secret::Key(text(values, 1))));
    Ok(report(viewer, "preauthorizeApiKey", saving.into_iter().collect()))
}

fn preauthorize_basic(viewer: Viewer, values: &[Value]) -> Outcome<Value> {
    let login = Login { username: text(values, 1), password: text(values, 2) };
    let saving = viewer.call(PREAUTHORIZE, (text(values, 0), Secret::Login(login)));
    Ok(report(viewer, "preauthorizeBasic", saving.into_iter().collect()))
}

fn log_out(viewer: Viewer, values: &[Value]) -> Outcome<Value> {
    let each = argument(values, 0).items().iter().filter_map(|name| viewer.call(LOG_OUT, name.to_text())).collect();
    Ok(report(viewer, "logout", each))
}

fn show_definitions(viewer: Viewer, values: &[Value]) -> Outcome<Value> {
    viewer.call(SHOW_AUTH_DIALOG, argument(values, 0).is_truthy());
    Ok(Value::Undefined)
}

fn authorized(viewer: Viewer, _: &[Value]) -> Outcome<Value> {
    let entry = |name: String| (name.clone(), Value::map([("name", name.into())]));
    Ok(Value::Map(viewer.call(AUTHORIZED, ()).unwrap_or_default().into_iter().map(entry).collect()))
}

/// A promise of whether all of `changes` worked. Few plugins wait for it, so a failure is shown to the user too.
fn report(viewer: Viewer, method: &'static str, changes: Vec<Pending<Result<(), String>>>) -> Value {
    let work = async move {
        let outcome = try_join_all(changes).await;
        if let Err(reason) = &outcome {
            viewer.warn(&format!("that called {method}"), reason);
        }
        outcome.is_ok().into()
    };
    promise(viewer, Box::pin(work))
}

fn text(values: &[Value], index: usize) -> String {
    argument(values, index).to_text()
}
